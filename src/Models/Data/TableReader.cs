using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace Cutpoint;

/// <summary>Reads a comma-separated file into typed columns.</summary>
internal static class TableReader
{
    public static Table Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"There is no file {Text.Quote(path)}. Check the path.");
        }
        using var stream = File.OpenRead(path);
        return Read(stream);
    }

    public static Table Read(Stream stream)
    {
        using var parser = new TextFieldParser(stream) { Delimiters = [","] };
        var records = new List<string[]>();
        while (parser.ReadFields() is { } record)
        {
            records.Add(record);
        }
        return new Table(records[0].Select((name, c) => Typed(name, [.. records.Skip(1).Select(r => r[c] is "" or "NA" ? null : r[c])])));
    }

    private static Column Typed(string name, string?[] cells) =>
        cells.All(cell => cell is null || double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            ? Column.Of(name, cells.Select(cell => cell is null ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)))
            : Column.Of(name, cells);
}
