using System.Globalization;
using CsvHelper;

namespace Cutpoint;

/// <summary>How to read a data file. Most files need none of these: each one settles something that a file can leave in doubt.</summary>
/// <example><code>
/// var table = Table.Read("survey.csv", new ReadOptions { DecimalMark = ',', Missing = ["-99", "refused"] });
/// </code></example>
public sealed record ReadOptions
{
    /// <summary>The keys that <see cref="WithOption"/> takes. The command line writes them after two hyphens.</summary>
    public static IReadOnlyList<string> Keys { get; } =
    [
        "sheet", "delimiter", "decimal", "encoding", "missing", "not-missing", "as-text", "header-line", "first-line", "last-line",
        "counts", "counts-as",
    ];

    /// <summary>A workbook's sheet, by name or by position from 1. By default, the only sheet that holds a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>What separates cells. By default, whichever of tab, semicolon, comma, bar and space gives even rows.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The decimal mark, a point or a comma; the other one then groups thousands. By default, what the numbers show.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The text's encoding, such as windows-1251. By default UTF-8, UTF-16 or Windows-1252, as the bytes show.</summary>
    public string? Encoding { get; init; }

    /// <summary>Values that mean missing, besides an empty cell, NA, N/A, n/a, #N/A, NaN, nan and a lone point.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Usual marks of a missing value that are real values in this file, as NA can be for North America.</summary>
    public IReadOnlyList<string> NotMissing { get; init; } = [];

    /// <summary>Columns to keep as text although they look like numbers, such as codes in which 1.1 and 1.10 differ.</summary>
    public IReadOnlyList<string> AsText { get; init; } = [];

    /// <summary>The line, counted from 1, that names the columns. With 0 there is none, and they are named V1, V2 and so on.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The first line of data, to pass over a row of units.</summary>
    public int? FirstLine { get; init; }

    /// <summary>The last line of data, to pass over totals and footnotes.</summary>
    public int? LastLine { get; init; }

    /// <summary>Columns that each count one category, lowest first. They are stacked by <see cref="Table.StackCounts"/>.</summary>
    public IReadOnlyList<string> Counts { get; init; } = [];

    /// <summary>The name of the response that <see cref="Counts"/> become.</summary>
    public string CountsAs { get; init; } = "category";

    /// <summary>The only columns to parse and keep, or null for all. A name that the file lacks is an error when it is used.</summary>
    public IReadOnlyCollection<string>? Columns { get; init; }

    /// <summary>Which other columns to keep as text, where their names are not known before reading.</summary>
    internal Func<string, bool>? AlsoAsText { get; init; }

    /// <summary>These options with one set from text, as the command line and study files give it. Lists have commas.</summary>
    /// <exception cref="InputException">The key is not one of <see cref="Keys"/>, or the value does not suit it.</exception>
    public ReadOptions WithOption(string key, string value) => key switch
    {
        "sheet" => this with { Sheet = value },
        "delimiter" => this with { Delimiter = Mark(key, value) },
        "decimal" => this with { DecimalMark = Mark(key, value) },
        "encoding" => this with { Encoding = value },
        "missing" => this with { Missing = Items(value) },
        "not-missing" => this with { NotMissing = Items(value) },
        "as-text" => this with { AsText = Items(value) },
        "header-line" => this with { HeaderLine = Line(key, value) },
        "first-line" => this with { FirstLine = Line(key, value) },
        "last-line" => this with { LastLine = Line(key, value) },
        "counts" => this with { Counts = Items(value) },
        "counts-as" => this with { CountsAs = value.Trim() },
        _ => throw new InputException(
            $"There is no reading option {Text.Quote(key)}. {Text.Suggest(key, Keys)}The options are {Text.List(Keys)}."),
    };

    internal bool KeepsText(string name) => AsText.Contains(name) || (AlsoAsText?.Invoke(name) == true && !Counts.Contains(name));

    internal void Validate()
    {
        if (Delimiter is { } delimiter && (!char.IsAscii(delimiter) || delimiter is '"' or '\r' or '\n' or '\0'))
        {
            throw new InputException($"{Text.Quote(delimiter.ToString())} cannot separate cells. Give --delimiter an ASCII character "
                + "other than a quote or a line end.");
        }
        if (DecimalMark is { } mark and not ('.' or ','))
        {
            throw new InputException($"{Text.Quote(mark.ToString())} is not a decimal mark. Give --decimal point or --decimal comma.");
        }
        if (HeaderLine < 0 || FirstLine < 1 || LastLine < 1 || FirstLine <= HeaderLine || LastLine <= HeaderLine || LastLine < FirstLine)
        {
            throw new InputException("Lines count from 1, and --header-line, --first-line and --last-line must come in that order.");
        }
    }

    private static char Mark(string key, string value) => value.ToUpperInvariant() switch
    {
        "COMMA" => ',',
        "POINT" or "DOT" or "PERIOD" => '.',
        "SEMICOLON" => ';',
        "TAB" or "\\T" => '\t',
        "SPACE" => ' ',
        "BAR" or "PIPE" => '|',
        { Length: 1 } => value[0],
        _ => throw new InputException($"--{key} cannot be {Text.Quote(value)}. Give "
            + (key == "decimal" ? "point or comma." : "one character, or comma, semicolon, tab, bar or space.")),
    };

    private static int Line(string key, string value) =>
        int.TryParse(value.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var line)
            ? line
            : throw new InputException($"--{key} cannot be {Text.Quote(value)}. Give a line's number, counting from 1.");

    private static string[] Items(string value)
    {
        using var list = CsvReader.FromText(value, new CsvReaderOptions { Separator = ',', HasHeader = false, TrimWhitespace = true });
        return list.Read() ? list.Current.ToArray() : [];
    }
}
