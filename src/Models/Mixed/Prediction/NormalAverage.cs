using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Probabilities averaged over a normal shift of each row's predictors. However many effects make it up, it is one dimension.
/// </summary>
internal static class NormalAverage
{
    private const double Reach = 7.5, MostNodes = 4000;

    /// <summary>The probabilities as [level][row]. A row whose shift or variance is NaN is NaN.</summary>
    /// <remarks>
    /// The trapezoid rule, which for a smooth link gives about ten digits; Gauss-Hermite's few nodes fail at large variances.
    /// </remarks>
    public static double[][] Of(
        ModelStructure structure, double[] coefficients, Table data, double[] shift, double[] variance, CancellationToken cancellation)
    {
        var eta = structure.Predictors(data, coefficients, shift);
        double[] spread = [.. structure.LogScale(data, coefficients).Zip(variance, (logScale, v) => Math.Sqrt(v) * Math.Exp(-logScale))];
        if (!spread.AsSpan().ContainsAnyExcept(0))
        {
            return structure.Probabilities(eta);
        }
        var step = Math.Max(2 * Reach / MostNodes, 0.35 / spread.Where(double.IsFinite).Append(0.7).Max());
        var average = Array.ConvertAll(structure.Levels, _ => new double[data.RowCount]);
        var moved = PartSums.New(eta.Length, data.RowCount);
        var (half, total) = ((int)(Reach / step), 0.0);
        for (var node = -half; node <= half; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var cut = 0; cut < eta.Length; cut++)
            {
                eta[cut].CopyTo(moved[cut], 0);
                Lanes.AddScaled(moved[cut], node * step, spread);
            }
            var weight = Math.Exp(-0.5 * node * step * node * step);
            total += weight;
            foreach (var (sums, probabilities) in average.Zip(structure.Probabilities(moved)))
            {
                Lanes.AddScaled(sums, weight, probabilities);
            }
        }
        Array.ForEach(average, level => Lanes.ShiftAndScale(level, 0, 1 / total));
        return average;
    }
}
