using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// The log density of the data and the standardised effects, sum_i l_i(Z Lambda v) - |v|^2 / 2, and its mode in v.
/// Writing the effects as Lambda v, with v standard normal, makes a variance of zero an ordinary point.
/// </summary>
internal sealed class JointDensity
{
    /// <summary>The mode is found this exactly because standard errors difference the gradient over steps of 2e-6.</summary>
    public const double ModeTolerance = 1e-10;

    private const int MostSteps = 200, MostHalvings = 30;
    private const double LongestStep = 4;
    private readonly RowBlock[] blocks;
    private readonly bool keepsRows;
    private readonly double[] step, start;
    private readonly double[][] shifts, restSums;
    private readonly CancellationToken cancellation;
    private int version;

    public JointDensity(EffectLayout layout, Crossing crossing, FixedPart model, bool keepsRows, CancellationToken cancellation)
    {
        (Layout, Model, this.keepsRows, this.cancellation) = (layout, model, keepsRows, cancellation);
        Hessian = new EffectHessian(layout, crossing);
        Solver = new EffectSolver(layout, Hessian);
        (Mode, Score) = (new double[layout.Effects], new double[layout.Effects]);
        (step, start) = (new double[layout.Effects], new double[layout.Effects]);

        // Every block keeps its derivatives between passes if they fit; otherwise each part has one set, and computes them again.
        int[] sizes = [.. layout.BlockStart.Zip(layout.BlockStart[1..], (first, end) => layout.GroupStart[end] - layout.GroupStart[first])];
        Capacities = [.. layout.PartStart.Zip(layout.PartStart[1..], (first, end) => sizes[first..end].Max())];
        blocks = [.. Enumerable.Range(0, layout.Parts).SelectMany(part =>
        {
            var kernel = model.CreateKernel();
            var capacities = keepsRows ? sizes[layout.PartStart[part]..layout.PartStart[part + 1]] : [Capacities[part]];
            return Array.ConvertAll(capacities, capacity => new RowBlock(layout, model, kernel, capacity));
        })];
        shifts = Array.ConvertAll(Capacities, capacity => new double[capacity]);
        restSums = PartSums.New(layout.Parts, layout.Rest);
    }

    public EffectLayout Layout { get; }

    public FixedPart Model { get; }

    /// <summary>Minus the second derivative at the mode.</summary>
    public EffectHessian Hessian { get; }

    public EffectSolver Solver { get; }

    /// <summary>The last mode found, where the next search starts.</summary>
    public double[] Mode { get; }

    /// <summary>The gradient at <see cref="Mode"/>: the little that the search left.</summary>
    public double[] Score { get; }

    /// <summary>The fixed part's parameters, then the lower triangles of Lambda.</summary>
    public double[] Parameters { get; private set; } = [];

    public double Value { get; private set; }

    /// <summary>The groups' share of log det H.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The rows of each part's largest block.</summary>
    public int[] Capacities { get; }

    public void StartFrom(JointDensity other) => other.Mode.CopyTo(Mode, 0);

    /// <summary>Finds the mode by Newton's method from the last one. Returns false, and keeps the last mode, if there is none.</summary>
    public bool FindMode(double[] parameters)
    {
        Parameters = [.. parameters];
        Model.Load(Parameters);
        version++;
        var last = (double[])Mode.Clone();
        if (Climb())
        {
            return true;
        }
        last.CopyTo(Mode, 0);
        return false;
    }

    /// <summary>One of a part's blocks, with its rows' derivatives at the mode unless they are not wanted.</summary>
    public RowBlock Block(int part, int index, bool atMode = true)
    {
        var block = blocks[keepsRows ? index : part];
        block.Load(index, Parameters, version);
        if (atMode && !keepsRows)
        {
            block.Gather(Mode, shifts[part]);
            block.Rows.Evaluate(shifts[part]);
        }
        return block;
    }

    private bool Climb()
    {
        Assemble(concave: false);
        var previous = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostSteps && double.IsFinite(Value); iteration++)
        {
            var definite = NewtonStep();
            if (!definite)
            {
                // Heavy-tailed links have rows of negative curvature. Leaving those out still gives a direction uphill.
                Assemble(concave: true);
                if (!NewtonStep())
                {
                    return false;
                }
            }
            var size = SmallMatrix.Largest(step);
            if (size < ModeTolerance || (size < 1e-8 && size > previous / 2))
            {
                return definite;
            }
            previous = size;
            if (!Advance(Math.Min(1, LongestStep / size)))
            {
                return false;
            }
        }
        return false;
    }

    private bool NewtonStep()
    {
        Score.CopyTo(step, 0);

        // Solving more exactly than the square of the step is wasted, since that is Newton's own error.
        return !double.IsNaN(LogDeterminant) && Solver.Solve(step, size => Math.Max(ModeTolerance / 50, 1e-2 * size * Math.Min(size, 0.1)));
    }

    private bool Advance(double length)
    {
        Mode.CopyTo(start, 0);
        var floor = Value - (1e-12 * (1 + Math.Abs(Value)));
        for (var halving = 0; halving < MostHalvings; halving++, length /= 2)
        {
            start.CopyTo(Mode, 0);
            SmallMatrix.AddMultiple(Mode, length, step);
            Assemble(concave: false);
            if (Value >= floor)
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>One pass over the rows for the value, the score and the Hessian.</summary>
    private void Assemble(bool concave)
    {
        Mode.CopyTo(Score, 0);
        SmallMatrix.Scale(Score, -1);
        var sums = Threads.Map(Layout.Parts, part => AssemblePart(part, concave), cancellation);
        (Value, LogDeterminant) = (-0.5 * SmallMatrix.Dot(Mode, Mode), 0);
        foreach (var (value, logDeterminant) in sums)
        {
            (Value, LogDeterminant) = (Value + value, LogDeterminant + logDeterminant);
        }
        PartSums.AddTo(Score, restSums);
        Hessian.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, double LogDeterminant) AssemblePart(int part, bool concave)
    {
        double value = 0, logDeterminant = 0;
        Array.Clear(restSums[part]);
        Hessian.BeginPart(part);
        for (var index = Layout.PartStart[part]; index < Layout.PartStart[part + 1]; index++)
        {
            var block = Block(part, index, atMode: false);
            block.Gather(Mode, shifts[part]);
            value += block.Rows.Evaluate(shifts[part]);
            for (var i = 0; concave && i < block.Count; i++)
            {
                block.Rows.Weight[i] = Math.Max(0, block.Rows.Weight[i]);
            }
            block.Scatter(block.Rows.Slope, Score, restSums[part]);
            logDeterminant += Hessian.Add(part, block, shifts[part]);
        }
        return (value, logDeterminant);
    }
}
