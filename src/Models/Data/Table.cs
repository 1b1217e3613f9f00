namespace Cutpoint;

/// <summary>An immutable table of named columns: the data that a model is fitted to.</summary>
/// <example><code>
/// var wine = Table.Read("wine.csv");
/// var doses = new Table(Column.Of("dose", [1.0, 2.0, 4.0]), Column.Of("effect", ["none", "mild", "none"]));
/// </code></example>
public sealed class Table
{
    private readonly Dictionary<string, Column> byName = new(StringComparer.Ordinal);

    /// <summary>Creates a table from columns of equal length.</summary>
    public Table(params IEnumerable<Column> columns)
    {
        Columns = [.. columns];
        RowCount = Columns.Count == 0 ? 0 : Columns[0].Length;
        foreach (var column in Columns)
        {
            if (column.Length != RowCount)
            {
                throw new InputException($"Column {Text.Quote(column.Name)} has {Text.Count(column.Length, "row")} but "
                    + $"{Text.Quote(Columns[0].Name)} has {Text.Number(RowCount, "N0")}. Give every column the same length.");
            }
            if (!byName.TryAdd(column.Name, column))
            {
                throw new InputException($"Two columns are named {Text.Quote(column.Name)}. Rename one of them.");
            }
        }
    }

    /// <summary>The columns, in order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; internal init; }

    /// <summary>What the reader noticed about the file. Fits pass these on.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>Where a row came from, for messages: "line 7 of 'wine.csv'".</summary>
    internal Func<int, string> Locate { get; init; } = row => $"row {Text.Number(row + 1)}";

    /// <summary>The column of frequencies that <see cref="StackCounts"/> made: a fit's weights, unless it names others.</summary>
    internal string? CountColumn { get; init; }

    /// <summary>Names that the file has but the table lacks, each with the error to give when it is asked for.</summary>
    internal IReadOnlyDictionary<string, string> Absent { get; init; } = new Dictionary<string, string>();

    /// <summary>A sentence, after a space, to end the error for an unknown name: where the names came from.</summary>
    internal string Advice { get; init; } = "";

    /// <summary>The column with this name.</summary>
    /// <exception cref="InputException">There is none; the message names the nearest.</exception>
    public Column this[string name] => byName.TryGetValue(name, out var column) ? column : throw NoColumn(name);

    /// <summary>Reads delimited text or an Excel workbook, either of which may be compressed with gzip.</summary>
    /// <exception cref="InputException">The file cannot be read, or is ambiguous; the message names the option that settles it.</exception>
    public static Table Read(
        string path, ReadOptions? options = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Source.Read(path, source => TableReader.Read(source, options, progress, cancellation));

    /// <summary>Reads the rest of a stream as it would a file, and leaves it open. Messages call it <paramref name="name"/>.</summary>
    /// <exception cref="InputException">The data are unreadable or ambiguous; the message names the option that settles it.</exception>
    public static Table Read(
        Stream stream, ReadOptions? options = null, string name = "the stream", IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Source.Read(stream, name, source => TableReader.Read(source, options, progress, cancellation));

    /// <summary>A table with a row for each record and a column for each public property or field.</summary>
    /// <remarks>
    /// Numbers become numeric columns, and null is missing. Strings, bools (false, true) and dates (ISO 8601) become text.
    /// An enum becomes text whose levels are ordered by the members' values. Members of other types are left out.
    /// </remarks>
    public static Table FromRecords<T>(IEnumerable<T> records) => new(RecordColumns.Of(records));

    /// <summary>Whether a column has this name.</summary>
    public bool Contains(string name) => byName.ContainsKey(name);

    /// <summary>The values of a numeric column.</summary>
    /// <exception cref="InputException">The column holds text; the message gives the first such cell.</exception>
    public IReadOnlyList<double> Numbers(string name) => Array.AsReadOnly(Numeric(name).Array);

    /// <summary>A table of the given rows, counted from zero, in the given order.</summary>
    public Table Rows(IEnumerable<int> rows)
    {
        int[] kept = [.. rows];
        var locate = Locate;
        return Derive(Columns.Select(c => c.Take(kept)), row => locate(kept[row]));
    }

    /// <summary>This table with a column added, or replaced if the name is taken.</summary>
    public Table With(Column column) =>
        Derive(Contains(column.Name) ? Columns.Select(c => c.Name == column.Name ? column : c) : Columns.Append(column), Locate);

    /// <summary>Turns counts in wide form, a column for each category, into a row for each category.</summary>
    /// <param name="categories">The columns of counts, from the lowest category to the highest.</param>
    /// <param name="response">The name of the new, ordered column whose levels are those columns' names.</param>
    /// <param name="count">The name of the new column of counts, which fits use as weights. Underscores are added if it is taken.</param>
    public Table StackCounts(IEnumerable<string> categories, string response = "category", string count = "count") =>
        WideCounts.Stack(this, [.. categories], response, count);

    /// <summary>Writes the table as CSV, with NA for missing values. Text that a spreadsheet would run gets a leading apostrophe.</summary>
    public void WriteCsv(TextWriter writer)
    {
        using var csv = new CsvOutput(writer);
        csv.Row(Columns.Select(column => column.Name));
        Column[] columns = [.. Columns];
        for (var row = 0; row < RowCount; row++)
        {
            foreach (var column in columns)
            {
                if (column is NumericColumn numbers)
                {
                    csv.Cell(numbers.Array[row]);
                }
                else
                {
                    csv.Cell(column.Label(row) ?? "NA");
                }
            }
            csv.EndRow();
        }
    }

    internal NumericColumn Numeric(string name)
    {
        if (this[name] is not TextColumn text)
        {
            return (NumericColumn)this[name];
        }
        var row = Array.FindIndex(text.Codes, code => code >= 0);
        return row < 0
            ? new NumericColumn(name, [.. text.Codes.Select(_ => double.NaN)])
            : throw new InputException(text.Doubt ?? $"Column {Text.Quote(name)} must hold numbers, but {Locate(row)} holds "
                + $"{Text.Quote(text.Labels[text.Codes[row]])}. Use a numeric column here.");
    }

    private Table Derive(IEnumerable<Column> columns, Func<int, string> locate) =>
        new(columns) { Notices = Notices, Locate = locate, CountColumn = CountColumn, Absent = Absent, Advice = Advice };

    internal InputException NoColumn(string name)
    {
        string[] names = [.. byName.Keys.Union(Absent.Keys)];
        return new InputException(Absent.GetValueOrDefault(name)
            ?? $"The data have no column {Text.Quote(name)}. {Text.Suggest(name, names)}The columns are {Text.List(names)}.{Advice}");
    }
}
