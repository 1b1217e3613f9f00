using System.Text;

namespace Cutpoint;

/// <summary>Aligned plain-text tables, and the formats of the numbers in them.</summary>
internal static class TextTable
{
    /// <summary>A table whose first <paramref name="textColumns"/> columns align left and the others right.</summary>
    public static string Write(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows, int textColumns = 1)
    {
        List<string[]> lines = [.. rows.Prepend(header).Select(row => row.Select(Text.Printable).ToArray())];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        var text = new StringBuilder();
        foreach (var line in lines)
        {
            var cells = line.Select((cell, column) => column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            text.Append(string.Join("  ", cells).TrimEnd()).Append('\n');
        }
        return text.ToString();
    }

    /// <summary>Five decimals, or an exponent where those would hide the digits.</summary>
    public static string Estimate(double value) =>
        value == 0 || !double.IsFinite(value) || Math.Abs(value) is >= 1e-3 and < 1e7 ? Fixed(value, 5) : Text.Number(value, "0.000e+00");

    public static string Fixed(double value, int decimals) =>
        double.IsNaN(value) ? "NA"
        : double.IsInfinity(value) ? (value > 0 ? "Inf" : "-Inf")
        : Text.Number(value, "0." + new string('0', decimals));

    public static string PValue(double p) => p < 2e-16 ? "< 2e-16" : p < 1e-4 ? Text.Number(p, "0.0e+00") : Fixed(p, 4);

    /// <summary>A paragraph in lines of about 100 characters, with all but the first indented.</summary>
    public static string Wrap(string paragraph)
    {
        var text = new StringBuilder();
        var lineStart = 0;
        foreach (var word in paragraph.Split(' '))
        {
            if (text.Length > 0 && text.Length - lineStart + word.Length >= 100)
            {
                lineStart = text.Length + 1;
                text.Append("\n ");
            }
            text.Append(text.Length > 0 ? " " : "").Append(word);
        }
        return text.ToString();
    }
}
