namespace Cutpoint.Replications;

/// <summary>Lays out one printed table beside the computed values, in the shape that is nearest to how papers print it.</summary>
internal static class ValueTables
{
    public static void Write(Markdown page, IReadOnlyList<ComparedValue> values)
    {
        var numbers = values.Where(value => value.Row.Number is not null).ToList();
        var fits = numbers.Where(value => value.Term != "").GroupBy(value => value.Fit).ToList();
        var grids = fits.Where(fit => IsGrid([.. fit], value => value.Quantity, value => value.Term, widest: 5)).ToList();
        var listed = numbers.Except(grids.SelectMany(fit => fit)).ToList();
        foreach (var fit in grids)
        {
            page.Paragraph(fits.Count > 1 ? $"Fit: {Markdown.Escape(fit.Key)}" : "");
            TermsByQuantities(page, [.. fit]);
        }
        if (listed.DistinctBy(value => value.Quantity).Count() == 1 && IsGrid(listed, value => value.Term, value => value.Fit, widest: 8))
        {
            FitsByTerms(page, listed);
        }
        else if (listed.Count > 0)
        {
            List(page, listed);
        }
        if (values.Where(value => value.Row.Number is null).ToList() is [_, ..] claims)
        {
            page.MarkdownTable(["Claim", "Computed", "Verdict"],
                claims.Select(claim => new[] { Markdown.Escape(claim.Printed), Markdown.Escape(claim.Shown), Styled(claim.Verdict) }));
        }
    }

    /// <summary>Whether the values fill most of a grid of at least two by two, one to a cell.</summary>
    private static bool IsGrid(List<ComparedValue> values, Func<ComparedValue, string> column, Func<ComparedValue, string> row, int widest)
    {
        var (columns, rows) = (values.DistinctBy(column).Count(), values.DistinctBy(row).Count());
        return columns >= 2 && columns <= widest && rows >= 2 && 2 * values.Count > columns * rows
            && values.DistinctBy(value => (column(value), row(value))).Count() == values.Count;
    }

    private static void TermsByQuantities(Markdown page, List<ComparedValue> values)
    {
        string[] quantities = [.. values.Select(value => value.Quantity).Distinct()];
        page.MarkdownTable(
            ["Term", .. quantities.SelectMany(quantity => new[] { $"Printed {Markdown.Escape(Quantities.Label(quantity))}", "Computed" }),
                "Verdict"],
            values.GroupBy(value => value.Term)
                .Select(term => quantities.Select(quantity => term.FirstOrDefault(v => v.Quantity == quantity))
                .SelectMany(value => new[] { Markdown.Escape(value?.Printed ?? ""), Marked(value) })
                .Prepend(Markdown.Escape(term.Key)).Append(Summary(term))));
    }

    private static void FitsByTerms(Markdown page, List<ComparedValue> values)
    {
        string[] terms = [.. values.Select(value => value.Term).Distinct()];
        IEnumerable<string[]> Pair(IGrouping<string, ComparedValue> fit)
        {
            var cells = terms.Select(term => fit.FirstOrDefault(value => value.Term == term)).ToList();
            yield return [Markdown.Escape(fit.Key), "printed", .. cells.Select(value => Markdown.Escape(value?.Printed ?? "")), ""];
            yield return ["", "computed", .. cells.Select(Marked), Summary(fit)];
        }
        page.MarkdownTable(["Fit", Markdown.Escape(Quantities.Label(values[0].Quantity)), .. terms.Select(Markdown.Escape), "Verdict"],
            values.GroupBy(value => value.Fit).SelectMany(Pair));
    }

    private static void List(Markdown page, List<ComparedValue> values)
    {
        (string Name, Func<ComparedValue, string> Cell)[] all =
        [
            ("Fit", value => value.Fit), ("Quantity", value => Quantities.Label(value.Quantity)), ("Term", value => value.Term),
            ("Printed", value => value.Printed), ("Computed", value => value.Shown),
        ];
        var columns = all.Where(column => values.Any(value => column.Cell(value) != "")).ToList();
        page.MarkdownTable([.. columns.Select(column => column.Name), "Verdict"],
            values.Select(value => columns.Select(column => Markdown.Escape(column.Cell(value))).Append(Styled(value.Verdict))));
    }

    private static string Marked(ComparedValue? value) => Markdown.Escape(value?.Shown ?? "") is { Length: > 0 } shown
        ? value!.Verdict switch { Verdict.Agrees => shown, Verdict.Close => $"*{shown}*", _ => $"**{shown}**" }
        : "";

    private static string Styled(Verdict verdict) => verdict switch
    {
        Verdict.Close => "*close*",
        Verdict.Explained or Verdict.Differs => $"**{verdict.Name()}**",
        _ => verdict.Name(),
    };

    private static string Summary(IEnumerable<ComparedValue> values)
    {
        var counts = values.CountBy(value => value.Verdict).OrderBy(count => count.Key).ToList();
        return counts.Count == 1
            ? Styled(counts[0].Key)
            : string.Join(", ", counts.Where(count => count.Key != Verdict.Agrees).Select(count => $"{count.Value} {Styled(count.Key)}"));
    }
}
