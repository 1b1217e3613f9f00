namespace Cutpoint;

/// <summary>Where a file's table is and what its columns are called, judged from its first rows.</summary>
internal sealed class Layout
{
    private const int LongestPreamble = 30;

    public Layout(Source source, ReadOptions options)
    {
        var sample = Sample.Of(source, options);
        var rows = sample.Rows;
        if (rows.Count == 0 || (options.HeaderLine > 0 && rows[0].Line != options.HeaderLine))
        {
            throw new InputException(options.HeaderLine > 0
                ? $"There are no column names on {source.Locate(options.HeaderLine.Value)}. Check --header-line."
                : $"There are no data in {source.Name}: it is empty. Check that it is the right file.");
        }

        var at = options.HeaderLine switch { 0 => -1, null => FindHeader(rows, sample.Width), _ => 0 };
        var header = at < 0 ? Unnamed(sample.Width) : rows[at].Cells;
        if (options.HeaderLine is null && options.Counts.Count == 0 && Array.TrueForAll(header, IsValue))
        {
            throw new InputException($"The columns have no names: {source.Locate(rows[at].Line)} holds only numbers. Add a line of names, "
                + $"give --header-line 0 to call them V1, V2 and so on, or --header-line {rows[at].Line} if these are the names.");
        }
        Delimiter = sample.Delimiter;
        HeaderLine = at < 0 ? 0 : rows[at].Line;
        FirstLine = Math.Max(at < 0 ? rows[0].Line : HeaderLine + 1, options.FirstLine ?? 0);
        LastLine = options.LastLine ?? long.MaxValue;

        var data = rows.FindAll(row => row.Line >= FirstLine);
        var longer = sample.Width > header.Length && data.Count > 0;
        var hasRowNames = longer && HasRowNames(data, header.Length, Delimiter);
        Names = hasRowNames ? ["", .. header] : header;
        FewestCells = Array.FindLastIndex(Names, name => name.Length > 0) + 1;
        MostCells = longer && !hasRowNames ? sample.Width : Names.Length;
        Marks = new DecimalMarks(options.DecimalMark ?? (source.IsSheet && !HasDecimalCommas(data) ? '.' : null), Delimiter, data);
    }

    public char Delimiter { get; }

    public int HeaderLine { get; }

    public long FirstLine { get; }

    public long LastLine { get; }

    /// <summary>A name for each cell of a row. Columns whose name is "", such as R's row names, are not read.</summary>
    public string[] Names { get; }

    /// <summary>The cells that a row must have: up to the last that is named.</summary>
    public int FewestCells { get; }

    /// <summary>The cells that a row may have. Those past <see cref="Names"/> come from trailing delimiters and must be empty.</summary>
    public int MostCells { get; }

    public DecimalMarks Marks { get; }

    /// <summary>
    /// The first row that is more than half full, unless it is a heading over the true names. A wrong choice cannot go unseen,
    /// since the model's columns would not be found.
    /// </summary>
    private static int FindHeader(List<CellRow> rows, int width)
    {
        var most = 1;
        foreach (var row in rows)
        {
            most = Math.Max(most, Math.Min(Filled(row), width));
        }
        bool IsFull(CellRow row) => Filled(row) * 2 > most || (row.Cells[0].Length == 0 && Filled(row) + 1 == most);
        var first = Math.Max(0, rows.FindIndex(IsFull));

        for (var next = first + 1; next < Math.Min(rows.Count - 1, first + LongestPreamble); next++)
        {
            var row = rows[next];
            if (IsFull(row) && Array.Exists(row.Cells, NumberText.IsNumber))
            {
                break;
            }
            var setApart = row.Line > rows[next - 1].Line + 1 || !IsFull(rows[next - 1]);
            var better = Filled(row) > Filled(rows[first]) || (Filled(row) == Filled(rows[first]) && (setApart || Repeats(rows[first])));
            if (better && !Repeats(row) && !Array.Exists(row.Cells, cell => cell.Length > 0 && IsValue(cell))
                && Array.Exists(rows[next + 1].Cells, NumberText.IsNumber))
            {
                return next;
            }
        }
        return first;
    }

    /// <summary>Whether the cell that each row has beyond the header is a row name, as R's write.table puts first.</summary>
    private static bool HasRowNames(List<CellRow> data, int named, char delimiter)
    {
        var even = data.FindAll(row => row.Cells.Length == named + 1);
        var labels = even.ConvertAll(row => row.Cells[0]);
        if (even.TrueForAll(row => row.Cells[^1].Length == 0) || labels.Distinct().Count() < labels.Count)
        {
            return false;
        }
        // An unquoted decimal comma also gives a cell too many. Row numbers rise, as a measurement's whole part seldom does.
        var numbers = labels.ConvertAll(label => NumberText.Read(label, '.'));
        return delimiter != ',' || numbers.Exists(double.IsNaN) || numbers.SequenceEqual(numbers.Order());
    }

    private static bool HasDecimalCommas(List<CellRow> data) =>
        data.Exists(row => Array.Exists(row.Cells, cell => cell.Contains(',') && NumberText.IsNumber(cell)));

    private static bool IsValue(string cell) => cell.Length == 0 || cell == "NA" || NumberText.IsNumber(cell);

    private static int Filled(CellRow row) => Array.FindAll(row.Cells, cell => cell.Length > 0).Length;

    private static bool Repeats(CellRow row) => row.Cells.Where(cell => cell.Length > 0).Distinct().Count() < Filled(row);

    private static string[] Unnamed(int width) => [.. Enumerable.Range(1, width).Select(i => "V" + Text.Number(i))];
}
