using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// Turns a block of linear predictors into the probabilities of all values. The objective needs only derivatives of expectations
/// E g(Y), for g that are held fixed, so those are all that a kind of probabilities supplies. Counts are whole numbers of vectors.
/// </summary>
internal abstract class OutcomeKernel(int values, int slots, int capacity)
{
    /// <summary>In: [slot][row], the linear predictors.</summary>
    public double[][] Eta { get; } = Lanes.Allocate(slots, capacity);

    /// <summary>Out: [value][row].</summary>
    public double[][] Probability { get; } = Lanes.Allocate(values, capacity);

    public static OutcomeKernel Create(SeriesProbabilities kind, int values, int capacity) => kind switch
    {
        SeriesProbabilities.CensoredPoisson => new PoissonKernel(values, capacity),
        SeriesProbabilities.Ordinal => new OrdinalKernel(values, capacity),
        SeriesProbabilities.Multinomial => new MultinomialKernel(values, capacity),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>Computes <see cref="Probability"/>.</summary>
    public abstract void Evaluate(int count);

    /// <summary>slopes[a] = d E g / d eta_a, for g as [value][row].</summary>
    public abstract void Slopes(double[][] g, int count, double[][] slopes);

    /// <summary>bend = d² E g / (d eta_a d eta_b) for a &gt;= b, given the <see cref="Slopes"/> of the same g.</summary>
    public abstract void Bend(int a, int b, double[][] g, double[][] slopes, int count, double[] bend);
}
