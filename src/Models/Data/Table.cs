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
    public int RowCount { get; }

    /// <summary>What the reader noticed about the file. Fits pass these on.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>Where a row came from, for messages: "line 7 of 'wine.csv'".</summary>
    internal Func<int, string> Locate { get; init; } = row => $"row {Text.Number(row + 1)}";

    /// <summary>The column with this name.</summary>
    /// <exception cref="InputException">There is none; the message names the nearest.</exception>
    public Column this[string name] => byName.TryGetValue(name, out var column)
        ? column
        : throw new InputException($"The data have no column {Text.Quote(name)}. {Text.Suggest(name, byName.Keys)}"
            + $"The columns are {Text.List(byName.Keys)}.");

    /// <summary>Reads a data file.</summary>
    public static Table Read(string path) => TableReader.Read(path);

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
        return new Table(Columns.Select(c => c.Take(kept))) { Notices = Notices, Locate = row => locate(kept[row]) };
    }

    /// <summary>This table with a column added, or replaced if the name is taken.</summary>
    public Table With(Column column) =>
        new(Contains(column.Name) ? Columns.Select(c => c.Name == column.Name ? column : c) : Columns.Append(column))
        {
            Notices = Notices,
            Locate = Locate,
        };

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
}
