using MathNet.Numerics.Statistics;

namespace Cutpoint.Replications;

/// <summary>A simulated value with its Monte Carlo standard error.</summary>
internal readonly record struct Simulated(double Value, double Error)
{
    /// <summary>The mean of independent replicates. To compare two methods on the same replicates, pass their differences.</summary>
    public static Simulated Mean(IEnumerable<double> replicates)
    {
        double[] all = [.. replicates];
        return new(all.Mean(), all.StandardDeviation() / Math.Sqrt(all.Length));
    }

    /// <summary>The share of independent replicates in which something happened.</summary>
    public static Simulated Share(IEnumerable<bool> replicates) => Mean(replicates.Select(happened => happened ? 1.0 : 0));

    /// <summary>The difference of two independent values.</summary>
    public static Simulated operator -(Simulated a, Simulated b) => new(a.Value - b.Value, double.Hypot(a.Error, b.Error));

    public static Simulated operator *(double factor, Simulated a) => new(factor * a.Value, Math.Abs(factor) * a.Error);

    /// <summary>"0.412 ± 0.013", to two digits of the error.</summary>
    public override string ToString()
    {
        var format = Error > 0 ? "F" + Text.Number(Math.Clamp(1 - Math.Floor(Math.Log10(Error) + 1e-9), 0, 8)) : "G4";
        return $"{Text.Number(Value, format)} ± {Text.Number(Error, format)}";
    }
}
