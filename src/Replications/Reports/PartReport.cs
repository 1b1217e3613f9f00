using static Cutpoint.Replications.Markdown;

namespace Cutpoint.Replications;

/// <summary>The report of one part of a study. It holds nothing that changes from run to run.</summary>
internal static class PartReport
{
    public static Markdown Of(PartResult result, string? navigation = null)
    {
        var page = new Markdown().Heading(result.Part.Title, 1).Paragraph(Escape(result.Part.Citation ?? "")).Paragraph(navigation ?? "");
        Outcome(page, result);
        DataAndModels(page, result);
        page.Heading("Printed and computed values");
        page.Paragraph("Computed values have one more digit than printed ones. "
            + "Those in *italics* are close, and those in **bold** differ.");
        foreach (var table in result.Values.GroupBy(value => value.Table))
        {
            page.Heading(table.Key == "" ? "Values" : table.Key, 3);
            page.Paragraph(Escape(result.Part.File.Captions.GetValueOrDefault(table.Key, "")));
            ValueTables.Write(page, [.. table]);
        }
        page.Append(result.Run.Report);
        Differences(page, result);
        var study = result.Part.Folder.IsBundled ? result.Part.Id : result.Part.Folder.Location;
        return page.Heading("To run this again").CodeBlock($"cutpoint replicate {ShellWord(study)}{(result.Run.Full ? " --full" : "")}");
    }

    public static string ShellWord(string text) => text.All(c => char.IsLetterOrDigit(c) || "/._-".Contains(c))
        ? text
        : $"'{Text.Printable(text).Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static void Outcome(Markdown page, PartResult result)
    {
        var tally = Tally.Of(result.Values);
        var what = result.Values.Any(value => value.Row.Number is null) ? "printed values and claims" : "printed values";
        var conclusion = result.Run.Conclusion ?? (tally.Explained + tally.Differs > 0 ? "The last sections say what differs and why."
            : tally.Unavailable > 0 ? "What is unavailable was not checked." : "The published results hold up.");
        page.Paragraph($"**Of {Text.Number(tally.Total(), "N0")} {what}, {tally}.** {conclusion}");
        page.Table(Tally.Header, [tally.Cells()]);
        if (result.Values.Count(value => !value.IsAsRecorded) is > 0 and var surprises)
        {
            page.Paragraph($"**{Text.Count(surprises, "value")} did not come out as the study records.**");
        }
    }

    private static void DataAndModels(Markdown page, PartResult result)
    {
        var run = result.Run;
        page.Heading("Data and models").Paragraph(Escape(run.Part.File.About ?? "")).Append(run.Method);
        page.Bullets(run.Sources.Used.Select(file => $"{Code(file.Name)}: {Text.Count(file.Table.RowCount, "row")}, {file.Origin}."
                + (run.Part.External.FirstOrDefault(external => external.Name == file.Name) is { } known ? " " + Escape(known.Source) : ""))
            .Concat(run.Sources.Missing.Select(file => $"{Code(file.Name)} is **not installed**, so its values are unavailable. "
                + $"{Escape(file.Source)} Then give its folder with `--data` or `CUTPOINT_DATA`.")));

        var fits = run.Rows.Select(row => row.Fit).Distinct().Where(run.Part.Fits.ContainsKey).Select(name => run.Part.Fits[name]).ToList();
        if (fits.Count > 0)
        {
            static string Options(FitDescription fit) => fit.Describe(key => key is not ("data" or "formula"));
            page.Table(["Fit", "Data", "Formula", "Options"],
                fits.GroupBy(fit => (fit.Data, fit.Formula, Options: Options(fit))).Select(same => new[]
                {
                    string.Join("; ", same.Select(fit => fit.Name)), same.Key.Data ?? "none", same.Key.Formula ?? "", same.Key.Options,
                }));
            page.Bullets(result.Notices.Select(notice => $"**{Escape(notice.Fit)}**: {Escape(notice.Message)}"));
        }
    }

    private static void Differences(Markdown page, PartResult result)
    {
        List<string> items = [];
        foreach (var fit in result.Values.GroupBy(value => value.Fit))
        {
            var remarked = fit.Where(value => !value.Verdict.IsAgreement() || !value.IsAsRecorded || value.Row.Note != "").ToList();
            string[] hints = [.. result.Hints.Where(hint => hint.Fit == fit.Key).Select(hint => hint.Message).Distinct()];
            if (remarked.Count + hints.Length > 0)
            {
                var tables = string.Join(", ", (remarked.Count > 0 ? remarked : [.. fit]).Select(value => value.Table).Distinct());
                string?[] remarks = [.. remarked.Select(value => value.Reason), .. hints, .. remarked.Select(value => value.Row.Note)];
                items.Add($"**{Escape(fit.Key == "" ? "Values" : fit.Key)}** ({Escape(tables)}): {Tally.Of(fit)}."
                    + string.Concat(remarks.Where(text => !string.IsNullOrEmpty(text)).Distinct().Select(text => "\n  - " + Escape(text!)))
                    + string.Concat(fit.Where(v => !v.IsAsRecorded).Select(v => $"\n  - **Not as recorded:** {Escape(v.ToString())}.")));
            }
        }
        if (items.Count > 0)
        {
            page.Heading("What differs, and why").Bullets(items);
        }
    }
}
