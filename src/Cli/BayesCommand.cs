using System.CommandLine;
using Cutpoint.Bayesian;
using Cutpoint.Replications;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint bayes</c>.</summary>
internal static class BayesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("bayes", """
            Lets each column choose between proportional and non-proportional odds, by reversible-jump MCMC.
            Example: cutpoint bayes wine.csv "rating ~ temp + contact + (1 | judge)" --select
            """);
        var (data, model) = (new DataOptions(command), new ModelOptions(command, "link", "levels", "weights", "nonparallel", "sign"));
        command.Options.First(option => option.Name == "--nonparallel").Description =
            "Fix the terms with a slope for each cut: none, all, or \"a + b\" (default: each column chooses).";
        var sampling = new BayesOptions(command);
        Option<string> Add(string name, string value, string description)
        {
            var option = new Option<string>(name) { HelpName = value, Description = description };
            command.Options.Add(option);
            return option;
        }
        var draws = Add("--save-draws", "FILE.csv", "Write every draw.");
        var plot = Add("--plot", "FILE.svg", "Draw the chains' traces.");
        var fitted = Add("--fitted", "FILE.csv", "Write each row's model-averaged probabilities.");
        var newData = Add("--new-data", "FILE", "The rows for --fitted, in place of DATA's.");
        var by = Add("--by", "COLUMN", "Compare the observed and fitted shares of the levels for each value of a column.");
        var asJson = new Option<bool>("--json") { Description = "Print one JSON document." };
        command.Options.Add(asJson);

        return command.Does((parsed, cancellation) =>
        {
            var (specification, options) = (model.Bind(parsed), sampling.Bind(parsed));
            if (parsed.GetValue(newData) is not null && parsed.GetValue(fitted) is null)
            {
                throw new InputException("--new-data needs a place for its probabilities. Add --fitted FILE.csv.");
            }
            var table = terminal.WithProgress(progress => data.Read(parsed, specification.NeededColumns(), progress, cancellation));
            var rows = parsed.GetValue(newData) is { } source ? Table.Read(source, cancellation: cancellation) : table;
            // A mistyped column should not cost a run.
            var column = parsed.GetValue(by);
            _ = column is null ? null : FittedShare.Groups(table, column);
            var posterior = terminal.WithProgress(progress => BayesianModel.Sample(table, specification, options, progress, cancellation));

            // The results are printed before any file is written, so that a bad path does not lose a long run.
            var shares = column is null ? [] : posterior.FittedShares(column, cancellation);
            terminal.Out.Write(parsed.GetValue(asJson)
                ? Json.Document(json =>
                {
                    PosteriorJson.Write(json, posterior);
                    PosteriorJson.Write(json, shares);
                }) + "\n"
                : posterior.Summary() + (column is null ? "" : PosteriorText.Shares(column, shares)));
            if (parsed.GetValue(draws) is { } drawsPath)
            {
                AtomicFile.WriteText(drawsPath, posterior.DrawTable().WriteCsv);
            }
            if (parsed.GetValue(plot) is { } plotPath)
            {
                AtomicFile.WriteText(plotPath, TracePlot.ToSvg(posterior));
            }
            if (parsed.GetValue(fitted) is { } fittedPath)
            {
                var prediction = terminal.WithProgress(progress => posterior.Predict(rows, progress, cancellation));
                AtomicFile.WriteText(fittedPath, prediction.ToTable().WriteCsv);
                terminal.Error.Write(FitSummary.Notices(prediction.Notices));
            }
            return posterior.HasMixed ? ExitCode.Done : ExitCode.NoTrustworthyMaximum;
        });
    }
}
