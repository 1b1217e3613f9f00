using System.CommandLine;
using System.Diagnostics;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint fit</c>.</summary>
internal static class FitCommand
{
    public static Command Create(Terminal terminal) => Define(terminal, new Command("fit", """
        Fits an ordinal or categorical regression by maximum likelihood.
        Example: cutpoint fit wine.csv "rating ~ temp + contact" --link probit
        """));

    /// <summary>Makes a command read data, fit a model with the named options (by default a regression's), and print it.</summary>
    public static Command Define(Terminal terminal, Command command, params string[] modelOptions)
    {
        var (data, model) = (new DataOptions(command), new ModelOptions(command, modelOptions));
        var (save, asJson) = (CommonOptions.Save(), CommonOptions.Json());
        command.Options.Add(save);
        command.Options.Add(asJson);
        return command.Does((parsed, cancellation) =>
        {
            var specification = model.Bind(parsed);
            parsed.RequireNewFile(save, data.Path(parsed));
            var clock = Stopwatch.StartNew();
            var table = terminal.WithProgress(progress => data.Read(parsed, specification.NeededColumns(), progress, cancellation));
            var reading = clock.Elapsed;
            var fit = terminal.WithProgress(progress => Model.Fit(table, specification, progress, cancellation));
            var fitting = clock.Elapsed - reading;

            terminal.Out.Write(!parsed.GetValue(asJson) ? fit.Summary() : Json.Document(json =>
            {
                fit.WriteJson(json);
                json.WriteStartObject("seconds");
                json.Number("read", reading.TotalSeconds);
                json.Number("fit", fitting.TotalSeconds);
                json.WriteEndObject();
            }) + "\n");
            if (parsed.GetValue(save) is { } path)
            {
                fit.ToPredictor().Save(path);
            }
            return fit.Converged ? ExitCode.Done : ExitCode.NoTrustworthyMaximum;
        });
    }
}
