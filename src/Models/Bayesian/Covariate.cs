namespace Cutpoint.Bayesian;

/// <summary>A column of the design, and how the sampler standardises it.</summary>
/// <param name="Name">As its slope is named.</param>
/// <param name="Source">Its place among the coding's columns.</param>
/// <param name="Fixed">Its state whenever it is in the model, or null if the data choose.</param>
/// <param name="Mean">Its weighted mean.</param>
/// <param name="Spread">Its weighted SD.</param>
/// <param name="Low">The lower end of the range over which the curves are ordered.</param>
/// <param name="High">The upper end.</param>
internal sealed record Covariate(string Name, int Source, ColumnState? Fixed, double Mean, double Spread, double Low, double High)
{
    public bool MayDifferByCut => Fixed != ColumnState.Proportional;

    public static Covariate Of(string name, int source, ColumnState? state, double[] values, double[] weights, BayesianOptions options)
    {
        var (low, high, total) = (values.Min(), values.Max(), weights.Sum());
        // As shares of the range, the squares stay finite whatever the units.
        var shares = Array.ConvertAll(values, value => (value - low) / (high - low));
        var mean = shares.Zip(weights, (share, weight) => weight * share).Sum() / total;
        var variance = shares.Zip(weights, (share, weight) => weight * (share - mean) * (share - mean)).Sum() / total;
        var covariate = new Covariate(name, source, state, low + (mean * (high - low)), Math.Sqrt(variance) * (high - low), low, high);
        if (options.Ranges is null || !options.Ranges.TryGetValue(name, out var range))
        {
            return covariate;
        }
        return range.Low <= low && range.High >= high && double.IsFinite(range.High - range.Low)
            ? covariate with { Low = range.Low, High = range.High }
            : throw new InputException($"--range gives {Text.Quote(name)} from {Text.Number(range.Low)} to {Text.Number(range.High)}, "
                + $"but the data run from {Text.Number(low)} to {Text.Number(high)}. Give a finite range that holds the data.");
    }

    /// <summary>A state that includes the column, by a fair coin where there is a choice.</summary>
    public ColumnState DrawState(Random random) => Fixed ?? (random.Next(2) == 0 ? ColumnState.Proportional : ColumnState.NonProportional);

    public double Standardise(double value) => (value - Mean) / Spread;
}
