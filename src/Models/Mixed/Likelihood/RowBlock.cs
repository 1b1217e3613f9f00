using System.Runtime.CompilerServices;

namespace Cutpoint.Mixed;

/// <summary>The working arrays for a run of whole groups: the rows of Z Lambda, and the likelihood's derivatives at some effects.</summary>
internal sealed class RowBlock(EffectLayout layout, FixedPart model, RatioKernel kernel, int capacity)
{
    public int FirstGroup { get; private set; }

    public int EndGroup { get; private set; }

    /// <summary>The first sorted row.</summary>
    public int From { get; private set; }

    public int Count { get; private set; }

    /// <summary>For each of the layout's columns, the rows' entries of Z Lambda.</summary>
    public double[][] Loadings { get; } = ConditionalRows.Lasting(layout.Columns.Length, capacity);

    public ConditionalRows Rows { get; } = new(model, kernel, capacity);

    /// <summary>Which block is loaded, and the version of the parameters; loading the same again is free.</summary>
    private (int Block, int Version) loaded = (-1, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Range RowsOf(int group) => (layout.GroupStart[group] - From)..(layout.GroupStart[group + 1] - From);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int block, double[] parameters, int version)
    {
        if (loaded == (block, version))
        {
            return;
        }
        loaded = (block, version);
        (FirstGroup, EndGroup) = (layout.BlockStart[block], layout.BlockStart[block + 1]);
        (From, Count) = (layout.GroupStart[FirstGroup], layout.GroupStart[EndGroup] - layout.GroupStart[FirstGroup]);
        Rows.Load(From, Count);
        for (var c = 0; c < Loadings.Length; c++)
        {
            var column = layout.Columns[c];
            var loading = Loadings[c].AsSpan(0, Count);

            // Only a term's first column can be its intercept, and Lambda is lower triangular.
            loading.Fill(column.Values is null ? parameters[model.ParameterCount + column.Parameter(column.Index)] : 0);
            foreach (var later in layout.Columns.AsSpan(c, column.TermSize - column.Index))
            {
                if (later.Values is not null)
                {
                    var lambda = parameters[model.ParameterCount + later.Parameter(column.Index)];
                    SmallMatrix.AddMultiple(loading, lambda, later.Values.AsSpan(From, Count));
                }
            }
        }
    }

    /// <summary>shift = Z Lambda v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(double[] effects, Span<double> shift)
    {
        shift = shift[..Count];
        shift.Clear();
        for (var c = 0; c < Loadings.Length; c++)
        {
            var loading = Loadings[c].AsSpan(0, shift.Length);
            for (var group = FirstGroup; group < EndGroup && c < layout.GroupSize; group++)
            {
                SmallMatrix.AddMultiple(shift[RowsOf(group)], effects[layout.Rest + (group * layout.GroupSize) + c],
                    loading[RowsOf(group)]);
            }
            if (layout.Columns[c].Position is { } positions)
            {
                var position = positions.AsSpan(From, shift.Length);
                var source = effects.AsSpan(layout.Columns[c].Index);
                for (var i = 0; i < shift.Length; i++)
                {
                    shift[i] += loading[i] * source[position[i]];
                }
            }
        }
    }

    /// <summary>Adds Lambda' Z' values: the groups' share to a vector of effects, and the rest's to one part's sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(ReadOnlySpan<double> values, double[] effects, double[] restSums)
    {
        values = values[..Count];
        for (var c = 0; c < Loadings.Length; c++)
        {
            var loading = Loadings[c].AsSpan(0, values.Length);
            for (var group = FirstGroup; group < EndGroup && c < layout.GroupSize; group++)
            {
                effects[layout.Rest + (group * layout.GroupSize) + c] += SmallMatrix.Dot(values[RowsOf(group)], loading[RowsOf(group)]);
            }
            if (layout.Columns[c].Position is { } positions)
            {
                var position = positions.AsSpan(From, values.Length);
                var target = restSums.AsSpan(layout.Columns[c].Index);
                for (var i = 0; i < values.Length; i++)
                {
                    target[position[i]] += loading[i] * values[i];
                }
            }
        }
    }

    /// <summary>Adds the derivative with respect to Lambda of the sum over rows of values times (Z Lambda v).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddShiftGradient(ReadOnlySpan<double> values, double[] effects, Span<double> scratch, Span<double> gradient)
    {
        values = values[..Count];
        scratch = scratch[..values.Length];
        for (var c = 0; c < Loadings.Length; c++)
        {
            var column = layout.Columns[c];
            for (var group = FirstGroup; group < EndGroup && column.Position is null; group++)
            {
                scratch[RowsOf(group)].Fill(effects[layout.Rest + (group * layout.GroupSize) + c]);
            }
            if (column.Position is not null)
            {
                var position = column.Position.AsSpan(From, values.Length);
                for (var i = 0; i < values.Length; i++)
                {
                    scratch[i] = effects[position[i] + column.Index];
                }
            }
            AddLoadingGradient(c, 1, values, scratch, gradient);
        }
    }

    /// <summary>Adds the derivative with respect to Lambda of factor times the sum over rows of x y Loadings[c].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLoadingGradient(int c, double factor, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gradient)
    {
        var column = layout.Columns[c];
        x = x[..Count];
        y = y[..x.Length];
        foreach (var later in layout.Columns.AsSpan(c, column.TermSize - column.Index))
        {
            var sum = later.Values is null ? SmallMatrix.Dot(x, y) : 0;
            for (var i = 0; later.Values is not null && i < x.Length; i++)
            {
                sum += x[i] * y[i] * later.Values[From + i];
            }
            gradient[model.ParameterCount + later.Parameter(column.Index)] += factor * sum;
        }
    }
}
