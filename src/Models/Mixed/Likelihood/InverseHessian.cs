using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// The entries of H^-1 that some row touches. With T = U S^-1, they are K'(I + U T')K within a group, -K'T between a group
/// and the rest, and S^-1 within the rest.
/// </summary>
internal sealed class InverseHessian(EffectLayout layout, EffectHessian hessian)
{
    /// <summary>-K'T, laid out as U is.</summary>
    private readonly double[][] between = hessian.Crossing.NewPlanes(layout.GroupSize);
    private readonly double[] restDiagonal = new double[layout.Rest];
    private SchurComplement? schur;
    private bool exact;

    /// <summary>The groups' own blocks, in full, group after group.</summary>
    public double[] Within { get; } = new double[hessian.Factors.Length];

    /// <summary>S^-1, once an exact update has made it.</summary>
    public SchurComplement? Schur => exact ? schur : null;

    /// <summary>Inverts the Hessian as it now stands. Returns log det S, or NaN if S is not positive definite.</summary>
    /// <param name="exactly">Without it S is replaced by its diagonal, which gives a cheap likelihood to take starting values from.</param>
    /// <param name="cancellation">Stops the work.</param>
    public double Update(bool exactly, CancellationToken cancellation)
    {
        exact = exactly && layout.Rest > 0;
        var logDeterminant = 0.0;
        if (exact)
        {
            schur ??= new SchurComplement(layout, hessian.Crossing);
            hessian.BuildInto(schur, cancellation);
            logDeterminant = schur.Invert(cancellation);
            for (var a = 0; a < between.Length; a++)
            {
                schur.MultiplyOnPattern(hessian.Planes[a], between[a], cancellation);
            }
        }
        for (var j = 0; j < restDiagonal.Length; j++)
        {
            restDiagonal[j] = exact ? schur![j, j] : 1 / hessian.SchurDiagonal[j];
            logDeterminant += exact ? 0 : Math.Log(hessian.SchurDiagonal[j]);
        }
        Threads.For(layout.Parts, UpdateGroups, cancellation);
        return logDeterminant;
    }

    /// <summary>The entry for two effects of one level, given their places in a vector of effects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Entry(int j, int k) =>
        j >= layout.Rest ? Within[((j - layout.Rest) * layout.GroupSize) + ((k - layout.Rest) % layout.GroupSize)]
        : j == k ? restDiagonal[j] : exact ? schur![j, k] : 0;

    /// <summary>For each row z of Z Lambda, the entries y of H^-1 z at the row's own effects, and its leverage h = z'y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Leverages(RowBlock block, double[][] solved, Span<double> leverage)
    {
        var (size, columns) = (layout.GroupSize, layout.Columns);
        for (var a = 0; a < size; a++)
        {
            solved[a].AsSpan(0, block.Count).Clear();
            for (var group = block.FirstGroup; group < block.EndGroup; group++)
            {
                var rows = block.RowsOf(group);
                for (var b = 0; b < size; b++)
                {
                    SmallMatrix.AddMultiple(solved[a].AsSpan(rows), Within[(((group * size) + a) * size) + b],
                        block.Loadings[b].AsSpan(rows));
                }
            }
        }
        for (var c = size; c < columns.Length; c++)
        {
            AddRestColumn(block, c, solved);
        }
        leverage = leverage[..block.Count];
        leverage.Clear();
        for (var c = 0; c < columns.Length; c++)
        {
            SmallMatrix.Products(leverage, block.Loadings[c], solved[c], 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRestColumn(RowBlock block, int c, double[][] solved)
    {
        var (from, index, entry) = (block.From, layout.Columns[c].Index, hessian.Crossing.Entry[c]);
        var position = layout.Columns[c].Position.AsSpan(from, block.Count);
        Span<double> z = block.Loadings[c].AsSpan(0, position.Length), y = solved[c].AsSpan(0, position.Length);
        for (var i = 0; i < position.Length; i++)
        {
            y[i] = restDiagonal[position[i] + index] * z[i];
        }
        for (var d = 0; d < c; d++)
        {
            Span<double> otherZ = block.Loadings[d].AsSpan(0, position.Length), otherY = solved[d].AsSpan(0, position.Length);
            var other = layout.Columns[d];
            var plane = d < between.Length ? between[d] : null;
            if (plane is not null && entry is null)
            {
                SmallMatrix.Products(y, plane.AsSpan(from), otherZ, 1);
                SmallMatrix.Products(otherY, plane.AsSpan(from), z, 1);
                continue;
            }
            for (var i = 0; i < position.Length; i++)
            {
                var value = plane is not null
                    ? plane[entry![from + i] + index]
                    : Entry(position[i] + index, other.Position![from + i] + other.Index);
                y[i] += value * otherZ[i];
                otherY[i] += value * z[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateGroups(int part)
    {
        var (size, crossing) = (layout.GroupSize, hessian.Crossing);
        var (first, end) = layout.GroupsOf(part);
        for (var group = first; group < end; group++)
        {
            var entries = crossing.Start[group]..crossing.Start[group + 1];
            var k = hessian.Factor(group);
            var within = Within.AsSpan(group * size * size, size * size);
            for (var a = 0; a < size; a++)
            {
                Span<double> t = between[a].AsSpan(entries), u = hessian.Planes[a].AsSpan(entries);
                var effects = crossing.Effect.AsSpan(entries);
                for (var e = 0; !exact && e < t.Length; e++)
                {
                    t[e] = u[e] * restDiagonal[effects[e]];
                }
                for (var b = 0; b < size; b++)
                {
                    within[(a * size) + b] = (a == b ? 1 : 0) + SmallMatrix.Dot(t, hessian.Planes[b].AsSpan(entries));
                }
            }
            SmallMatrix.Sandwich(k, within, size);
            for (var a = 0; a < size; a++)
            {
                SmallMatrix.Scale(between[a].AsSpan(entries), -k[(a * size) + a]);
                for (var b = a + 1; b < size; b++)
                {
                    SmallMatrix.AddMultiple(between[a].AsSpan(entries), -k[(b * size) + a], between[b].AsSpan(entries));
                }
            }
        }
    }
}
