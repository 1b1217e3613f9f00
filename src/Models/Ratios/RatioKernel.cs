using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// The one likelihood: turns a block of linear predictors into log-probabilities and their derivatives, through a link.
/// Fill <see cref="Category"/> and <see cref="Eta"/>, call <see cref="Evaluate"/>, and read the results. One thread uses a kernel.
/// </summary>
/// <remarks>
/// A row's probability depends on <see cref="Slots"/> of its J - 1 predictors: two for the cumulative ratio, all for the others.
/// Where a probability is zero or negative, the log is minus infinity or NaN, and the derivatives mean nothing.
/// </remarks>
internal abstract class RatioKernel
{
    private double[][]? information, scoreSlope, scoreBend;

    protected RatioKernel(Link link, int categories, int slots, int capacity)
    {
        (Link, Categories, Slots, Capacity) = (link, categories, slots, capacity);
        Category = Lanes.Allocate(capacity);
        LogProbability = Lanes.Allocate(capacity);
        Eta = Lanes.Allocate(slots, capacity);
        Score = Lanes.Allocate(slots, capacity);
    }

    public Link Link { get; }

    public int Categories { get; }

    public int Slots { get; }

    /// <summary>The most rows in a block.</summary>
    public int Capacity { get; }

    /// <summary>In: each row's category, counted from zero. They are doubles, to be compared in vectors.</summary>
    public double[] Category { get; }

    /// <summary>
    /// In: [slot][row], the predictor of cut <see cref="Cut"/>; minus infinity for cut -1 and plus infinity for cut J - 1.
    /// </summary>
    public double[][] Eta { get; }

    /// <summary>Out: l, the log-probability of each row's category.</summary>
    public double[] LogProbability { get; }

    /// <summary>Out: [slot][row], dl / d eta.</summary>
    public double[][] Score { get; }

    /// <summary>
    /// Out: the score's derivative as all of a row's predictors shift together. Its sum over slots is l'' along the shift.
    /// </summary>
    public double[][] ScoreSlope => scoreSlope ??= Lanes.Allocate(Slots, Capacity);

    /// <summary>Out: the score's second derivative along the same shift. Its sum over slots is l'''.</summary>
    public double[][] ScoreBend => scoreBend ??= Lanes.Allocate(Slots, Capacity);

    /// <summary>Whether different slots have cross derivatives.</summary>
    public virtual bool IsCoupled => true;

    public static RatioKernel Create(Ratio ratio, Link link, int categories, int capacity) => ratio switch
    {
        Ratio.Cumulative => new CumulativeKernel(link, categories, capacity),
        Ratio.Sequential => new SequentialKernel(link, categories, capacity),
        Ratio.Adjacent => new AdjacentKernel(link, categories, capacity),
        Ratio.Reference => new ReferenceKernel(link, categories, capacity),
        _ => throw new ArgumentOutOfRangeException(nameof(ratio)),
    };

    /// <summary>Out: -d²l / (d eta_a d eta_b) for each row. Unless <see cref="IsCoupled"/>, only a = b exists.</summary>
    public double[] Information(int a, int b)
    {
        information ??= Lanes.Allocate(IsCoupled ? Slots * (Slots + 1) / 2 : Slots, Capacity);
        return information[!IsCoupled ? a : a >= b ? (a * (a + 1) / 2) + b : (b * (b + 1) / 2) + a];
    }

    /// <summary>The cut, counted from zero, whose predictor a slot holds for a row of this category.</summary>
    public virtual int Cut(int slot, int category) => slot;

    /// <summary>The value of r_j for each cut when the categories have these totals.</summary>
    public abstract double[] Ratios(double[] totals);

    /// <summary>Evaluates the first rows. Those that only fill the last vector become copies of the first row.</summary>
    public void Evaluate(int count, Derivatives derivatives)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Capacity);
        var padded = Lanes.RoundUp(count);
        for (var i = count; i < padded; i++)
        {
            Category[i] = Category[0];
            foreach (var eta in Eta)
            {
                eta[i] = eta[0];
            }
        }
        Compute(padded, derivatives);
    }

    /// <summary>The probability of every category, as [category][row], from the predictors of every cut, as [cut][row].</summary>
    public double[][] Probabilities(double[][] eta, int rows)
    {
        var result = new double[Categories][];
        for (var category = 0; category < Categories; category++)
        {
            result[category] = new double[rows];
            for (var start = 0; start < rows; start += Capacity)
            {
                var count = Math.Min(Capacity, rows - start);
                Load(category, eta, start, count);
                Evaluate(count, Derivatives.None);
                for (var i = 0; i < count; i++)
                {
                    result[category][start + i] = Math.Exp(LogProbability[i]);
                }
            }
        }
        return result;
    }

    /// <summary>Fills the block with rows of predictors, given as [cut][row], as if all had one category.</summary>
    public void Load(int category, double[][] eta, int start, int count)
    {
        Array.Fill(Category, category);
        for (var slot = 0; slot < Slots; slot++)
        {
            if (Cut(slot, category) is var cut && cut >= 0 && cut < Categories - 1)
            {
                Array.Copy(eta[cut], start, Eta[slot], 0, count);
            }
            else
            {
                Array.Fill(Eta[slot], cut < 0 ? double.NegativeInfinity : double.PositiveInfinity);
            }
        }
    }

    /// <summary>Evaluates a whole number of vectors.</summary>
    protected abstract void Compute(int count, Derivatives derivatives);
}
