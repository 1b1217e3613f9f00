using CsvHelper;

namespace Cutpoint;

/// <summary>A row of a <see cref="CellFile"/>.</summary>
/// <param name="Line">The line of the file on which the row starts, counted from 1.</param>
/// <param name="Cells">One trimmed cell for each name in the header. An empty cell is "".</param>
internal sealed record CellRow(int Line, string[] Cells);

/// <summary>A data file's cells as they were typed, with no numbers parsed and no value taken as missing.</summary>
/// <param name="Header">The columns' names.</param>
/// <param name="Rows">The rows below the header, without blank ones.</param>
/// <param name="DecimalMark">The decimal mark that the file's numbers show, or null when they show none or both.</param>
/// <param name="Locate">Words for a line's number: "line 7 of 'published.csv'".</param>
internal sealed record CellFile(string[] Header, IReadOnlyList<CellRow> Rows, char? DecimalMark, Func<int, string> Locate)
{
    /// <summary>Reads any file that <see cref="Table"/> can.</summary>
    public static CellFile Read(string path, ReadOptions? options = null)
    {
        using var csv = CsvReader.FromText(TextFile.Read(path), new CsvReaderOptions { TrackLineNumbers = true, TrimWhitespace = true });
        var rows = new List<CellRow>();
        while (csv.Read())
        {
            rows.Add(new CellRow((int)csv.LineNumber, [.. csv.Headers.Select((_, c) => c < csv.FieldCount ? csv.GetString(c) : "")]));
        }
        return new CellFile([.. csv.Headers], rows, options?.DecimalMark, line => $"line {Text.Number(line)} of {Text.Quote(path)}");
    }
}
