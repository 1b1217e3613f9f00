namespace Cutpoint;

/// <summary>What a file shows of its decimal mark, which settles whether 1.234 and 1,234 are near one or over a thousand.</summary>
internal sealed class DecimalMarks
{
    private readonly char delimiter;
    private readonly bool showsPoint;
    private readonly bool showsComma;

    public DecimalMarks(char? chosen, char delimiter, List<CellRow> rows)
    {
        (Chosen, this.delimiter) = (chosen, delimiter);
        foreach (var row in rows)
        {
            foreach (var cell in row.Cells)
            {
                if (cell.Contains(',') || (!showsPoint && cell.Contains('.')))
                {
                    var (point, comma) = (!double.IsNaN(NumberText.Read(cell, '.')), !double.IsNaN(NumberText.Read(cell, ',')));
                    showsPoint |= point && !comma;
                    showsComma |= comma && !point;
                }
            }
        }
    }

    /// <summary>The mark that the user gave, if any.</summary>
    public char? Chosen { get; }

    /// <summary>The mark to try first, or null when there is no safe one.</summary>
    public char? Likely => For('.') == '.' ? '.' : For(',') == ',' ? ',' : null;

    /// <summary>The decimal mark for numbers that hold <paramref name="seen"/> and read both ways, or null if it is in doubt.</summary>
    public char? For(char seen)
    {
        // Semicolons are what spreadsheets write where the comma is the decimal mark, so they weigh against the point.
        var semicolons = delimiter == ';';
        return Chosen ?? (seen, showsPoint, showsComma) switch
        {
            ('.', true, false) => '.',
            ('.', true, true) when !semicolons => '.',
            ('.', false, false) when delimiter == ',' => '.',
            ('.', false, true) when semicolons => ',',
            (',', false, true) => ',',
            (',', true, false) when !semicolons => '.',
            _ => null,
        };
    }
}
