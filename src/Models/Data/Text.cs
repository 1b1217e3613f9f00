using System.Globalization;
using System.Text;

namespace Cutpoint;

/// <summary>Wording shared by messages and summaries, always in the invariant culture.</summary>
internal static class Text
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    public static string Number(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>"1 row", "1,200 rows".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        $"{Number(count, "N0")} {(count == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>A user's text for a message: quoted, printable and of bounded length.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 120 ? text[..117] + "..." : text)}'";

    /// <summary>The first few items, quoted, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int most = 12)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(most).Select(Quote));
        return all.Count > most ? $"{shown} and {Number(all.Count - most, "N0")} more" : shown;
    }

    /// <summary>Writes control and direction characters as escapes, so that a name cannot drive the terminal.</summary>
    public static string Printable(string text)
    {
        if (!text.Any(IsControl))
        {
            return text;
        }
        var result = new StringBuilder();
        foreach (var c in text)
        {
            _ = IsControl(c) ? result.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}") : result.Append(c);
        }
        return result.ToString();
    }

    /// <summary>"Did you mean 'x'? " when a candidate is close to a mistyped name, and otherwise nothing.</summary>
    public static string Suggest(string typed, IEnumerable<string> candidates) =>
        Nearest(typed, candidates) is { } nearest && Distance(typed, nearest) <= Math.Max(1, Math.Max(typed.Length, nearest.Length) / 2)
            ? $"Did you mean {Quote(nearest)}? "
            : "";

    /// <summary>The candidate with the fewest edits from a mistyped name, ignoring case.</summary>
    public static string? Nearest(string typed, IEnumerable<string> candidates) => candidates.MinBy(c => Distance(typed, c));

    private static bool IsControl(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');

    private static int Distance(string a, string b)
    {
        const int Longest = 100; // The cost is quadratic, and names can be as long as a cell.
        a = a[..Math.Min(a.Length, Longest)].ToUpperInvariant();
        b = b[..Math.Min(b.Length, Longest)].ToUpperInvariant();
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1)));
            }
        }
        return row[^1];
    }
}
