using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>One thread's share of the sums in <see cref="SeriesLikelihood"/>, taken block by block.</summary>
/// <param name="design">All rows.</param>
/// <param name="innovations">The correlation, or null if no rows are correlated.</param>
/// <param name="from">The chunk's first row, at the start of a block.</param>
/// <param name="to">The row after its last.</param>
internal sealed class SeriesChunk(SeriesDesign design, Innovations? innovations, int from, int to)
{
    private readonly MomentBlock block = new(design);
    private readonly Placement[] places = design.Coefficients;

    // Made on first use, since scoring a fold needs no derivatives.
    private double[][] jacobian = [];
    private double[] curvature = [];
    private int[] firstOfSlot = [];

    /// <summary>Writes the chunk's s and h, and returns the sum of h.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Standardise(double[] x, double[] residuals, double[] logSds)
    {
        var sum = 0.0;
        for (var start = from; start < to; start += MomentBlock.MostRows)
        {
            block.Load(x, start);
            Array.Copy(block.Residual, 0, residuals, start, block.Count);
            Array.Copy(block.LogSd, 0, logSds, start, block.Count);
            sum += Lanes.Dot(block.LogSd.AsSpan(0, block.Count), design.Columns[0]);
        }
        return sum;
    }

    /// <summary>All but the correlation's own derivatives, after <see cref="Standardise"/> at the same point.</summary>
    public (double[] Gradient, SymmetricMatrix Information) Differentiate(double[] x, double[] w, double[] wSlope)
    {
        if (firstOfSlot.Length == 0)
        {
            (jacobian, curvature) = (Lanes.Allocate(places.Length, block.Capacity), Lanes.Allocate(block.Capacity));
            firstOfSlot = [.. Enumerable.Range(0, design.DispersionSlot + 2).Select(slot => places.Count(c => c.Slot < slot))];
        }
        var (gradient, information, memories) = (new double[x.Length], new SymmetricMatrix(x.Length), new double[places.Length]);
        if (from > 0)
        {
            // The first row's innovation needs the row before it.
            Prepare(x, w, from - MomentBlock.MostRows);
            memories = Array.ConvertAll(places, p => block.ResidualSlope[p.Slot][block.Count - 1] * design.Columns[p.Column][from - 1]);
        }
        for (var start = from; start < to; start += MomentBlock.MostRows)
        {
            Prepare(x, w, start);
            for (var p = 0; p < places.Length; p++)
            {
                var (own, cross) = FillJacobian(p, w, wSlope, start);
                gradient[p] -= own;
                if (innovations is not null)
                {
                    information[places.Length, p] += cross;
                    innovations.Whiten(jacobian[p].AsSpan(0, block.Count), start, ref memories[p]);
                }
            }
            AddInformation(information, start);
        }
        return (gradient, information);
    }

    private void Prepare(double[] x, double[] w, int start)
    {
        if (design.Rows > MomentBlock.MostRows) // A short series is still loaded.
        {
            block.Load(x, start);
        }
        block.Differentiate(w, start);
    }

    // Returns J'w + sum dh, and J' times the derivative of w in the correlation, for one coefficient.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Own, double Cross) FillJacobian(int p, double[] w, double[] wSlope, int start)
    {
        var (slot, index) = places[p];
        double[] column = design.Columns[index], ds = block.ResidualSlope[slot], dh = block.LogSdSlope[slot], j = jacobian[p];
        Vector<double> own = default, cross = default;
        for (int i = 0, count = block.Padded; i < count; i += Lanes.Width)
        {
            var entry = j.At(i) = ds.At(i) * column.At(start + i);
            own += (entry * w.At(start + i)) + (dh.At(i) * column.At(start + i));
            cross += entry * wSlope.At(start + i);
        }
        return (Vector.Sum(own), Vector.Sum(cross));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInformation(SymmetricMatrix information, int start)
    {
        for (var a = 0; a < firstOfSlot.Length - 1; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                block.Curvature(a, b, curvature);
                for (var p = firstOfSlot[a]; p < firstOfSlot[a + 1]; p++)
                {
                    for (var q = firstOfSlot[b]; q < firstOfSlot[b + 1] && q <= p; q++)
                    {
                        information[p, q] += Entry(p, q, start);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Entry(int p, int q, int start)
    {
        double[] left = design.Columns[places[p].Column], right = design.Columns[places[q].Column];
        double[] leftJ = jacobian[p], rightJ = jacobian[q], weight = curvature;
        Vector<double> sum = default;
        for (int i = 0, count = block.Padded; i < count; i += Lanes.Width)
        {
            sum += Vector.MultiplyAddEstimate(weight.At(i) * left.At(start + i), right.At(start + i), leftJ.At(i) * rightJ.At(i));
        }
        return Vector.Sum(sum);
    }
}
