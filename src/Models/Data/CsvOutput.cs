using System.Globalization;
using CsvHelper;

namespace Cutpoint;

/// <summary>
/// The one way to write CSV: commas, line feeds, and numbers that read back exactly. Text that a spreadsheet would run as a
/// formula gets a leading apostrophe, which the reader takes off again. Dispose it to flush; the writer stays open.
/// </summary>
internal sealed class CsvOutput(TextWriter writer) : IDisposable
{
    private static readonly CsvWriterOptions Options = new() { NewLine = "\n" };
    private readonly CsvWriter csv = CsvWriter.Create(writer, Options, leaveOpen: true);

    /// <summary>Writes text, or an empty cell for null. Text that is a plain number, such as a level named -1, is left as it is.</summary>
    public void Cell(string? text)
    {
        // CsvHelper's own guard would escape those numbers too.
        var formula = text is ['=' or '@' or '+' or '-' or '\t' or '\r', ..]
            && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value));
        csv.WriteField(formula ? "'" + text : text);
    }

    /// <summary>Writes a number, or NA for NaN: in a table of one column, an empty cell would be a blank row.</summary>
    public void Cell(double value)
    {
        if (double.IsNaN(value))
        {
            csv.WriteField("NA");
        }
        else
        {
            csv.WriteField(value + 0.0);
        }
    }

    public void EndRow() => csv.EndRecord();

    /// <summary>Writes a whole row of text.</summary>
    public void Row(params IEnumerable<string?> cells)
    {
        foreach (var cell in cells)
        {
            Cell(cell);
        }
        EndRow();
    }

    public void Dispose() => csv.Dispose();
}
