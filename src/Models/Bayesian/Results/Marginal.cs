using Cutpoint.Numerics;
using MathNet.Numerics.Statistics;

namespace Cutpoint.Bayesian;

/// <summary>One quantity's posterior, and how well the chains know it. A diagnostic is NaN where the draws do not define it.</summary>
/// <param name="Name">Such as <c>Low|Medium</c>, <c>age@Low</c> or <c>sd(judge)</c>.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="StandardDeviation">The posterior SD.</param>
/// <param name="Lower">The 2.5% quantile.</param>
/// <param name="Median">The 50% quantile.</param>
/// <param name="Upper">The 97.5% quantile.</param>
public sealed record Marginal(string Name, double Mean, double StandardDeviation, double Lower, double Median, double Upper)
{
    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>.</summary>
    public double MonteCarloError { get; private init; } = double.NaN;

    /// <summary>Rank-normalised split R-hat, which is near 1 when the chains agree.</summary>
    public double RHat { get; private init; } = double.NaN;

    /// <summary>The effective sample size for the middle of the distribution.</summary>
    public double BulkEss { get; private init; } = double.NaN;

    /// <summary>The effective sample size for the 5% and 95% quantiles.</summary>
    public double TailEss { get; private init; } = double.NaN;

    /// <summary>Summarises draws given as [chain][draw], with diagnostics.</summary>
    internal static Marginal Diagnose(string name, double[][] chains)
    {
        var sorted = ChainDiagnostics.Pooled(chains);
        var summary = Describe(name, sorted);
        var unit = Unit(sorted);
        var (rHat, bulk) = ChainDiagnostics.OfRanks(chains, summary.Median);
        return summary with
        {
            MonteCarloError = summary.StandardDeviation / Math.Sqrt(ChainDiagnostics.MeanEss(ChainDiagnostics.Map(chains, v => v / unit))),
            RHat = rHat,
            BulkEss = bulk,
            TailEss = ChainDiagnostics.TailEss(chains, Quantile(sorted, 0.05), Quantile(sorted, 0.95)),
        };
    }

    /// <summary>Summarises draws without diagnostics, and sorts them in place.</summary>
    internal static Marginal Describe(string name, double[] draws)
    {
        Array.Sort(draws);
        var unit = Unit(draws);
        var (mean, sd) = ArrayStatistics.MeanStandardDeviation(Array.ConvertAll(draws, value => value / unit));
        return new Marginal(name, mean * unit, sd * unit, Quantile(draws, 0.025), Quantile(draws, 0.5), Quantile(draws, 0.975));
    }

    // R's default definition.
    private static double Quantile(double[] sorted, double probability) =>
        SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);

    // A power of two changes no digit, and keeps squares in range whatever the user's units.
    private static double Unit(double[] values) =>
        Lanes.Largest(values) is var largest and > 0 and < double.PositiveInfinity ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
}
