namespace Cutpoint;

/// <summary>Finds levels such as "Warm" and "warm", which are usually one level typed twice but are never merged unasked.</summary>
internal static class LevelSpelling
{
    /// <summary>The given notices, and one more for each column that has such levels in its rows.</summary>
    public static IReadOnlyList<Notice> Check(Table table, IReadOnlyList<Notice> notices)
    {
        foreach (var column in table.Columns)
        {
            if (column is TextColumn text && new HashSet<string>(text.Labels, StringComparer.OrdinalIgnoreCase).Count < text.Labels.Length
                && Describe(text, table) is { } notice)
            {
                notices = [.. notices, notice];
            }
        }
        return notices;
    }

    private static Notice? Describe(TextColumn text, Table table)
    {
        var rows = new int[text.Labels.Length];
        foreach (var code in text.Codes.Where(code => code >= 0))
        {
            rows[code]++;
        }
        var clashes = Enumerable.Range(0, rows.Length).Where(code => rows[code] > 0)
            .GroupBy(code => text.Labels[code], StringComparer.OrdinalIgnoreCase).Where(codes => codes.Count() > 1).ToList();
        if (clashes.Count == 0)
        {
            return null;
        }
        var rarest = clashes[0].MinBy(code => rows[code]);
        var labels = Text.List(clashes.SelectMany(codes => codes).Select(code => text.Labels[code]));
        return new Notice(NoticeCodes.LevelsDifferByCase,
            $"Column {Text.Quote(text.Name)} has levels that differ only by case, and they count as different levels: {labels}. "
            + $"If they are the same, correct the data, starting with {Text.Quote(text.Labels[rarest])} at "
            + $"{table.Locate(Array.IndexOf(text.Codes, rarest))}.");
    }
}
