using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsvHelper;
using ExcelDataReader;

namespace Cutpoint;

/// <summary>Writes one sheet of an Excel workbook as CSV, a line for each row, to be read by the same rules as any file.</summary>
internal static class Workbook
{
    private const int RowsToJudge = 100;

    public static Spool ToText(
        Stream file, string name, ReadOptions options, bool asShown, out string sheet, CancellationToken cancellation)
    {
        try
        {
            RequireModestSize(file, name);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // ExcelDataReader asks for Windows-1252 at once.
            using var book = ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true });
            var position = Choose(book, name, options.Sheet);
            book.Reset();
            for (var i = 0; i < position; i++)
            {
                book.NextResult();
            }
            sheet = book.Name ?? "";
            if ((long)book.RowCount * book.FieldCount > ReadLimits.SheetCells)
            {
                throw new InputException($"Sheet {Text.Quote(sheet)} of {name} spans {Text.Count(book.RowCount, "row")} and "
                    + $"{Text.Count(book.FieldCount, "column")}, over the limit of {Text.Count(ReadLimits.SheetCells, "cell")}. "
                    + "Delete the stray cells far from the table, or save it as CSV.");
            }
            return Spool.Fill(spool => Write(book, spool, options.DecimalMark ?? '.', asShown, () =>
            {
                cancellation.ThrowIfCancellationRequested();
                ReadLimits.RequireExpansion(file.Length, spool.Length, name); // One long string can be shared by every cell.
            }));
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            // A damaged workbook surfaces from the zip, XML and Excel layers as almost any type of exception.
            throw new InputException($"Cannot read {name} as an Excel workbook: it is damaged, protected by a password or another kind "
                + $"of archive ({Text.Quote(error.Message)}). Save the data as xlsx or CSV.", error);
        }
    }

    private static void RequireModestSize(Stream file, string name)
    {
        if (file.ReadByte() == 'P')
        {
            // An entry cannot be read past its declared length, so the declarations can be trusted.
            using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            ReadLimits.RequireExpansion(file.Length, archive.Entries.Sum(entry => entry.Length), name);
        }
        file.Position = 0;
    }

    private static int Choose(IExcelDataReader book, string name, string? wanted)
    {
        List<string> sheets = [];
        List<int> tables = [];
        do
        {
            if (wanted is null && book.ResultsCount > 1 && book.VisibleState is null or "visible" && HoldsTable(book))
            {
                tables.Add(sheets.Count);
            }
            sheets.Add(book.Name ?? "");
        }
        while (book.NextResult());

        if (wanted is null)
        {
            return sheets.Count == 1 ? 0
                : tables.Count == 1 ? tables[0]
                : throw new InputException($"The workbook {name} has the sheets {Text.List(sheets)}. Choose one with --sheet.");
        }
        var named = sheets.FindIndex(sheet => sheet.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        var position = named < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) ? number - 1 : named;
        return position >= 0 && position < sheets.Count
            ? position
            : throw new InputException($"The workbook {name} has no sheet {Text.Quote(wanted)}. {Text.Suggest(wanted, sheets)}"
                + $"Its sheets are {Text.List(sheets)}.");
    }

    /// <summary>Whether a sheet has two rows of two cells near its top, or is long. Notes and empty sheets are neither.</summary>
    private static bool HoldsTable(IExcelDataReader book)
    {
        var (rows, filled, wide) = (0, 0, 0);
        while (wide < 2 && rows++ < RowsToJudge && book.Read())
        {
            var cells = Enumerable.Range(0, book.FieldCount).Count(column => !book.IsDBNull(column));
            filled += cells;
            wide += cells > 1 ? 1 : 0;
        }
        return wide == 2 || filled > RowsToJudge / 2;
    }

    private static void Write(IExcelDataReader book, Stream output, char mark, bool asShown, Action check)
    {
        using var csv = CsvWriter.Create(output, new CsvWriterOptions { NewLine = "\n", ValidateFieldCount = false }, leaveOpen: true);

        // A cell merged down several rows shows its value for all of them, but stores it in the first.
        var mergedTo = new Dictionary<(int Row, int Column), int>();
        foreach (var range in book.MergeCells ?? [])
        {
            mergedTo[(range.FromRow, range.FromColumn)] = range.ToRow;
        }
        var carried = new (int Until, string Text)[book.FieldCount];

        for (var row = 0; book.Read(); row++)
        {
            check();
            for (var column = 0; column < carried.Length; column++)
            {
                var text = row > 0 && row <= carried[column].Until ? carried[column].Text : Cell(book, column, mark, asShown);
                if (mergedTo.Count > 0 && mergedTo.TryGetValue((row, column), out var until))
                {
                    carried[column] = (until, text);
                }
                csv.WriteField(text);
            }
            if (carried.Length > 0)
            {
                csv.EndRecord();
            }
        }
    }

    private static string Cell(IExcelDataReader book, int column, char mark, bool asShown) => book.GetValue(column) switch
    {
        null => book.GetCellError(column) switch
        {
            null => "",
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            var error => $"#{error}!",
        },
        string text => text.ReplaceLineEndings(" "),
        double number => Number(number, asShown ? book.GetNumberFormatString(column) : null).Replace('.', mark),
        bool flag => flag ? "TRUE" : "FALSE",
        DateTime time => Date(time),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Number(double value, string? format)
    {
        // Padding only: a format that hides digits must not change the value.
        var padded = format is ['0', '.', ..] && !format.AsSpan(2).ContainsAnyExcept('0') ? Text.Number(value, format) : null;
        return padded is not null && double.Parse(padded, CultureInfo.InvariantCulture) == value ? padded : Text.Number(value);
    }

    /// <summary>Excel stores a time of day as a moment on its day zero, at the end of 1899.</summary>
    private static string Date(DateTime time) =>
        time.Year < 1900 ? time.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture) : RecordColumns.Iso(time);
}
