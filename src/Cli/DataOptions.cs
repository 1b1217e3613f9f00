using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The DATA argument and the options for reading it, shared by every command that takes a data file.</summary>
internal sealed class DataOptions
{
    private readonly Argument<string> data = new("DATA") { Description = "A CSV, TSV, xlsx or gzip file, or - for standard input." };
    private readonly List<Option<string>> options = [];

    /// <summary>Adds DATA as the command's next argument, and the reading options.</summary>
    public DataOptions(Command command)
    {
        command.Arguments.Add(data);
        foreach (var key in ReadOptions.Keys)
        {
            var (value, description) = Help(key);
            options.Add(new Option<string>("--" + key) { HelpName = value, Description = description });
            command.Options.Add(options[^1]);
        }
    }

    /// <summary>DATA as it was typed.</summary>
    public string Path(ParseResult parsed) => parsed.GetRequiredValue(data);

    /// <summary>Reads DATA. Given <paramref name="columns"/>, it parses no others; unknown names do no harm until used.</summary>
    public Table Read(
        ParseResult parsed, IEnumerable<string>? columns = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        ReadWith(parsed, new ReadOptions { Columns = columns is null ? null : new List<string>(columns) }, progress, cancellation);

    /// <summary>Reads DATA with the command line's options on top of the given ones.</summary>
    public Table ReadWith(ParseResult parsed, ReadOptions reading, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        foreach (var option in options)
        {
            if (parsed.GetValue(option) is { } value)
            {
                reading = reading.WithOption(option.Name[2..], value);
            }
        }
        if (Path(parsed) != "-")
        {
            return Table.Read(Path(parsed), reading, progress, cancellation);
        }
        using var input = Console.OpenStandardInput();
        return Table.Read(input, reading, "standard input", progress, cancellation);
    }

    private static (string Value, string Description) Help(string key) => key switch
    {
        "sheet" => ("NAME", "A workbook's sheet, by name or position."),
        "delimiter" => ("CHAR", "What separates cells: comma, semicolon, tab, bar, space or a character. Detected by default."),
        "decimal" => ("MARK", "The decimal mark: point or comma. Detected by default."),
        "encoding" => ("NAME", "The text's encoding, such as windows-1251. UTF-8, UTF-16 and Windows-1252 are detected."),
        "missing" => ("LIST", "Values that mean missing, besides an empty cell, NA, N/A, NaN and '.'."),
        "not-missing" => ("LIST", "Usual marks of a missing value, such as NA, that are real values here."),
        "as-text" => ("COLUMNS", "Columns to keep as text although they look like numbers."),
        "header-line" => ("N", "The line that names the columns, or 0 for none. Detected by default."),
        "first-line" => ("N", "The first line of data, to pass over a row of units."),
        "last-line" => ("N", "The last line of data, to pass over totals and footnotes."),
        "counts" => ("COLUMNS", "Columns that each count one category, lowest first. They become the response and its weights."),
        "counts-as" => ("NAME", "The formula's name for the response that --counts makes. [default: category]"),
        _ => throw new ArgumentOutOfRangeException(nameof(key), key, "This reading option has no help."),
    };
}
