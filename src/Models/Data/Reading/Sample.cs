using CsvHelper;

namespace Cutpoint;

/// <summary>The first rows of a file, split by the delimiter that suits them best.</summary>
internal sealed class Sample
{
    private const int MostRows = 256;
    private const int MostCells = 1 << 20;

    private Sample(Source source, char delimiter, ReadOptions options, int firstLine)
    {
        Delimiter = delimiter;
        using var csv = CsvReader.Create(source.Rewind(), RowReader.Options(delimiter), leaveOpen: true);
        try
        {
            for (var cells = 0; Rows.Count < MostRows && cells < MostCells && csv.Read() && !(csv.LineNumber > options.LastLine);)
            {
                if (csv.FieldCount > ReadLimits.Columns)
                {
                    Fault = $"There are {Text.Count(csv.FieldCount, "cell")} on {source.Locate(csv.LineNumber)}, over the limit of "
                        + $"{Text.Count(ReadLimits.Columns, "column")}. Keep the columns that you need, with one observation on each line.";
                    break;
                }
                if (csv.LineNumber >= firstLine && !RowReader.IsBlank(csv))
                {
                    Rows.Add(new CellRow((int)csv.LineNumber, RowReader.Cells(csv)));
                    cells += csv.FieldCount;
                }
            }
        }
        catch (CsvFormatException error)
        {
            Fault = RowReader.TooLong(source, error);
        }

        var tally = new int[2];
        foreach (var row in Rows)
        {
            var width = row.Cells.Length;
            if (width >= tally.Length)
            {
                Array.Resize(ref tally, width + 1);
            }
            // On a tie the later width wins: titles come first.
            if (width > 1 && ++tally[width] >= EvenRows)
            {
                (Width, EvenRows) = (width, tally[width]);
            }
        }
    }

    public char Delimiter { get; }

    /// <summary>The rows that are not blank.</summary>
    public List<CellRow> Rows { get; } = [];

    /// <summary>The commonest number of cells among the rows that have several.</summary>
    public int Width { get; private set; } = 1;

    private int EvenRows { get; }

    /// <summary>A limit that was passed. It counts only if this delimiter is the one chosen.</summary>
    private string? Fault { get; }

    public static Sample Of(Source source, ReadOptions options)
    {
        var head = source.Head();
        var hint = source.IsSheet ? null : SeparatorHint(head);
        var firstLine = options.HeaderLine is > 0 ? options.HeaderLine.Value : hint is null ? 1 : 2;
        var sample = (source.IsSheet ? ',' : options.Delimiter ?? hint) is { } delimiter
            ? new Sample(source, delimiter, options, firstLine)
            : Detect(source, head, options, firstLine);
        return sample.Fault is null ? sample : throw new InputException(sample.Fault);
    }

    private static Sample Detect(Source source, byte[] head, ReadOptions options, int firstLine)
    {
        // Later delimiters win ties: text and numbers hold commas more often than semicolons, and semicolons more often than tabs.
        var comma = new Sample(source, ',', options, firstLine);
        var best = comma;
        foreach (var delimiter in "|;\t")
        {
            if (head.Length == source.Rewind().Length && Array.IndexOf(head, (byte)delimiter) < 0)
            {
                continue;
            }
            var other = new Sample(source, delimiter, options, firstLine);
            if (other.EvenRows > best.EvenRows || (other.EvenRows == best.EvenRows && other.EvenRows > 0 && delimiter != '|'))
            {
                best = other;
            }
        }
        if (best.Fault is not null || best.Rows.Count == 0 || best.Rows[0].Cells.Length > 1 || best.EvenRows * 2 >= best.Rows.Count
            || best.EvenRows > 2)
        {
            return best;
        }

        // What is left is R's write.table, with spaces, or a single column.
        var spaced = new Sample(source, ' ', options, firstLine);
        if (spaced.EvenRows >= Math.Max(2, spaced.Rows.Count - 1) && spaced.Rows[0].Cells.Length > 1)
        {
            return spaced;
        }
        best.Width = best.EvenRows > 1 ? best.Width : 1;
        return best;
    }

    /// <summary>The delimiter in a first line such as sep=; which tells Excel what to use.</summary>
    private static char? SeparatorHint(ReadOnlySpan<byte> head)
    {
        head = head is [0xef, 0xbb, 0xbf, ..] ? head[3..] : head;
        head = head is [(byte)'"', ..] ? head[1..] : head;
        return head.Length > 5 && (head[0] | 0x20) == 's' && (head[1] | 0x20) == 'e' && (head[2] | 0x20) == 'p' && head[3] == '='
            && (char)head[4] is ',' or ';' or '\t' or '|' or ':' or ' '
            ? (char)head[4]
            : null;
    }
}
