namespace Cutpoint.Replications;

/// <summary>A folder of reports: a page for each study, figures/, the scoreboard README.md, and baseline.json.</summary>
/// <param name="path">The folder, which need not exist yet.</param>
public sealed class ReportFolder(string path)
{
    private string BaselinePath => Path.Combine(path, "baseline.json");

    /// <summary>Writes these studies' reports and their share of the scoreboard and the baseline. Other studies keep theirs.</summary>
    /// <returns>The paths of the pages.</returns>
    public IReadOnlyList<string> Write(params IReadOnlyList<StudyResult> results)
    {
        // Everything is drawn before anything is written, so that a failure leaves the folder as it was.
        var baseline = (Baseline.Read(BaselinePath) ?? Baseline.Empty).With(results.SelectMany(result => result.Parts));
        var pages = results.SelectMany(result => result.Parts, (result, part) =>
            (Path: Path.Combine(path, IndexReport.FileName(part.Part.Id)), Page: PartReport.Of(part, Navigation(result.Study, part.Part))))
                .ToList();
        List<(string Path, string Text)> files =
        [
            .. pages.SelectMany(page => page.Page.Figures).Select(figure => (Path.Combine(path, figure.Key), figure.Value.ToSvg())),
            .. pages.Select(page => (page.Path, page.Page.ToString())),
            (BaselinePath, baseline.ToJson()),
            (IndexPath(), IndexReport.Of(baseline).ToString()),
        ];
        AtomicFile.WriteTogether(files);
        return [.. pages.Select(page => page.Path)];
    }

    /// <summary>Compares these studies' computed values with the folder's baseline. Nothing is written.</summary>
    /// <exception cref="InputException">The folder has no baseline.</exception>
    public Drift Check(params IReadOnlyList<StudyResult> results) => Drift.Of(ReadBaseline(), results.SelectMany(result => result.Parts));

    internal Baseline ReadBaseline() => Baseline.Read(BaselinePath) ?? throw new InputException(
        $"There is no {Text.Quote(BaselinePath)} to check against. Run once without --check to write it, or give its folder with --out.");

    /// <summary>README.md, unless the folder has a README of the user's own.</summary>
    private string IndexPath()
    {
        var folder = new StudyFolder(path, isBundled: false);
        var isTaken = folder.Has("README.md") && !folder.ReadText("README.md").Contains(IndexReport.Mark, StringComparison.Ordinal);
        return folder.PathOf(isTaken ? "README.cutpoint.md" : "README.md");
    }

    private static string? Navigation(Study study, StudyPart part) => study.PartNames.Count == 1 ? null
        : "This study has several parts: " + string.Join(", ", study.PartNames.Select(name =>
        {
            var label = name == "" ? "main" : Markdown.Escape(name);
            return name == part.Name
                ? $"**{label}**" : $"[{label}]({IndexReport.Link(name == "" ? part.StudyId : $"{part.StudyId}/{name}")})";
        })) + ". The counts below are this part's.";
}
