namespace Cutpoint.Replications;

/// <summary>The scoreboard, README.md. It is made from the baseline, so that running one study keeps the others' lines.</summary>
internal static class IndexReport
{
    /// <summary>The last line of the page, by which it is told from a README that someone wrote.</summary>
    public const string Mark = "<!-- Written by cutpoint replicate. -->";

    public static Markdown Of(Baseline baseline)
    {
        var total = Tally.Sum(baseline.Parts.Values.Select(part => part.Counts));
        var page = new Markdown().Heading("Replication reports", 1);
        page.Paragraph($"**Of {Text.Number(total.Total(), "N0")} published values and claims, {total}.**");
        page.MarkdownTable(["Report", .. Tally.Header], baseline.Parts
            .Select(part => part.Value.Counts.Cells().Prepend($"[{LinkText(part.Value.Title)}]({Link(part.Key)})"))
            .Append(total.Cells().Prepend("All")));
        page.Table(["Verdict", "Meaning"],
        [
            ["agrees", "The computed value rounds to the printed one, or a claim holds. Simulations: within two Monte Carlo errors."],
            ["close", "It is off by at most one unit in the last printed place. Simulations: see the report's Monte Carlo errors."],
            ["explained", "It differs, and a computation in the report shows why."],
            ["differs", "Anything else."],
            ["unavailable", "The data are not public or not installed. This never counts as agreement."],
        ]);
        return page.Paragraph("[baseline.json](baseline.json) holds the computed values in full, for `cutpoint replicate --check`.")
            .Paragraph(Mark);
    }

    /// <summary>A report's file. A study named "readme" must not take the index's place.</summary>
    public static string FileName(string partId) =>
        StudyPart.PageName(partId) + (partId.Equals("readme", StringComparison.OrdinalIgnoreCase) ? "-study.md" : ".md");

    public static string Link(string partId) => Uri.EscapeDataString(FileName(partId));

    private static string LinkText(string text) => Markdown.Escape(text.Replace('[', '(').Replace(']', ')'));
}
