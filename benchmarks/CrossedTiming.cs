using System.Diagnostics;
using Cutpoint.Mixed;

namespace Cutpoint.Benchmarks;

/// <summary>
/// Cutpoint's side of peers/mixed.R, with the same arguments and the same JSON line. As there, the seconds leave out starting,
/// reading and compiling: they are the median of some fits after a first one, unless that is long enough to drown the compiler.
/// </summary>
internal static class CrossedTiming
{
    private const int Repeats = 5;
    private const double LongSeconds = 3;

    public static void Report(string model, string path, string[] columns)
    {
        var (y, a, b) = columns is [var response, var first, var second] ? (response, first, second) : ("y", "a", "b");
        var specification = new ModelSpecification($"{y} ~ {(model == "7" ? $"factor({a})" : $"(1 | {a})")} + (1 | {b})");
        var table = Table.Read(path);
        var warmUp = new Clock();
        var fit = warmUp.Fit(table, specification);
        var megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1048576.0;
        var clocks = warmUp.Whole[0] > LongSeconds
            ? [warmUp]
            : Enumerable.Range(0, warmUp.Whole[0] > 1 ? 1 : Repeats).Select(_ => new Clock()).ToArray();
        foreach (var clock in clocks.Except([warmUp]))
        {
            clock.Fit(table, specification);
        }
        var median = clocks.OrderBy(clock => clock.Whole[0]).ElementAt(clocks.Length / 2);

        var thresholds = fit.Coefficients.Take(fit.Levels.Count - 1).ToList();
        Console.WriteLine(Json.Document(json =>
        {
            json.WriteString("peer", "cutpoint");
            json.Number("seconds", median.Whole[0]);
            json.Number("megabytes", megabytes);
            json.Numbers("withoutHessian", median.BeforeErrors);
            json.Numbers("withHessian", median.Whole);
            json.Number("logLikelihood", fit.LogLikelihood);
            json.Numbers("thresholds", thresholds.Select(threshold => threshold.Estimate));
            json.Numbers("thresholdErrors", thresholds.Select(threshold => threshold.StandardError));
            json.WriteStartObject("sd");
            foreach (var effect in fit.RandomEffects)
            {
                json.Number(effect.Group == a ? "a" : "b", effect.StandardDeviation);
            }
            json.WriteEndObject();
        }).ReplaceLineEndings(""));
    }

    /// <summary>Elapsed and CPU seconds. Every fit has standard errors, so the time without them is read off its progress.</summary>
    private sealed class Clock : IProgress<WorkProgress>
    {
        private long began;
        private TimeSpan cpu;

        public double[] BeforeErrors { get; private set; } = [];

        public double[] Whole { get; private set; } = [];

        private double[] Now => [Stopwatch.GetElapsedTime(began).TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds];

        public MixedFit Fit(Table table, ModelSpecification specification)
        {
            (began, cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
            var fit = MixedModel.Fit(table, specification, this);
            Whole = Now;
            return fit.Converged ? fit : throw new InvalidOperationException("The fit did not converge, so its time means nothing.");
        }

        public void Report(WorkProgress value) => BeforeErrors = value is { Stage: MixedSearch.ErrorStage, Done: 0 } ? Now : BeforeErrors;
    }
}
