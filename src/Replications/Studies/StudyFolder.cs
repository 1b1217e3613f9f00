using System.Reflection;

namespace Cutpoint.Replications;

/// <summary>A folder of a study's files: on disk, or one of reference/, which is embedded so that an installed tool has it.</summary>
internal sealed class StudyFolder(string path, bool isBundled)
{
    private const string Embedded = "reference/";
    private static readonly Assembly Assembly = typeof(StudyFolder).Assembly;

    // A build on Windows writes backslashes into the resources' names.
    private static readonly Dictionary<string, string> Resources =
        Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public static StudyFolder BundledData { get; } = Bundled("data");

    public static IEnumerable<string> BundledIds => Resources.Keys.Select(name => name.Split('/'))
        .Where(steps => steps is [_, _, "study.json"]).Select(steps => steps[1]).Order(StringComparer.Ordinal);

    public string Location => path;

    public bool IsBundled => isBundled;

    public IEnumerable<string> FileNames => (isBundled
        ? Resources.Keys.Where(name => name.StartsWith(path + "/", StringComparison.Ordinal)).Select(name => name[(path.Length + 1)..])
        : Guarded(path, () => Directory.GetFiles(path)).Select(file => Path.GetFileName(file))).Order(StringComparer.Ordinal);

    public static StudyFolder Bundled(string id) => new(Embedded + id, isBundled: true);

    public string PathOf(string name) => isBundled ? $"{path}/{name}" : Path.Combine(path, name);

    public bool Has(string name) => isBundled ? Resources.ContainsKey(PathOf(name)) : File.Exists(PathOf(name));

    public string ReadText(string name)
    {
        if (!isBundled)
        {
            return TextFile.Read(Existing(name));
        }
        using var reader = new StreamReader(Resource(name));
        return reader.ReadToEnd();
    }

    public Table ReadTable(string name, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        if (!isBundled)
        {
            return Table.Read(PathOf(name), options, cancellation: cancellation);
        }
        using var stream = Resource(name);
        return Table.Read(stream, options, PathOf(name), cancellation: cancellation);
    }

    public CellFile ReadCells(string name)
    {
        if (!isBundled)
        {
            return CellFile.Read(Existing(name));
        }
        using var stream = Resource(name);
        return CellFile.Read(stream, PathOf(name));
    }

    private Stream Resource(string name) => Assembly.GetManifestResourceStream(Resources[Existing(name)])!;

    private string Existing(string name) => Has(name)
        ? PathOf(name)
        : throw new InputException($"There is no file {Text.Quote(PathOf(name))}. {Text.Suggest(name, FileNames)}"
            + "A study is a folder with study.json and published.csv; 'cutpoint scaffold' makes one.");

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {Text.Quote(path)}: {error.Message} Check its permissions.", error);
        }
    }
}
