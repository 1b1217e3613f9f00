using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Cutpoint.Replications;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint fit</c>, and <c>cutpoint step</c>, which chooses the terms first and reports its fit in the same way.</summary>
internal static class FitCommand
{
    /// <summary>Makes the fit to report, and whatever is printed before it.</summary>
    public delegate (FittedModel Fit, Section? Preface) Work(
        ParseResult parsed, Table table, ModelSpecification specification, IProgress<WorkProgress> progress,
        CancellationToken cancellation);

    public static Command Create(Terminal terminal) => LassoCommandOptions.DefineFit(terminal, new Command("fit", """
        Fits an ordinal or categorical regression by maximum likelihood.
        Example: cutpoint fit wine.csv "rating ~ temp + contact" --link probit --tests lr --save wine.json
        """));

    /// <summary>Makes a command read data, fit a model with the named options (by default a regression's), and report it.</summary>
    public static Command Define(Terminal terminal, Command command, params string[] modelOptions) => Define(
        terminal, command, modelOptions, (_, table, model, progress, cancellation) =>
            (Model.Fit(table, model, progress, cancellation), null));

    /// <summary>As the other overload, with another way to come by the fit, and any option that may name a column for it.</summary>
    public static Command Define(Terminal terminal, Command command, string[] modelOptions, Work work, Option<string>? column = null)
    {
        var hasCuts = modelOptions.Length == 0 || modelOptions.Contains("thresholds");
        var (data, model) = (new DataOptions(command), new ModelOptions(command, modelOptions));
        var inference = new InferenceOptions(command, hasCuts);
        var (save, modes, asJson) = (CommonOptions.Save(), GroupOptions.Modes(), CommonOptions.Json());
        var plot = new Option<string>("--plot")
        {
            HelpName = "FILE.svg",
            Description = "Draw the fitted probabilities against each column.",
        };
        plot.Hidden = !hasCuts;
        var influence = new Option<string>("--influence")
        {
            HelpName = "FILE.csv",
            Description = "Write each row's pull on each estimate.",
        };
        Array.ForEach<Option>([save, plot, modes, influence, asJson], command.Options.Add);
        return command.Does((parsed, cancellation) =>
        {
            var specification = model.Bind(parsed);
            inference.Check(parsed, plot);
            parsed.RequireNewFile(save, data.Path(parsed));
            parsed.RequireNewFile(plot, data.Path(parsed), parsed.GetValue(save));
            parsed.RequireNewFile(modes, data.Path(parsed), parsed.GetValue(save), parsed.GetValue(plot));
            GroupOptions.Check(specification, parsed.Has(modes));
            parsed.RequireNewFile(influence, data.Path(parsed), parsed.GetValue(save), parsed.GetValue(plot), parsed.GetValue(modes));
            var clock = Stopwatch.StartNew();
            var columns = inference.Errors.Columns(parsed, specification.NeededColumns());
            columns = columns is not null && column is not null && parsed.GetValue(column) is { } name ? [.. columns, name] : columns;
            var table = terminal.WithProgress(progress => data.Read(parsed, columns, progress, cancellation));
            var reading = clock.Elapsed;
            var (fit, preface) = terminal.WithProgress(progress => work(parsed, table, specification, progress, cancellation));
            var fitting = clock.Elapsed - reading;

            var pulls = parsed.Has(influence) ? fit.Influence(cancellation) : null;
            fit = inference.Errors.Apply(parsed, fit, cancellation);
            var sections = terminal.WithProgress(progress => inference.Compute(parsed, fit, progress, cancellation));
            var picture = parsed.Has(plot) ? ProbabilityPlot.ToSvg(fit, parsed.GetValue(inference.Level) ?? Confidence.Usual) : null;
            terminal.Out.Write(!parsed.GetValue(asJson)
                ? preface?.Text + fit.Summary() + string.Concat(sections.Select(section => section.Text))
                : Json.Document(json =>
                {
                    fit.WriteJson(json);
                    preface?.WriteJson(json);
                    sections.ForEach(section => section.WriteJson(json));
                    WriteSeconds(json, reading, fitting);
                }) + "\n");
            if (parsed.GetValue(save) is { } path)
            {
                fit.ToPredictor().Save(path);
            }
            if (parsed.GetValue(modes) is { } modesPath)
            {
                GroupOptions.WriteModes(fit, modesPath);
            }
            if (picture is not null)
            {
                AtomicFile.WriteText(parsed.GetRequiredValue(plot), picture);
            }
            if (pulls is not null)
            {
                AtomicFile.WriteText(parsed.GetRequiredValue(influence), pulls.WriteCsv);
            }
            return fit.Converged ? ExitCode.Done : ExitCode.NoTrustworthyMaximum;
        });
    }

    public static void WriteSeconds(Utf8JsonWriter json, TimeSpan reading, TimeSpan fitting)
    {
        json.WriteStartObject("seconds");
        json.Number("read", reading.TotalSeconds);
        json.Number("fit", fitting.TotalSeconds);
        json.WriteEndObject();
    }
}
