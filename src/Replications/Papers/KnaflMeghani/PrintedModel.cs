using Cutpoint.Series;
using MathNet.Numerics.RootFinding;

namespace Cutpoint.Replications;

/// <summary>
/// The model of section 3.5: log lambda = b1 t^0.2 + b2 / t and log phi = g min(t^7.8, 1e12). The paper prints no coefficient, so
/// each is solved from a printed number: the probability of a 9 on the first and last days, and the final dispersion.
/// </summary>
internal static class PrintedModel
{
    public const int Days = 97, ObservedDays = 86, Ratings = 9;
    public const double FirstTop = 0.51, LastTop = 0.33, FinalDispersion = 0.19, Autocorrelation = 0.39;

    /// <summary>The coefficients of t^0.2 and of 1 / t.</summary>
    public static (double Root, double Reciprocal) Slopes { get; } = Solve();

    public static double[] AllDays => [.. Enumerable.Range(1, Days).Select(day => (double)day)];

    /// <summary>The probabilities of the ratings 1 to 9.</summary>
    public static double[] Probabilities(double day) =>
        SeriesSimulation.CensoredPoisson((Slopes.Root * Math.Pow(day, 0.2)) + (Slopes.Reciprocal / day), Ratings);

    public static double Probability(int rating, double day) => Probabilities(day)[rating - 1];

    public static double SixOrMore(double day) => Probabilities(day)[5..].Sum();

    public static double Mean(double day) => Moments(Probabilities(day)).Mean;

    public static double DispersionTransform(double day) => Transform.Raise(day, 7.8);

    public static double Dispersion(double day) => Math.Pow(FinalDispersion, DispersionTransform(day) / Transform.Bound);

    /// <summary>The mean and variance of a rating with these probabilities.</summary>
    public static (double Mean, double Variance) Moments(double[] probabilities)
    {
        var mean = probabilities.Select((p, u) => p * (u + 1)).Sum();
        return (mean, probabilities.Select((p, u) => p * Math.Pow(u + 1 - mean, 2)).Sum());
    }

    /// <summary>The log lambda at which a 9 has this probability.</summary>
    public static double LogRate(double top) => Brent.FindRoot(x => SeriesSimulation.CensoredPoisson(x, Ratings)[^1] - top, 0, 4, 1e-12);

    private static (double, double) Solve()
    {
        var (first, last) = (LogRate(FirstTop), LogRate(LastTop));
        var root = (last - (first / Days)) / (Math.Pow(Days, 0.2) - (1.0 / Days));
        return (root, first - root);
    }
}
