using System.Globalization;

namespace Cutpoint.Series;

/// <summary>The values that an outcome can take, lowest first, and each row's index among them.</summary>
internal sealed record Outcome(string[] Labels, double[] Values, int[] Codes, IReadOnlyList<Notice> Notices)
{
    /// <summary>The distance from the lowest value to the highest. Moments are computed in this unit, so any scale is safe.</summary>
    public double Range => Values[^1] - Values[0];

    /// <summary>
    /// The log of a standard deviation, in units of the range, below which an outcome is as good as certain. A normal density has no
    /// upper bound, so such an outcome can outweigh all the others.
    /// </summary>
    public double CollapsedLogSd => Math.Log(1e-4 * Values.Skip(1).Zip(Values, (upper, lower) => upper - lower).Min() / Range);

    /// <summary>The values moved onto 0 to 1.</summary>
    public double[] Scaled() => Array.ConvertAll(Values, value => (value - Values[0]) / Range);

    public static Outcome Read(Variable variable, Table rows, SeriesSpecification specification)
    {
        var (name, declared) = (Text.Quote(variable.Name), specification.Levels);
        if (declared is null && Factor.Of(variable, rows) is { IsOrdered: false, Levels: { Length: > 2 } words })
        {
            throw new InputException($"The outcome {name} is text with the levels {Text.List(words)}, and a series needs their means. "
                + "Code it as numbers, or give the order with --levels (Levels in C#) to score them 1, 2, 3 and so on.");
        }
        var response = Response.Read(variable, rows, declared, needsOrder: false);
        string[] possible = [.. declared ?? response.Levels];
        var values = Array.ConvertAll(possible, label =>
            double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
        if (!values.All(double.IsFinite))
        {
            values = [.. possible.Select((_, k) => k + 1.0)];
        }
        if (values.Zip(values.Skip(1)).Any(pair => pair.First >= pair.Second) || values[^1] - values[0] is not (> 1e-300 and < 1e300))
        {
            throw new InputException($"The values of {name} are {Text.List(possible)}. They must rise, over a range between 1e-300 and "
                + "1e300: list them lowest first in --levels, or recode the column.");
        }

        // A value that nobody chose has no Poisson parameter of its own, and it still shifts the counts of those above it.
        var positions = new Factor(response.Levels, [.. Enumerable.Range(0, response.Levels.Length)], true).CodesIn(possible);
        var outcome = specification.Probabilities == SeriesProbabilities.CensoredPoisson
            ? new Outcome(possible, values, Array.ConvertAll(response.Codes, code => positions[code]), [])
            : new Outcome(response.Levels, Array.ConvertAll(positions, at => values[at]), response.Codes, response.Notices);
        return outcome.Values.Length <= ModelLimits.Levels
            ? outcome
            : throw new InputException($"The outcome {name} has {Text.Count(outcome.Values.Length, "value")}, and a series can have "
                + $"{Text.Number(ModelLimits.Levels)}. Round or group them.");
    }
}
