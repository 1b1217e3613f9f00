using System.Runtime.CompilerServices;

namespace Cutpoint.Mixed;

/// <summary>
/// H = I + Lambda' Z' W Z Lambda, with the groups eliminated. In blocks H = [C B'; B D], where D is block diagonal; with
/// D^-1 = K'K and U = K B, what remains on the rest is S = C - U'U.
/// </summary>
internal sealed partial class EffectHessian
{
    private readonly EffectLayout layout;
    private readonly double[] diagonal, schurDiagonal;
    private readonly double[][] partDiagonal, partEliminated;

    /// <summary>The part of C off its diagonal: for each pair of the rest's columns, each row's contribution.</summary>
    private readonly (EffectColumn First, EffectColumn Second, double[] Values)[] pairs;

    public EffectHessian(EffectLayout layout, Crossing crossing)
    {
        (this.layout, Crossing) = (layout, crossing);
        var size = layout.GroupSize;
        Factors = new double[layout.Groups * size * size];
        Planes = crossing.NewPlanes(size);
        (diagonal, schurDiagonal) = (new double[layout.Rest], new double[layout.Rest]);
        (partDiagonal, partEliminated) = (PartSums.New(layout.Parts, layout.Rest), PartSums.New(layout.Parts, layout.Rest));
        var rest = layout.Columns[size..];
        pairs = [.. rest.SelectMany((first, c) => rest[..c].Select(second => (first, second, new double[layout.Rows])))];
    }

    public Crossing Crossing { get; }

    /// <summary>K, group after group.</summary>
    public double[] Factors { get; }

    /// <summary>U on the crossing's pattern: one plane for each effect of a group.</summary>
    public double[][] Planes { get; }

    public ReadOnlySpan<double> SchurDiagonal => schurDiagonal;

    public Span<double> Factor(int group) =>
        Factors.AsSpan(group * layout.GroupSize * layout.GroupSize, layout.GroupSize * layout.GroupSize);

    public void BeginPart(int part)
    {
        Array.Clear(partDiagonal[part]);
        Array.Clear(partEliminated[part]);
    }

    /// <summary>Takes in a block's rows. Returns the sum of its groups' log det D, or NaN if one is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(int part, RowBlock block, Span<double> weighted)
    {
        var (size, from, count) = (layout.GroupSize, block.From, block.Count);
        var (firstEntry, endEntry) = (Crossing.Start[block.FirstGroup], Crossing.Start[block.EndGroup]);
        weighted = weighted[..count];
        for (int c = 0, pair = 0; c < layout.Columns.Length; c++)
        {
            ReadOnlySpan<double> loading = block.Loadings[c].AsSpan(0, count), weight = block.Rows.Weight.AsSpan(0, count);
            SmallMatrix.Products(weighted, weight, loading);
            if (c < size)
            {
                AddToGroups(c, block, weighted);
                Planes[c].AsSpan(firstEntry, Crossing.Entry[^1] is null ? 0 : endEntry - firstEntry).Clear();
                continue;
            }
            var index = layout.Columns[c].Index;
            Span<double> sums = partDiagonal[part].AsSpan(index);
            var position = layout.Columns[c].Position.AsSpan(from, count);
            for (var i = 0; i < weighted.Length; i++)
            {
                sums[position[i]] += weighted[i] * loading[i];
            }
            for (var other = 0; other < c; other++)
            {
                var second = block.Loadings[other].AsSpan(0, count);
                var (target, entry) = other < size ? (Planes[other], Crossing.Entry[c]) : (pairs[pair++].Values, null);
                if (entry is null)
                {
                    SmallMatrix.Products(target.AsSpan(from, count), weighted, second);
                    continue;
                }
                for (var i = 0; i < weighted.Length; i++)
                {
                    target[entry[from + i] + index] += weighted[i] * second[i];
                }
            }
        }
        return Eliminate(block, partEliminated[part]);
    }

    /// <summary>Adds up the parts, once all have been taken in.</summary>
    public void Finish()
    {
        Array.Fill(diagonal, 1);
        PartSums.AddTo(diagonal, partDiagonal);
        diagonal.CopyTo(schurDiagonal, 0);
        PartSums.AddTo(schurDiagonal, partEliminated);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BuildInto(SchurComplement schur, CancellationToken cancellation)
    {
        schur.Build(diagonal, Planes, cancellation);
        foreach (var (first, second, values) in pairs)
        {
            for (var row = 0; row < values.Length; row++)
            {
                schur[first.Position![row] + first.Index, second.Position![row] + second.Index] += values[row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToGroups(int a, RowBlock block, ReadOnlySpan<double> weighted)
    {
        for (var group = block.FirstGroup; group < block.EndGroup; group++)
        {
            var rows = block.RowsOf(group);
            for (var b = 0; b <= a; b++)
            {
                Factor(group)[(a * layout.GroupSize) + b] = (a == b ? 1 : 0)
                    + SmallMatrix.Dot(weighted[rows], block.Loadings[b].AsSpan(rows));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Eliminate(RowBlock block, double[] eliminated)
    {
        var (size, logDeterminant) = (layout.GroupSize, 0.0);
        for (var group = block.FirstGroup; group < block.EndGroup; group++)
        {
            var k = Factor(group);
            logDeterminant += SmallMatrix.InverseFactor(k, size);
            var entries = Crossing.Start[group]..Crossing.Start[group + 1];
            var effects = Crossing.Effect.AsSpan(entries);
            for (var a = size - 1; a >= 0; a--)
            {
                var u = Planes[a].AsSpan(entries);
                SmallMatrix.Scale(u, k[(a * size) + a]);
                for (var b = 0; b < a; b++)
                {
                    SmallMatrix.AddMultiple(u, k[(a * size) + b], Planes[b].AsSpan(entries));
                }
                if (Crossing.IsDense)
                {
                    SmallMatrix.Products(eliminated, u, u, -1);
                    continue;
                }
                for (var e = 0; e < u.Length; e++)
                {
                    eliminated[effects[e]] -= u[e] * u[e];
                }
            }
        }
        return logDeterminant;
    }
}
