using System.Diagnostics;

namespace Cutpoint.Benchmarks;

/// <summary>
/// Cutpoint's side of peers/fixed.R, with the same JSON line. As there, the seconds cover the fit and its standard errors, and
/// leave out starting and reading. They are the median of the fits after the first, whose time includes compiling.
/// </summary>
internal static class FitTiming
{
    private const int Repeats = 9;

    /// <summary>Times a formula with options given as on the command line.</summary>
    public static void Report(string path, string formula, string[] options)
    {
        var specification = options.Chunk(2).Aggregate(
            new ModelSpecification(formula), (model, o) => model.WithOption(o[0].TrimStart('-'), o[1]));
        var table = Table.Read(path);
        (double Seconds, double LogLikelihood) Fit()
        {
            var began = Stopwatch.GetTimestamp();
            var fit = Model.Fit(table, specification);
            return fit.Converged
                ? (Stopwatch.GetElapsedTime(began).TotalSeconds, fit.LogLikelihood)
                : throw new InvalidOperationException("The fit did not converge, so its time means nothing.");
        }

        var first = Fit();
        var median = Enumerable.Range(0, Repeats).Select(_ => Fit().Seconds).Order().ElementAt(Repeats / 2);
        Console.WriteLine(Json.Document(json =>
        {
            json.WriteString("peer", "cutpoint");
            json.Number("seconds", median);
            json.Number("firstSeconds", first.Seconds);
            json.Number("logLikelihood", first.LogLikelihood);
        }).ReplaceLineEndings(""));
    }
}
