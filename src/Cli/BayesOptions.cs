using System.CommandLine;
using System.Globalization;
using Cutpoint.Bayesian;

namespace Cutpoint.Cli;

/// <summary>The options that bind to <see cref="BayesianOptions"/>.</summary>
internal sealed class BayesOptions
{
    private readonly Option<bool> select = new("--select") { Description = "Let terms leave the model too." };
    private readonly Option<bool> priorOnly = new("--prior-only") { Description = "Leave out the likelihood, to see what the priors say." };
    private readonly Option<string[]> ranges = new("--range")
    {
        HelpName = "COLUMN=LOW:HIGH",
        Description = "Keep the curves in order over this range, wider than the observed one. Repeat it for other columns.",
    };

    private readonly Option<double?>
        thresholdSd =
            Of<double>("--threshold-sd", "S", "The thresholds' prior SD where the columns are zero (default: 5, at their means)."),
        slopeSdMax = Of<double>("--slope-sd-max", "XI", "Each slope's prior SD is uniform up to this (default: 2.5 over its column's SD)."),
        slopeSd = Of<double>("--slope-sd", "SD", "One fixed prior SD for all slopes instead."),
        varianceShape = Of<double>("--variance-shape", "A", "The shape of the random intercepts' variance's gamma prior (default: 0.5)."),
        varianceRate = Of<double>("--variance-rate", "R", "Its rate (default: 0.08).");

    private readonly Option<int?>
        chains = Of<int>("--chains", "N", "Chains, run in parallel (default: 4)."),
        draws = Of<int>("--draws", "N", "Draws kept from each chain (default: 2,500, and up to 20,000 until they mix)."),
        warmup = Of<int>("--warmup", "N", "Iterations that tune each chain and are discarded (default: 500)."),
        training = Of<int>("--training", "N", "Iterations before those, in the proportional-odds model (default: 50).");

    private readonly Option<long?> seed = Of<long>("--seed", "N", "The same seed gives the same draws (default: 1).");

    public BayesOptions(Command command) => Array.ForEach<Option>(
        [select, thresholdSd, slopeSdMax, slopeSd, varianceShape, varianceRate, ranges, priorOnly, chains, draws, warmup, training, seed],
        command.Options.Add);

    public BayesianOptions Bind(ParseResult parsed)
    {
        var defaults = new BayesianOptions();
        return new BayesianOptions
        {
            Select = parsed.GetValue(select),
            PriorOnly = parsed.GetValue(priorOnly),
            Ranges = Ranges(parsed.GetValue(ranges) ?? []),
            ThresholdSd = parsed.GetValue(thresholdSd),
            SlopeSdMax = parsed.GetValue(slopeSdMax),
            SlopeSd = parsed.GetValue(slopeSd),
            VarianceShape = parsed.GetValue(varianceShape) ?? defaults.VarianceShape,
            VarianceRate = parsed.GetValue(varianceRate) ?? defaults.VarianceRate,
            Chains = parsed.GetValue(chains) ?? defaults.Chains,
            Draws = parsed.GetValue(draws),
            Warmup = parsed.GetValue(warmup) ?? defaults.Warmup,
            Training = parsed.GetValue(training) ?? defaults.Training,
            Seed = parsed.GetValue(seed) ?? defaults.Seed,
        };
    }

    private static Option<T?> Of<T>(string name, string value, string description)
        where T : struct => new(name) { HelpName = value, Description = description };

    private static Dictionary<string, (double, double)> Ranges(string[] texts)
    {
        static bool IsNumber(string text, out double value) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        var result = new Dictionary<string, (double, double)>(StringComparer.Ordinal);
        foreach (var text in texts)
        {
            var at = text.LastIndexOf('=');
            if (at < 1 || text[(at + 1)..].Split(':') is not [var from, var to] || !IsNumber(from, out var low)
                || !IsNumber(to, out var high))
            {
                throw new InputException($"--range is {Text.Quote(text)}. Write a column and two numbers, as in --range age=0:100.");
            }
            if (!result.TryAdd(text[..at].Trim(), (low, high)))
            {
                throw new InputException($"--range names {Text.Quote(text[..at].Trim())} twice. Give each column one range.");
            }
        }
        return result;
    }
}
