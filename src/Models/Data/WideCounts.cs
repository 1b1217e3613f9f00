namespace Cutpoint;

/// <summary>Stacks counts that have a column for each category into a row for each category.</summary>
internal static class WideCounts
{
    public static Table Stack(Table wide, string[] categories, string response, string count)
    {
        if (categories.Length < 2 || categories.Distinct().Count() < categories.Length)
        {
            throw new InputException("Counts need two or more different columns, as in --counts \"Low,Medium,High\".");
        }
        var counts = Array.ConvertAll(categories, name => wide.Numeric(name).Array);
        Column[] others = [.. wide.Columns.Where(column => !categories.Contains(column.Name))];
        if (response.Length == 0 || response == count || others.Any(column => column.Name == response))
        {
            throw new InputException($"The stacked categories cannot be named {Text.Quote(response)}. Choose another with --counts-as.");
        }
        while (count == response || others.Any(column => column.Name == count))
        {
            count += "_";
        }

        var width = categories.Length;
        ReadLimits.RequireMemory((long)wide.RowCount * width, others.Length + 2, "The stacked counts");
        var source = new int[wide.RowCount * width];
        var codes = new int[source.Length];
        var stacked = new double[source.Length];
        for (var i = 0; i < source.Length; i++)
        {
            (source[i], codes[i]) = Math.DivRem(i, width);
            stacked[i] = counts[codes[i]][source[i]];
            if (!(stacked[i] >= 0))
            {
                // Dropping one missing count would quietly treat it as zero, since the row's other counts would stay.
                var found = double.IsNaN(stacked[i]) ? "has none" : $"holds {Text.Number(stacked[i])}";
                throw new InputException($"Column {Text.Quote(categories[codes[i]])} holds counts, but {wide.Locate(source[i])} {found}. "
                    + "Write a count of 0 or more there, or remove the row.");
            }
        }

        var locate = wide.Locate;
        var absent = new Dictionary<string, string>(wide.Absent);
        foreach (var category in categories)
        {
            absent[category] = $"Column {Text.Quote(category)} is now a level of {Text.Quote(response)}. Use that as the response.";
        }
        Column[] added = [new TextColumn(response, codes, categories) { IsOrdered = true }, new NumericColumn(count, stacked)];
        return new Table(others.Select(column => column.Take(source)).Concat(added))
        {
            Notices = wide.Notices,
            Locate = row => locate(row / width),
            Absent = absent,
            Advice = $" The stacked categories are named {Text.Quote(response)}; --counts-as gives them another name.",
            CountColumn = count,
        };
    }
}
