using Cutpoint.Numerics;
using MathNet.Numerics.Statistics;

namespace Cutpoint.Bayesian;

/// <summary>
/// Rank-normalised R-hat and effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021), of draws given as
/// [chain][draw]. Each chain is split in two, so that a trend shows. A quantity that never changes has NaN for all of them.
/// </summary>
internal static class ChainDiagnostics
{
    /// <summary>The larger R-hat of the ranks and of the ranked distances from the median, and the ranks' effective sample size.</summary>
    public static (double RHat, double BulkEss) OfRanks(double[][] chains, double median)
    {
        var scores = NormalScores(Split(chains));
        var folded = NormalScores(Split(Map(chains, value => Math.Abs(value - median))));
        return (double.MaxNumber(RHat(scores), RHat(folded)), Ess(scores));
    }

    /// <summary>The smaller effective sample size of falling at or below each of two quantiles.</summary>
    public static double TailEss(double[][] chains, double lower, double upper) =>
        double.MinNumber(MeanEss(Map(chains, value => value <= lower ? 1 : 0)), MeanEss(Map(chains, value => value <= upper ? 1 : 0)));

    /// <summary>The effective sample size of the mean, whose Monte Carlo error is the SD over its square root.</summary>
    public static double MeanEss(double[][] chains) => Ess(Split(chains));

    public static double[][] Map(double[][] chains, Converter<double, double> function) =>
        Array.ConvertAll(chains, chain => Array.ConvertAll(chain, function));

    private static double[][] Split(double[][] chains) =>
        [.. chains.SelectMany(chain => new[] { chain[..(chain.Length / 2)], chain[^(chain.Length / 2)..] })];

    // Ties share their mean rank.
    private static double[][] NormalScores(double[][] chains)
    {
        var length = chains[0].Length;
        var values = Pooled(chains);
        int[] places = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, places);
        var scores = Array.ConvertAll(chains, _ => new double[length]);
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            while (end < values.Length && values[end].Equals(values[first]))
            {
                end++;
            }
            var score = Link.Probit.Quantile((((first + end + 1) / 2.0) - 0.375) / (values.Length + 0.25));
            foreach (var place in places.AsSpan(first..end))
            {
                scores[place / length][place % length] = score;
            }
        }
        return scores;
    }

    public static double[] Pooled(double[][] chains)
    {
        var all = new List<double>();
        Array.ForEach(chains, all.AddRange);
        return [.. all];
    }

    // The variance within chains, and the estimate of the whole variance that adds the spread of their means.
    private static (double Within, double Whole) Variances(double[][] chains)
    {
        var (length, within) = (chains[0].Length, chains.Average(ArrayStatistics.Variance));
        return (within, (within * (length - 1) / length) + ArrayStatistics.Variance(Array.ConvertAll(chains, ArrayStatistics.Mean)));
    }

    private static bool IsConstant(double[][] chains) => Array.TrueForAll(chains, chain => !chain.AsSpan().ContainsAnyExcept(chains[0][0]));

    private static double RHat(double[][] chains)
    {
        var (within, whole) = Variances(chains);
        return IsConstant(chains) ? double.NaN : Math.Sqrt(whole / within);
    }

    // Geyer's initial monotone sequence: autocorrelations are summed in pairs while those are positive, and no pair may exceed the last.
    private static double Ess(double[][] chains)
    {
        if (IsConstant(chains))
        {
            return double.NaN;
        }
        var (length, total) = (chains[0].Length, (double)chains.Length * chains[0].Length);
        var (within, whole) = Variances(chains);
        var centred = Array.ConvertAll(chains, chain => chain.ToArray());
        Array.ForEach(centred, chain => Lanes.ShiftAndScale(chain, -ArrayStatistics.Mean(chain), 1));
        double Correlation(int lag) => 1 - ((within - (centred.Sum(chain => Lanes.Dot(chain.AsSpan(lag), chain)) / total)) / whole);

        double sum = 0, ceiling = double.PositiveInfinity, even = 1, odd = Correlation(1);
        for (var lag = 2; lag < length - 3 && even + odd > 0; lag += 2)
        {
            sum += ceiling = Math.Min(ceiling, even + odd);
            (even, odd) = (Correlation(lag), Correlation(lag + 1));
        }
        var time = (2 * sum) - 1 + (even > 0 || even + odd >= 0 ? even : 0);
        return total / Math.Max(time, 1 / Math.Log10(total));
    }
}
