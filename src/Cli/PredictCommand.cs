using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint predict</c>: probabilities, simulated responses or residuals from a saved model of any kind.</summary>
internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("MODEL") { Description = "A model that --save wrote." };
        var confidence = CommonOptions.Confidence();
        var noIntervals = new Option<bool>("--no-intervals") { Description = "Leave out the confidence intervals." };
        var keep = new Option<string>("--keep")
        {
            HelpName = "COLUMNS",
            Description = "Columns of the data to copy to the result, or * for all.",
        };
        var simulate = new Option<int?>("--simulate") { HelpName = "N", Description = "Draw N sets of responses instead." };
        var residuals =
            new Option<bool>("--residuals") { Description = "Give randomised quantile residuals instead. DATA needs the response." };
        var seed = new Option<long?>("--seed") { HelpName = "N", Description = "For --simulate and --residuals. [default: 1]" };
        var output = new Option<string>("--out") { HelpName = "FILE", Description = "The file to write. [default: standard output]" };
        var groups = GroupOptions.Groups();
        var asJson = CommonOptions.Json();
        var command = new Command("predict", """
            Gives each row's probabilities, their intervals and the likeliest category from a saved model, as CSV.
            Example: cutpoint predict wine.json wine.csv --keep temp,contact
            """) { file, groups, confidence, noIntervals, keep, simulate, residuals, seed, output, asJson };
        var data = new DataOptions(command);

        return command.Does((parsed, cancellation) =>
        {
            parsed.AtMostOne(simulate, residuals, confidence, noIntervals);
            parsed.Requires(seed, simulate, residuals);
            parsed.RequireNewFile(output, parsed.GetRequiredValue(file), data.Path(parsed));
            var predictor = Model.Load(parsed.GetRequiredValue(file)).For(parsed.GetValue(groups));
            var kept = parsed.GetValue(keep) is { } list ? ModelOption.SplitList(list) : null;
            var draws = parsed.Has(simulate) || parsed.Has(residuals);
            var readsAll = draws || kept is ["*"] || predictor.Columns.Count == 0;
            // What is only copied stays text, so that an ID such as 007 comes out as it went in.
            HashSet<string?> used = [.. predictor.Columns, .. predictor.Response?.Expression.Columns ?? [], predictor.Weights];
            var reading = new ReadOptions
            {
                Columns = readsAll ? null : [.. predictor.Columns, .. kept ?? []],
                AlsoAsText = name => !used.Contains(name) && kept is not null && (kept is ["*"] || kept.Contains(name)),
            };
            var table = terminal.WithProgress(progress => data.ReadWith(parsed, reading, progress, cancellation));
            kept = kept is ["*"] ? [.. table.Columns.Select(column => column.Name)] : kept;

            double? level = draws || parsed.Has(noIntervals) ? null : parsed.GetValue(confidence) ?? Confidence.Usual;
            var prediction = terminal.WithProgress(progress => predictor.Predict(table, level, progress, cancellation));
            var drawn = parsed.GetValue(simulate) is { } replicates
                ? prediction.Simulate(replicates, parsed.GetValue(seed) ?? 1, kept, cancellation)
                : draws ? prediction.QuantileResiduals(parsed.GetValue(seed) ?? 1, kept)
                : null;
            Action<TextWriter> write = parsed.GetValue(asJson)
                ? writer => writer.Write((drawn is null ? prediction.ToJson(kept ?? []) : Rows(drawn, prediction.Notices)) + "\n")
                : (drawn ?? prediction.ToTable(kept ?? [])).WriteCsv;
            if (parsed.GetValue(output) is { } path)
            {
                AtomicFile.WriteText(path, write);
            }
            else
            {
                write(terminal.Out);
            }
            terminal.Error.Write(parsed.GetValue(asJson) ? "" : FitSummary.Notices(prediction.Notices));
            return ExitCode.Done;
        });
    }

    private static string Rows(Table table, IEnumerable<Notice> notices) => Json.Document(json =>
    {
        json.Objects("rows", Enumerable.Range(0, table.RowCount), row => json.Cells(table, row));
        json.Warnings(notices);
    });
}
