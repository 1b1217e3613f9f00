using System.CommandLine;
using Cutpoint.Replications;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint replicate</c>.</summary>
internal static class ReplicateCommand
{
    public static Command Create(Terminal terminal)
    {
        var studies = new Argument<string[]>("STUDY")
        {
            Description = $"A study's folder, or a bundled study ({string.Join(", ", Study.BundledIds)}) or its ID/PART. "
                + "Default: all bundled.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The folder of reports. Default: reports, inside the study's folder for a study of your own.",
            HelpName = "DIR",
        };
        var check = new Option<bool>("--check") { Description = "Write nothing; compare the computed values with baseline.json." };
        var full = new Option<bool>("--full") { Description = "Simulate at the papers' own sizes, which is slow, and use DIR/full." };
        var data = new Option<string>("--data") { Description = "The folder of external data. Default: CUTPOINT_DATA.", HelpName = "DIR" };
        var json = CommonOptions.Json();
        var command = new Command("replicate", """
            Refit published models, compare every printed number and write reports.
            Example: cutpoint replicate boersch-supan-2020
            """) { studies, output, check, full, data, json };

        return command.Does((parsed, cancellation) =>
        {
            var options = Options(parsed.GetValue(full), parsed.GetValue(data));
            var loaded = Load(parsed.GetValue(studies) ?? []);
            string FolderOf(Study study) => Path.Combine(
                parsed.GetValue(output) ?? (study.Folder.IsBundled ? "reports" : Path.Combine(study.Folder.Location, "reports")),
                options.Full ? "full" : "");
            if (parsed.GetValue(check))
            {
                loaded.ForEach(study => new ReportFolder(FolderOf(study)).ReadBaseline()); // Fail before the long work.
            }

            var results = terminal.WithProgress(progress => loaded.ConvertAll(study => study.Run(options, progress, cancellation)));
            cancellation.ThrowIfCancellationRequested();
            var folders = results.GroupBy(result => FolderOf(result.Study))
                .Select(same => (Folder: new ReportFolder(same.Key), Results: same.ToList()));
            var drift = parsed.GetValue(check) ? Together([.. folders.Select(each => each.Folder.Check(each.Results))]) : null;
            string[] pages = drift is null ? [.. folders.SelectMany(each => each.Folder.Write(each.Results))] : [];
            if (parsed.GetValue(json))
            {
                terminal.Out.WriteLine(ReplicationJson.Of(results, drift));
            }
            else
            {
                ReplicateSummary.Write(terminal.Out, results, drift, pages);
            }
            return results.All(result => result.IsAsRecorded) && drift?.IsWithinTolerance != false ? ExitCode.Done : ExitCode.NotAsRecorded;
        });
    }

    private static ReplicationOptions Options(bool full, string? data) =>
        data is null ? new() { Full = full }
        : Directory.Exists(data) ? new() { Full = full, DataFolder = data }
        : throw new InputException($"There is no folder {Text.Quote(data)}. Give --data the folder that holds the data files.");

    private static List<Study> Load(string[] names)
    {
        if (names.FirstOrDefault(name => name.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            throw new InputException($"There is no option {Text.Quote(option)}. Run 'cutpoint replicate --help' for the options.");
        }
        List<Study> studies = [.. (names.Length == 0 ? Study.BundledIds : names.Distinct()).Select(Study.Load)];
        return studies.SelectMany(study => study.Parts).CountBy(part => part.Id).FirstOrDefault(id => id.Value > 1).Key is { } repeated
            ? throw new InputException($"Two of these studies are named {Text.Quote(repeated)}. "
                + "Run them apart, or give one another \"id\".")
            : studies;
    }

    private static Drift Together(Drift[] drifts) =>
        new(drifts.Sum(drift => drift.Compared), drifts.Sum(drift => drift.PassedOver), [.. drifts.SelectMany(drift => drift.Moved)]);
}
