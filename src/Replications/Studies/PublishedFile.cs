namespace Cutpoint.Replications;

/// <summary>Reads published.csv.</summary>
internal static class PublishedFile
{
    public static readonly string[] Required = ["table", "fit", "quantity", "term", "printed"];
    private static readonly string[] Known = [.. Required, "resolution", "expected", "expectedFull", "note"];

    /// <summary>The rows that hold a printed value. The others, such as those that a scaffold left blank, are only counted.</summary>
    public static (IReadOnlyList<PublishedValue> Rows, int Blank) Read(StudyFolder folder, string name)
    {
        var file = folder.ReadCells(name);
        var columns = Columns(file.Header, Text.Quote(folder.PathOf(name)));
        var (rows, blank) = (new List<PublishedValue>(), 0);
        foreach (var (line, cells) in file.Rows)
        {
            string Cell(string column) => columns.TryGetValue(column, out var at) && at < cells.Length ? cells[at].Trim() : "";
            if (Cell("printed") is "" or "NA" or "-" or "–" or "—")
            {
                blank++;
                continue;
            }
            rows.Add(Row(Cell, file.Locate(line)));
        }
        return (rows, blank);
    }

    private static Dictionary<string, int> Columns(IReadOnlyList<string> header, string path)
    {
        var columns = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var absent = Known.Except(header.Select(name => name.Trim()), StringComparer.OrdinalIgnoreCase).ToList();
        foreach (var (at, name) in header.Select(name => name.Trim()).Index().Where(column => column.Item != ""))
        {
            // A column of the user's own is passed over, unless it looks like a slip for one that is absent.
            if (Known.Contains(name, StringComparer.OrdinalIgnoreCase) ? !columns.TryAdd(name, at) : Text.Suggest(name, absent) != "")
            {
                throw new InputException($"{path} has an unknown or repeated column {Text.Quote(name)}. "
                    + $"{Text.Suggest(name, absent)}The columns are {Text.List(Known)}.");
            }
        }
        return Required.FirstOrDefault(name => !columns.ContainsKey(name)) is { } missing
            ? throw new InputException($"{path} has no column {Text.Quote(missing)}. Start it with the line {string.Join(',', Required)}.")
            : columns;
    }

    private static PublishedValue Row(Func<string, string> cell, string where)
    {
        var row = new PublishedValue(cell("table"), cell("fit"), Quantities.Canonical(cell("quantity")), cell("term"), cell("printed"))
        {
            Expected = Expectation(cell("expected"), where),
            ExpectedFull = Expectation(cell("expectedFull"), where),
            Note = cell("note"),
            Where = where,
        };
        if (row.Quantity == Quantities.Claim)
        {
            return row;
        }
        var number = PrintedNumber.Parse(row.Printed) ?? throw new InputException($"On {where}, {Text.Quote(row.Printed)} is not one "
            + "printed number. Give each number its own row, written like -0.53, 1.23***, (0.45), <.001 or 7.59e-05.");
        if (cell("resolution") is { Length: > 0 } resolution)
        {
            number = PrintedNumber.Parse(resolution) is { Value: > 0, Bound: 0 } unit
                ? number with { Unit = unit.Value }
                : throw new InputException($"On {where}, the resolution {Text.Quote(resolution)} is not a positive number such as 0.1.");
        }
        return row with { Number = number };
    }

    private static Verdict? Expectation(string text, string where)
    {
        string[] names = [.. Verdicts.All.Select(verdict => verdict.Name())];
        return text == "" ? null
            : Array.IndexOf(names, text.ToLowerInvariant()) is >= 0 and var at ? Verdicts.All[at]
            : throw new InputException($"On {where}, {Text.Quote(text)} is not a verdict. {Text.Suggest(text, names)}"
                + $"Leave it blank, or use one of {Text.List(names)}.");
    }
}
