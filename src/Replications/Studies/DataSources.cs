namespace Cutpoint.Replications;

/// <summary>Finds a part's data files, and remembers which it used and which external ones were not installed.</summary>
internal sealed class DataSources(StudyPart part, string? dataFolder, CancellationToken cancellation)
{
    private readonly Dictionary<(string Name, string Reading), (Table Table, string Origin)> read = [];
    private readonly HashSet<ExternalFile> missing = [];
    private readonly Lock gate = new();

    public IEnumerable<(string Name, Table Table, string Origin)> Used =>
        read.OrderBy(file => file.Key.ToString(), StringComparer.Ordinal)
            .Select(file => (file.Key.Name, file.Value.Table, file.Value.Origin));

    public IReadOnlyList<ExternalFile> Missing => [.. part.External.Where(missing.Contains)];

    /// <summary>Looks in the study's folder, the data folder and the bundled data. Only an external file may be absent.</summary>
    public Table? Find(string name, FitDescription? fit = null)
    {
        var key = (name, fit?.Describe(ReadOptions.Keys.Contains) ?? "");
        lock (gate)
        {
            if (read.TryGetValue(key, out var earlier))
            {
                return earlier.Table;
            }
            var external = part.External.FirstOrDefault(file => file.Name == name);
            var (folder, origin) = Places(external is not null).FirstOrDefault(place => place.Folder.Has(name));
            if (folder is null)
            {
                missing.Add(external ?? throw part.File.Error($"there is no data file {Text.Quote(name)} in the study's folder"
                    + $"{(dataFolder is null ? "" : " or in " + Text.Quote(dataFolder))}. {Text.Suggest(name, part.Folder.FileNames)}"
                    + "Put it there, give its folder with --data, or list it under \"external\" if it may be absent."));
                return null;
            }
            var table = folder.ReadTable(name, fit?.Reading(), cancellation);
            if (external is not null)
            {
                Check(table, external, folder.PathOf(name));
            }
            read[key] = (table, external is null ? origin : "external");
            return table;
        }
    }

    private IEnumerable<(StudyFolder Folder, string Origin)> Places(bool isExternal)
    {
        yield return (part.Folder, "the study's folder");
        // A file of the same name in the user's data folder must not replace a bundled study's own data.
        if (dataFolder is not null && (isExternal || !part.Folder.IsBundled))
        {
            yield return (new StudyFolder(dataFolder, isBundled: false), "the data folder");
        }
        yield return (StudyFolder.BundledData, "bundled with Cutpoint");
    }

    private static void Check(Table table, ExternalFile expected, string path)
    {
        InputException Wrong(string what) =>
            new($"{Text.Quote(path)} is not the file that the study expects: {what}. Get it again. {expected.Source}");

        if (expected.Rows is { } rows && rows != table.RowCount)
        {
            throw Wrong($"it has {Text.Count(table.RowCount, "row")}, not {Text.Number(rows, "N0")}");
        }
        foreach (var (name, total) in expected.Totals)
        {
            // "column=value" counts the rows that hold a value, which identifies a column of text.
            var (column, label) = !table.Contains(name) && name.Split('=', 2) is [var left, var right] ? (left, right) : (name, null);
            if (!table.Contains(column))
            {
                throw Wrong($"it has no column {Text.Quote(column)}");
            }
            var values = table[column];
            var found = label is null
                ? table.Numbers(column).Where(double.IsFinite).Sum()
                : Enumerable.Range(0, table.RowCount).Count(row => values.Label(row) == label);
            if (Math.Abs(found - total) > 1e-9 * Math.Max(1, Math.Abs(total)))
            {
                throw Wrong($"{Text.Quote(name)} totals {Text.Number(found, "G12")}, not {Text.Number(total)}");
            }
        }
    }
}
