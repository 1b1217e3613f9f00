using System.Diagnostics;
using Cutpoint.Bayesian;
using Cutpoint.Numerics;

namespace Cutpoint.Benchmarks;

/// <summary>
/// Effective draws a second on one core, for the worst slope of partial-odds.csv, with the structure free and no selection.
/// The time is that of a whole default run: set-up, training, warm-up and diagnostics too. The first run also compiles the code.
/// </summary>
internal static class SamplerRate
{
    public static void Report(string path)
    {
        Threads.Limit = 1;
        var data = Table.Read(path);
        (string Name, BayesianOptions Options)[] priors = [("default", new()), ("authors'", new() { ThresholdSd = 1, SlopeSdMax = 20 })];
        var rows = new List<string[]>();
        foreach (var (name, options) in priors)
        {
            for (var seed = 1; seed <= 3; seed++)
            {
                var clock = Stopwatch.StartNew();
                var posterior = BayesianModel.Sample(data, new("y ~ ."), options with { Seed = seed });
                var seconds = clock.Elapsed.TotalSeconds;
                double bulk = posterior.Slopes.Min(slope => slope.BulkEss), tail = posterior.Slopes.Min(slope => slope.TailEss);
                rows.Add([name, Text.Number(seed), Text.Number(seconds, "F2"), .. new[] { bulk, bulk / seconds, tail / seconds }
                    .Select(value => Text.Number(value, "N0"))]);
            }
        }
        Console.Write(TextTable.Write(["Priors", "Seed", "Seconds", "Worst bulk ESS", "Bulk ESS/s", "Tail ESS/s"], rows));
    }
}
