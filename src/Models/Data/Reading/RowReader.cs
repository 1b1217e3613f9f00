using System.Text;
using CsvHelper;

namespace Cutpoint;

/// <summary>Streams a file's rows of data. It passes over blank ones, and refuses any whose cells might be in the wrong columns.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly Source source;
    private readonly Layout layout;

    public RowReader(Source source, Layout layout, bool trim = true)
    {
        (this.source, this.layout) = (source, layout);
        Csv = CsvReader.Create(source.View(), Options(layout.Delimiter, trim, RefuseOpenQuote), leaveOpen: true);
    }

    /// <summary>The reader, on the current row.</summary>
    public CsvReader Csv { get; }

    /// <summary>The line on which the current row starts.</summary>
    public long Line { get; private set; }

    public static CsvReaderOptions Options(char delimiter, bool trim = true, Action<CsvMalformedRecord>? malformed = null) => new()
    {
        Separator = delimiter,
        HasHeader = false,
        TrimWhitespace = trim,
        TrackLineNumbers = true,
        MaxRecordSize = ReadLimits.RowBytes,
        OnMalformedRecord = malformed,
    };

    public static string[] Cells(CsvReader csv)
    {
        var cells = new string[csv.FieldCount];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Decoding.Cell(csv.GetSpan(i));
        }
        return cells;
    }

    /// <summary>Whether the current row has nothing in it, from the cell <paramref name="from"/> on.</summary>
    public static bool IsBlank(CsvReader csv, int from = 0)
    {
        for (var i = from; i < csv.FieldCount; i++)
        {
            var cell = csv.GetSpan(i);
            if (cell.Length > 0 && (cell[0] is > (byte)' ' and < 0x80 || Decoding.Cell(cell).Length > 0))
            {
                return false;
            }
        }
        return true;
    }

    public static ReadOnlySpan<byte> TrimSpaces(ReadOnlySpan<byte> cell) =>
        cell is [] or [<= (byte)' ', ..] or [.., <= (byte)' '] ? cell[Ascii.Trim(cell)] : cell;

    public static string TooLong(Source source, CsvFormatException error) =>
        $"The row on {source.Locate(Math.Max(1, error.LineNumber))} is over the limit of {ReadLimits.Megabytes(ReadLimits.RowBytes)}. "
        + "Look for a quote that is not closed, and check that this is a table.";

    public bool Next()
    {
        try
        {
            while (Csv.Read() && Csv.LineNumber is var line && line <= layout.LastLine)
            {
                if (line >= layout.FirstLine && !IsBlank(Csv))
                {
                    Line = line;
                    if (Csv.FieldCount != layout.Names.Length)
                    {
                        RequireEvenRow();
                    }
                    return true;
                }
            }
            return false;
        }
        catch (CsvFormatException error)
        {
            throw new InputException(TooLong(source, error), error);
        }
    }

    /// <summary>Whether the current row starts with a word such as Total.</summary>
    public bool IsTotal()
    {
        var cell = Csv.GetSpan(0);
        if (cell is [> (byte)' ' and <= (byte)'9', ..])
        {
            return false;
        }
        cell = TrimSpaces(cell);
        for (var i = 1; cell.IsEmpty && i < Csv.FieldCount; i++)
        {
            cell = TrimSpaces(Csv.GetSpan(i));
        }
        return cell.Length is >= 3 and <= 12 && (cell[0] | 0x20) is 't' or 's' or 'g' && IsTotal(cell[^1] == ':' ? cell[..^1] : cell);
    }

    public InputException CellTooLarge(string column) =>
        new($"A cell of column {Text.Quote(column)} on {source.Locate(Line)} is over the limit of "
            + $"{ReadLimits.Megabytes(ReadLimits.CellBytes)}. Look for a quote that is not closed, or shorten the cell.");

    public void Dispose() => Csv.Dispose();

    private static bool IsTotal(ReadOnlySpan<byte> cell) =>
        Ascii.EqualsIgnoreCase(cell, "total"u8) || Ascii.EqualsIgnoreCase(cell, "totals"u8) || Ascii.EqualsIgnoreCase(cell, "sum"u8)
        || Ascii.EqualsIgnoreCase(cell, "grand total"u8);

    private void RequireEvenRow()
    {
        var cells = Csv.FieldCount;
        if (cells >= layout.FewestCells && cells <= layout.MostCells && IsBlank(Csv, layout.Names.Length))
        {
            return;
        }
        var remedy = cells > layout.Names.Length
            ? "Put quotes around any cell that holds the delimiter, such as a number with a decimal comma"
            : $"Complete the row or, if the table ends above it, give --last-line {Text.Number(Line - 1)}";
        throw new InputException($"There {(cells == 1 ? "is" : "are")} {Text.Count(cells, "cell")} on {source.Locate(Line)}, but the "
            + $"table has {Text.Count(layout.Names.Length, "column")}: {Text.Quote(Decoding.Cell(Csv.RawRecord))}. {remedy}. "
            + $"If the cells are not separated by {(layout.Delimiter == '\t' ? "tabs" : Text.Quote(layout.Delimiter.ToString()))} or the "
            + $"names are not on line {Text.Number(layout.HeaderLine)}, give --delimiter or --header-line.");
    }

    /// <summary>A quote within a cell, as in 5", is text. One that opens a cell but does not close it swallows other cells.</summary>
    private void RefuseOpenQuote(CsvMalformedRecord record)
    {
        var inTable = record.LineNumber >= layout.HeaderLine && record.LineNumber <= layout.LastLine;
        if (inTable && record.Reason != CsvMalformedReason.StrayQuote)
        {
            throw new InputException($"A quote on {source.Locate(record.LineNumber)} is not closed at the end of its cell. "
                + "Close it, and write a quote inside a quoted cell twice.");
        }
    }
}
