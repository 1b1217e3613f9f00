using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// Draws correlated discrete outcomes. The model gives moments and no distribution, so this chooses one: each outcome is a quantile
/// of its own probabilities at a latent normal AR(1) series. Rounding makes the outcomes a little less correlated than that series.
/// </summary>
internal static class SeriesSimulation
{
    /// <summary>Each time's index among the values, from probabilities as [time][value]. The times must rise.</summary>
    public static int[] Draw(double[][] probabilities, double[] times, double latentCorrelation, RandomStream random)
    {
        var (codes, latent) = (new int[times.Length], 0.0);
        for (var i = 0; i < times.Length; i++)
        {
            var kept = i == 0 ? 0 : Math.Pow(latentCorrelation, times[i] - times[i - 1]);
            latent = (kept * latent) + (Math.Sqrt(1 - (kept * kept)) * random.Normal());
            var left = Math.Exp(Link.Probit.LogCdf(latent));
            while (codes[i] < probabilities[i].Length - 1 && (left -= probabilities[i][codes[i]]) > 0)
            {
                codes[i]++;
            }
        }
        return codes;
    }

    /// <summary>Censored Poisson probabilities of a number of values.</summary>
    public static double[] CensoredPoisson(double logRate, int values)
    {
        var kernel = new PoissonKernel(values, Lanes.Width);
        Array.Fill(kernel.Eta[0], logRate);
        kernel.Evaluate(Lanes.Width);
        return Array.ConvertAll(kernel.Probability, p => p[0]);
    }
}
