using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// The likelihood-like function of section 2, without its constant: l = -(s'R⁻¹s + log|R|) / 2 - sum h. With w = R⁻¹s and J = ds,
/// the gradient is -J'w - sum dh and the information is J'R⁻¹J + sum (w d²s + d²h). All cost O(N). Only one thread may use it.
/// </summary>
internal sealed class SeriesLikelihood(SeriesDesign design, Lags lags) : IObjective
{
    private readonly MomentBlock block = new(design);
    private readonly Innovations innovations = new(lags);
    private readonly Placement[] places = design.Coefficients;
    private Scratch? scratch;

    public double Observations => design.Rows;

    /// <summary>The number of parameters: the coefficients, then atanh rho if any rows are correlated.</summary>
    public int Size => places.Length + (lags.AreCorrelated ? 1 : 0);

    /// <summary>Each row's s at the last point evaluated.</summary>
    public double[] Residuals { get; } = new double[design.Rows];

    /// <summary>Each row's h at the last point evaluated.</summary>
    public double[] LogSds { get; } = new double[design.Rows];

    /// <summary>What l lacks for each row, where the outcome's values span this range and not one.</summary>
    public static double ConstantPerRow(double range) => -Math.Log(range) - (0.5 * Math.Log(2 * Math.PI));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Value(double[] x)
    {
        var logSds = 0.0;
        for (var start = 0; start < design.Rows; start += MomentBlock.MostRows)
        {
            block.Load(x, start);
            Array.Copy(block.Residual, 0, Residuals, start, block.Count);
            Array.Copy(block.LogSd, 0, LogSds, start, block.Count);
            logSds += Lanes.Dot(block.LogSd.AsSpan(0, block.Count), design.Columns[0]);
        }
        innovations.Set(lags.AreCorrelated ? x[places.Length] : 0);
        return innovations.LogDensity(Residuals) - logSds;
    }

    public Evaluation Evaluate(double[] x)
    {
        var result = new Evaluation(Value(x), new double[x.Length], new SymmetricMatrix(x.Length));
        if (!double.IsFinite(result.Value))
        {
            return result;
        }
        scratch ??= new Scratch(design, block.Capacity);
        var correlation = innovations.Solve(Residuals, scratch.W, scratch.WSlope);
        if (lags.AreCorrelated)
        {
            (result.Gradient[places.Length], result.Information[places.Length, places.Length]) = correlation;
        }
        for (var start = 0; start < design.Rows; start += MomentBlock.MostRows)
        {
            if (design.Rows > MomentBlock.MostRows) // A short series is still loaded.
            {
                block.Load(x, start);
            }
            block.Differentiate(scratch.W, start);
            AddGradient(result, scratch, start);
            AddInformation(result.Information, scratch, start);
        }
        return result;
    }

    // Also adds the cross derivatives with the correlation, and leaves J whitened.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGradient(Evaluation result, Scratch work, int start)
    {
        for (var p = 0; p < places.Length; p++)
        {
            var (slot, index) = places[p];
            double[] column = design.Columns[index], ds = block.ResidualSlope[slot], dh = block.LogSdSlope[slot], j = work.Jacobian[p];
            Vector<double> gradient = default, cross = default;
            for (var i = 0; i < block.Padded; i += Lanes.Width)
            {
                var entry = j.At(i) = ds.At(i) * column.At(start + i);
                gradient += (entry * work.W.At(start + i)) + (dh.At(i) * column.At(start + i));
                cross += entry * work.WSlope.At(start + i);
            }
            result.Gradient[p] -= Vector.Sum(gradient);
            if (lags.AreCorrelated)
            {
                result.Information[places.Length, p] += Vector.Sum(cross);
                innovations.Whiten(j.AsSpan(0, block.Count), start, ref work.Memories[p]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInformation(SymmetricMatrix information, Scratch work, int start)
    {
        var (first, curvature, count) = (work.FirstOfSlot, work.Curvature, block.Padded);
        for (var a = 0; a < first.Length - 1; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                block.Curvature(a, b, curvature);
                for (var p = first[a]; p < first[a + 1]; p++)
                {
                    double[] left = design.Columns[places[p].Column], leftJ = work.Jacobian[p];
                    for (var q = first[b]; q < first[b + 1] && q <= p; q++)
                    {
                        double[] right = design.Columns[places[q].Column], rightJ = work.Jacobian[q];
                        Vector<double> own = default, shared = default;
                        for (var i = 0; i < count; i += Lanes.Width)
                        {
                            own = Vector.MultiplyAddEstimate(curvature.At(i) * left.At(start + i), right.At(start + i), own);
                            shared = Vector.MultiplyAddEstimate(leftJ.At(i), rightJ.At(i), shared);
                        }
                        information[p, q] += Vector.Sum(own + shared);
                    }
                }
            }
        }
    }

    // What only derivatives need.
    private sealed class Scratch(SeriesDesign design, int capacity)
    {
        public readonly double[] W = Lanes.Allocate(design.Rows), WSlope = Lanes.Allocate(design.Rows), Curvature = Lanes.Allocate(capacity);
        public readonly double[][] Jacobian = Lanes.Allocate(design.Coefficients.Length, capacity);
        public readonly double[] Memories = new double[design.Coefficients.Length];

        public readonly int[] FirstOfSlot =
            [.. Enumerable.Range(0, design.DispersionSlot + 2).Select(slot => design.Coefficients.Count(c => c.Slot < slot))];
    }
}
