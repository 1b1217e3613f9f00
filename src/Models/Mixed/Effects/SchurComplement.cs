using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// The matrix S = C - U'U that is left on the rest once the groups are eliminated, and then its inverse in the same place.
/// It is one dense lower triangle for each connected component: many tiny ones when factors nest, one large one when they cross.
/// </summary>
internal sealed unsafe partial class SchurComplement
{
    private const int RowsPerTask = 32, LargeComponent = 200;
    private readonly EffectLayout layout;
    private readonly Crossing crossing;
    private readonly double[] data;

    /// <summary>Entry (j, k), k &lt;= j, is data[rowOrigin[j] + k]; row j starts at the effect rowFirst[j].</summary>
    private readonly int[] rowOrigin, rowFirst;

    /// <summary>The pattern by effect: effect j has the meetings from meetingStart[j], in the order of their groups.</summary>
    private readonly int[] meetingStart;
    private readonly Meeting[] meetings = [];

    /// <summary>The first entry of each tile: a run of whole groups that stays in cache while the rows of S go by.</summary>
    private readonly int[] tileStart;

    public SchurComplement(EffectLayout layout, Crossing crossing)
    {
        (this.layout, this.crossing) = (layout, crossing);
        (rowOrigin, rowFirst, meetingStart) = (new int[layout.Rest], new int[layout.Rest], new int[layout.Rest + 1]);
        var length = 0;
        for (var component = 0; component + 1 < layout.ComponentStart.Length; component++)
        {
            var (first, end) = (layout.ComponentStart[component], layout.ComponentStart[component + 1]);
            for (var j = first; j < end; j++, length = checked(length + end - first))
            {
                (rowOrigin[j], rowFirst[j]) = (length - first, first);
            }
        }
        data = LargeArray.Uninitialised<double>(length);

        // Every tile costs a pass over S, so a larger S wants larger tiles.
        var tileEntries = crossing.IsDense ? int.MaxValue : Math.Max(Math.Min(300_000, crossing.Effect.Length / 4), length / 250);
        tileStart = Array.ConvertAll(EffectLayout.Split(crossing.Start, tileEntries), group => crossing.Start[group]);
        if (!crossing.IsDense)
        {
            meetings = ListMeetings();
        }
    }

    public ref double this[int j, int k] => ref data[rowOrigin[Math.Max(j, k)] + Math.Min(j, k)];

    /// <summary>Sets S to the given diagonal minus U'U, where U has one plane of values for each effect of a group.</summary>
    public void Build(double[] diagonal, double[][] planes, CancellationToken cancellation)
    {
        for (var tile = 0; tile + 1 < tileStart.Length; tile++)
        {
            Threads.For((layout.Rest + RowsPerTask - 1) / RowsPerTask, task =>
            {
                for (var j = task * RowsPerTask; j < Math.Min(layout.Rest, (task + 1) * RowsPerTask); j++)
                {
                    if (tile == 0)
                    {
                        data.AsSpan(rowOrigin[j] + rowFirst[j], j - rowFirst[j]).Clear();
                        this[j, j] = diagonal[j];
                    }
                    for (var a = 0; a < planes.Length && !crossing.IsDense; a++)
                    {
                        SubtractRow(j, tile, planes[a]);
                    }
                }
            }, cancellation);
        }
        for (var a = 0; a < planes.Length && crossing.IsDense; a++)
        {
            DenseProduct.AddLower(Component(0), -1, Dense(planes[a]).Transposed, Dense(planes[a]).Transposed);
        }
    }

    /// <summary>Replaces S by its inverse. Returns log det S, or NaN when S is not positive definite.</summary>
    public double Invert(CancellationToken cancellation)
    {
        var logs = new double[layout.ComponentStart.Length - 1];
        Threads.For(logs.Length, c =>
        {
            var block = Component(c);
            if (block.Rows == 1)
            {
                (logs[c], block[0, 0]) = (Math.Log(block[0, 0]), 1 / block[0, 0]);
            }
            else if (block.Rows < LargeComponent)
            {
                logs[c] = BlockedCholesky.Invert(block);
            }
        }, cancellation);
        for (var c = 0; c < logs.Length; c++)
        {
            logs[c] = Component(c).Rows < LargeComponent ? logs[c] : BlockedCholesky.Invert(Component(c), cancellation: cancellation);
        }
        if (crossing.IsDense)
        {
            BlockedCholesky.Mirror(Component(0));
        }
        return logs.Sum();
    }

    /// <summary>The entries of U S^-1 that lie on U's own pattern, which are all that the gradient needs.</summary>
    public void MultiplyOnPattern(double[] plane, double[] result, CancellationToken cancellation)
    {
        if (crossing.IsDense)
        {
            Array.Clear(result);
            DenseProduct.Add(Dense(result), 1, Dense(plane), Component(0));
            return;
        }
        Threads.For(tileStart.Length - 1, tile => MultiplyTile(tile, plane, result), cancellation);
    }

    /// <summary>result = S^-1 x, once inverted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] x, double[] result)
    {
        fixed (double* matrix = data, from = x, to = result)
        {
            for (var j = 0; j < layout.Rest; j++)
            {
                var row = matrix + rowOrigin[j];
                var (k, sums, factor) = (rowFirst[j], Vector<double>.Zero, new Vector<double>(from[j]));
                for (; k + Vector<double>.Count <= j; k += Vector<double>.Count)
                {
                    var entries = Vector.Load(row + k);
                    sums += entries * Vector.Load(from + k);
                    (Vector.Load(to + k) + (entries * factor)).Store(to + k);
                }
                var sum = Vector.Sum(sums) + (row[j] * from[j]);
                for (; k < j; k++)
                {
                    sum += row[k] * from[k];
                    to[k] += row[k] * from[j];
                }
                to[j] = sum;
            }
        }
    }

    private MatrixView Dense(double[] plane) => new(plane, layout.Groups, layout.Rest);

    private MatrixView Component(int component)
    {
        var (first, size) = (layout.ComponentStart[component], layout.ComponentStart[component + 1] - layout.ComponentStart[component]);
        return new MatrixView(data, rowOrigin[first] + first, size, size, size, 1);
    }
}
