using System.CommandLine;
using System.Diagnostics;
using Cutpoint.Replications;
using Cutpoint.Series;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint series</c>.</summary>
internal static class SeriesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("series", """
            Fits a patient's correlated ratings over time, by the method of Knafl and Meghani (2022).
            Example: cutpoint series pain.csv "pain ~ day" --time day --probabilities censored-poisson --adaptive
            """);
        var (data, model) = (new DataOptions(command), new SeriesOptions(command));
        var fitted = new Option<string>("--fitted")
        {
            HelpName = "FILE.csv",
            Description = "Write each time's fitted mean, dispersion, probabilities and P(Y >= k).",
        };
        var plot = new Option<string>("--plot") { HelpName = "FILE.svg", Description = "Draw those over time." };
        var asJson = CommonOptions.Json();
        Array.ForEach<Option>([fitted, plot, asJson], command.Options.Add);
        return command.Does((parsed, cancellation) =>
        {
            var specification = model.Bind(parsed);
            parsed.RequireNewFile(fitted, data.Path(parsed));
            parsed.RequireNewFile(plot, data.Path(parsed), parsed.GetValue(fitted));
            var started = Stopwatch.GetTimestamp();
            var table = terminal.WithProgress(progress => data.Read(parsed, specification.NeededColumns(), progress, cancellation));
            var read = Stopwatch.GetTimestamp();
            var fit = terminal.WithProgress(progress => SeriesModel.Fit(table, specification, progress, cancellation));
            var (reading, fitting) = (Stopwatch.GetElapsedTime(started, read), Stopwatch.GetElapsedTime(read));

            terminal.Out.Write(!parsed.GetValue(asJson) ? fit.Summary() : Json.Document(json =>
            {
                fit.WriteJson(json);
                FitCommand.WriteSeconds(json, reading, fitting);
            }) + "\n");
            if (parsed.GetValue(fitted) is { } csv)
            {
                AtomicFile.WriteText(csv, fit.Fitted().WriteCsv);
            }
            if (parsed.GetValue(plot) is { } svg)
            {
                AtomicFile.WriteText(svg, fit.ToSvg());
            }
            return fit.Converged ? ExitCode.Done : ExitCode.NoTrustworthyMaximum;
        });
    }
}
