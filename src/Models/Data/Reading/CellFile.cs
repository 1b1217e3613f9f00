namespace Cutpoint;

/// <summary>A row of a <see cref="CellFile"/>.</summary>
/// <param name="Line">The line of the file on which the row starts, counted from 1.</param>
/// <param name="Cells">One trimmed cell for each name in the header. An empty cell is "".</param>
internal sealed record CellRow(int Line, string[] Cells);

/// <summary>A data file's cells as they were typed, with no numbers parsed and no value taken as missing.</summary>
/// <param name="Header">The columns' names.</param>
/// <param name="Rows">The rows below the header, without blank ones.</param>
/// <param name="DecimalMark">The decimal mark that the file's numbers and delimiter point to, or null when that is in doubt.</param>
/// <param name="Locate">Words for a line's number: "line 7 of 'published.csv'".</param>
internal sealed record CellFile(string[] Header, IReadOnlyList<CellRow> Rows, char? DecimalMark, Func<int, string> Locate)
{
    /// <summary>Reads any file that <see cref="Table"/> can.</summary>
    public static CellFile Read(string path, ReadOptions? options = null) => Source.Read(path, source => Read(source, options));

    /// <summary>Reads the rest of a stream as it would a file. Messages call it <paramref name="name"/>.</summary>
    public static CellFile Read(Stream stream, string name) => Source.Read(stream, name, source => Read(source, null));

    private static CellFile Read(Source source, ReadOptions? options)
    {
        options ??= new ReadOptions();
        options.Validate();
        source.Unpack(options, asShown: true, CancellationToken.None);
        var layout = new Layout(source, options);
        int[] named = [.. Enumerable.Range(0, layout.Names.Length).Where(i => layout.Names[i].Length > 0)];
        using var reader = new RowReader(source, layout);
        string Cell(int i) => reader.Csv.GetSpan(i) is { Length: <= ReadLimits.CellBytes } cell
            ? Decoding.Cell(cell)
            : throw reader.CellTooLarge(layout.Names[i]);

        var rows = new List<CellRow>();
        while (reader.Next())
        {
            rows.Add(new CellRow((int)reader.Line, Array.ConvertAll(named, Cell)));
        }
        var locate = source.Locator();
        return new CellFile(Array.ConvertAll(named, i => layout.Names[i]), rows, layout.Marks.Likely, line => locate(line));
    }
}
