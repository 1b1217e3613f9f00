using Cutpoint.Numerics;
using Cutpoint.Series;
using MathNet.Numerics.RootFinding;

namespace Cutpoint.Replications;

/// <summary>Simulated patients: 86 of 97 days, with the printed model's means and variances or with no structure at all.</summary>
internal static class StandIn
{
    /// <summary>The noise has this day's probabilities throughout.</summary>
    public const int NoiseDay = 30;

    private static readonly double[][] ByDay = Array.ConvertAll(
        PrintedModel.AllDays, day => Disperse(PrintedModel.Probabilities(day), PrintedModel.Dispersion(day)));

    /// <summary>The search of Table 1, on the scale of the paper's patient.</summary>
    public static SeriesSpecification Search { get; } = new("pain ~ day", "day")
    {
        Levels = [.. Enumerable.Range(1, PrintedModel.Ratings).Select(rating => Text.Number(rating))],
        Adaptive = new(),
    };

    /// <summary>The distribution that a day's rating is drawn from.</summary>
    public static double[] Distribution(double day) => ByDay[(int)day - 1];

    /// <summary>A patient by number, with the columns day, pain and flares. Number zero is reference/data/pain.csv.</summary>
    public static Table Patient(int number, bool noise = false)
    {
        var random = new RandomStream(seed: noise ? 2 : 1, stream: number);
        var inner = PrintedModel.AllDays[1..^1];
        random.Shuffle(inner);
        double[] days = [1, .. inner.Take(PrintedModel.ObservedDays - 2).Order(), PrintedModel.Days];
        var flat = PrintedModel.Probabilities(NoiseDay);
        var codes = SeriesSimulation.Draw(
            Array.ConvertAll(days, day => noise ? flat : Distribution(day)), days, PrintedModel.Autocorrelation, random);

        // The paper gives no model of flares. These have its range, 0 to 4, and come with pain.
        var flares = Array.ConvertAll(codes, code => Enumerable.Range(0, 4).Count(_ => random.NextDouble() < code * code / 80.0));
        return new Table(Column.Of("day", days), Column.Of("pain", codes.Select(code => code + 1)), Column.Of("flares", flares));
    }

    // The distribution nearest to p, in relative entropy, with its mean and a multiple of its variance: p exp(a d + b d²).
    private static double[] Disperse(double[] p, double dispersion)
    {
        var (mean, variance) = PrintedModel.Moments(p);
        double[] Tilted(double a, double b)
        {
            double[] weights = [.. p.Select((share, u) => share * Math.Exp((a + (b * (u + 1 - mean))) * (u + 1 - mean)))];
            return Array.ConvertAll(weights, weight => weight / weights.Sum());
        }
        double[] Centred(double b) => Tilted(Brent.FindRoot(a => PrintedModel.Moments(Tilted(a, b)).Mean - mean, -10, 10, 1e-12), b);
        return Centred(Brent.FindRoot(b => PrintedModel.Moments(Centred(b)).Variance - (dispersion * variance), -2, 0.1, 1e-10));
    }
}
