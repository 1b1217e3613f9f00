using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// The rows as the likelihood reads them: standardised, padded columns, sorted by category so that a block needs one set of cuts.
/// Inside, eta_j = (theta_j + nonParallel'gamma_j + parallel'beta + Offset) / exp(scale'zeta + ScaleOffset), whatever the user's sign.
/// </summary>
internal sealed class Design
{
    /// <summary>Builds the design of a frame's rows.</summary>
    /// <param name="structure">The model.</param>
    /// <param name="frame">The rows.</param>
    /// <param name="levelOfRow">Each row's index among the structure's levels.</param>
    /// <param name="keepCollinear">See <see cref="Basis"/>.</param>
    public Design(ModelStructure structure, Frame frame, int[] levelOfRow, bool keepCollinear = false)
    {
        Rows = frame.Rows;
        Thresholds = new ThresholdMap(structure.Specification.Thresholds, structure.Cuts);
        (CategoryStarts, PlaceOfRow) = SortByCategory(structure, levelOfRow);
        Weights = frame.Weights is null ? Ones() : Arrange(frame.Weights);
        Totals = new double[structure.Levels.Length];
        for (var k = 0; k < Totals.Length; k++)
        {
            Totals[k] = Lanes.Sum(Weights.AsSpan(CategoryStarts[k]..CategoryStarts[k + 1]));
        }
        Observations = Totals.Sum();

        // Non-parallel columns come first, so that a parallel one may borrow from them but never the reverse.
        var count = structure.Location.Columns.Count;
        ModelLimits.RequireMemory(16.0 * Rows * count, $"A design of {Text.Count(count, "column")}", "Use fewer terms, levels or rows.");
        ColumnOrder = [.. Enumerable.Range(0, count).OrderBy(c => structure.IsNonParallel(c) ? 0 : 1)];
        var location = structure.Location.Evaluate(frame.Table);
        var mayStream = frame.Weights is null && !structure.HasNonParallel && !keepCollinear;
        LocationBasis = (mayStream ? StreamedColumns.TryBasis(location, PlaceOfRow) : null)
            ?? new Basis(Arrange([.. ColumnOrder.Select(c => location[c])]), Weights, Rows, centre: true, keepCollinear);
        var free = LocationBasis.Kept.Count(k => structure.IsNonParallel(ColumnOrder[k]));
        for (var k = 0; k < free && !Thresholds.IsFlexible; k++)
        {
            LocationBasis.Uncentre(k);
        }
        NonParallel = free == 0 ? [] : [.. LocationBasis.Columns.Take(free)];
        if (structure.Location.Offset(frame.Table) is { } offset)
        {
            Offset = Arrange(offset);
            Lanes.ShiftAndScale(Offset, 0, structure.SlopeSign);
        }

        // Without an offset to set the units, a constant in the scale could not be told from the size of the slopes.
        var scale = Arrange(structure.Scale.Evaluate(frame.Table));
        var hasIntercept = structure.Scale.Terms.Intercept == true;
        HasScaleIntercept = hasIntercept && Offset is not null;
        FirstScaleColumn = hasIntercept ? 1 : 0;
        ScaleBasis = new Basis(scale[FirstScaleColumn..], Weights, Rows, centre: hasIntercept || Offset is null);
        for (var k = 0; k < ScaleBasis.Kept.Count && !HasScaleIntercept; k++)
        {
            ScaleBasis.Uncentre(k);
        }
        Scale = [.. HasScaleIntercept ? scale[..1] : [], .. ScaleBasis.Columns];
        ScaleOffset = structure.Scale.Offset(frame.Table) is { } scaleOffset ? Arrange(scaleOffset) : null;
    }

    public int Rows { get; }

    public int Categories => Totals.Length;

    public int Cuts => Categories - 1;

    public ThresholdMap Thresholds { get; }

    /// <summary>The first row of each category, and then the number of rows.</summary>
    public int[] CategoryStarts { get; }

    /// <summary>Where each of the frame's rows now lies.</summary>
    public int[] PlaceOfRow { get; }

    public double[] Weights { get; }

    /// <summary>The weight of each category.</summary>
    public double[] Totals { get; }

    public double Observations { get; }

    public double[][] NonParallel { get; }

    /// <summary>Copied on first use where the columns are streamed; <see cref="ParallelCount"/> costs nothing.</summary>
    public double[][] Parallel => field ??= [.. LocationBasis.Columns.Skip(NonParallel.Length)];

    public int ParallelCount => LocationBasis.Kept.Count - NonParallel.Length;

    public double[][] Scale { get; }

    /// <summary>With the user's sign applied.</summary>
    public double[]? Offset { get; }

    public double[]? ScaleOffset { get; }

    /// <summary>The structure's index of each column given to <see cref="LocationBasis"/>.</summary>
    public int[] ColumnOrder { get; }

    public Basis LocationBasis { get; }

    /// <summary>Of the scale columns from <see cref="FirstScaleColumn"/> on, which leaves out the intercept.</summary>
    public Basis ScaleBasis { get; }

    public int FirstScaleColumn { get; }

    /// <summary>Whether the first of <see cref="Scale"/> is a column of ones.</summary>
    public bool HasScaleIntercept { get; }

    /// <summary>The number of parameters: the thresholds' own, gamma cut by cut, beta, then zeta.</summary>
    public int Size => FirstScale + Scale.Length;

    public int FirstParallel => Thresholds.Count + (Cuts * NonParallel.Length);

    public int FirstScale => FirstParallel + ParallelCount;

    /// <summary>Where a cut's gamma starts among the parameters.</summary>
    public int FirstNonParallel(int cut) => Thresholds.Count + (cut * NonParallel.Length);

    /// <summary>The parameter of column k of <see cref="LocationBasis"/> at a cut.</summary>
    public int Slope(int k, int cut) => k < NonParallel.Length ? FirstNonParallel(cut) + k : FirstParallel + k - NonParallel.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Places) SortByCategory(ModelStructure structure, int[] levelOfRow)
    {
        var next = new int[structure.Levels.Length];
        foreach (var level in levelOfRow)
        {
            next[level]++;
        }
        var starts = new int[next.Length + 1];
        for (var category = 0; category < next.Length; category++)
        {
            var level = structure.LevelOfCategory[category];
            starts[category + 1] = starts[category] + next[level];
            next[level] = starts[category];
        }
        var places = new int[levelOfRow.Length];
        for (var row = 0; row < places.Length; row++)
        {
            places[row] = next[levelOfRow[row]]++;
        }
        return (starts, places);
    }

    private double[] Ones()
    {
        var result = Padded();
        result.AsSpan(0, Rows).Fill(1);
        return result;
    }

    private double[] Padded()
    {
        var result = LargeArray.Uninitialised<double>(Rows + Lanes.Padding);
        result.AsSpan(Rows).Clear();
        return result;
    }

    private double[][] Arrange(double[][] columns)
    {
        Threads.For(columns.Length, c => columns[c] = Arrange(columns[c]), worthwhile: (long)Rows * columns.Length > 100_000);
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Arrange(double[] column)
    {
        var (result, places) = (Padded(), PlaceOfRow);
        for (var row = 0; row < places.Length; row++)
        {
            result[places[row]] = column[row];
        }
        return result;
    }
}
