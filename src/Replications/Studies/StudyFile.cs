using System.Globalization;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;

namespace Cutpoint.Replications;

/// <summary>A data file that may not be bundled, with what identifies it and how to get it.</summary>
internal sealed record ExternalFile(string Name, string Source, double? Rows, IReadOnlyDictionary<string, double> Totals);

/// <summary>What study.json says. It only names files and options, so it cannot run code.</summary>
internal sealed class StudyFile
{
    public static readonly string[] Keys = ["$schema", "formatVersion", "id", "title", "citation", "about", "fits", "tables", "external"];
    public static readonly string[] ExternalKeys = ["source", "rows", "totals"];

    private StudyFile(IConfiguration root, string path)
    {
        Path = path;
        CheckKeys(root, Keys, "the study");
        if (Value(root.GetSection("formatVersion")) is not (null or "1" or "1.0"))
        {
            throw Error("This version of Cutpoint reads formatVersion 1. Correct it, or update Cutpoint.");
        }
        (Id, Title) = (Value(root.GetSection("id")), Value(root.GetSection("title")));
        (Citation, About) = (Value(root.GetSection("citation")), Value(root.GetSection("about")));
        Captions = Leaves(root.GetSection("tables"));
        External = [.. root.GetSection("external").GetChildren().Select(ReadExternal)];
        Fits = FitsSection.Read(root.GetSection("fits"), this);
    }

    public string Path { get; }

    public string? Id { get; }

    public string? Title { get; }

    public string? Citation { get; }

    public string? About { get; }

    public IReadOnlyDictionary<string, string> Captions { get; }

    public IReadOnlyList<ExternalFile> External { get; }

    public IReadOnlyDictionary<string, FitDescription> Fits { get; }

    public static StudyFile Parse(string json, string path)
    {
        IConfiguration root;
        try
        {
            root = new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(json))).Build();
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException($"{Text.Quote(path)} is not valid JSON at line {Text.Number((error.LineNumber ?? 0) + 1)}: {cause} "
                + "Look there for a missing comma or bracket, or for quotation marks that are not plain \" signs.", error);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw new InputException($"{Text.Quote(path)} cannot be read: {error.Message} It must be one object, with each key once.",
                error);
        }
        return new StudyFile(root, path);
    }

    /// <summary>The values under a section. A name may hold a colon, which the configuration takes for nesting.</summary>
    public static Dictionary<string, string> Leaves(IConfigurationSection section) => section.AsEnumerable(makePathsRelative: true)
        .Where(pair => pair.Value is not null).OrderBy(pair => pair.Key, StringComparer.Ordinal).ToDictionary(p => p.Key, p => p.Value!);

    public InputException Error(string message) => new($"In {Text.Quote(Path)}: {message}");

    public string? Value(IConfigurationSection section) => section.GetChildren().Any()
        ? throw Error($"{Text.Quote(section.Path)} must be one value, not a list or an object.")
        : string.IsNullOrWhiteSpace(section.Value) ? null : section.Value.Trim();

    public double Number(string name, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw Error($"{Text.Quote(name)} must be a number, not {Text.Quote(text)}.");

    public void CheckKeys(IConfiguration section, IReadOnlyList<string> known, string owner)
    {
        if (section.GetChildren().FirstOrDefault(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw Error($"{owner} has an unknown key {Text.Quote(unknown.Key)}. {Text.Suggest(unknown.Key, known)}"
                + $"The keys are {Text.List(known, 40)}.");
        }
    }

    private ExternalFile ReadExternal(IConfigurationSection file)
    {
        CheckKeys(file, ExternalKeys, $"the external file {Text.Quote(file.Key)}");
        return new ExternalFile(file.Key,
            Value(file.GetSection("source")) ?? throw Error($"{Text.Quote(file.Key)} needs a 'source' that says how to get it."),
            Value(file.GetSection("rows")) is { } rows ? Number("rows", rows) : null,
            Leaves(file.GetSection("totals")).ToDictionary(total => total.Key, total => Number(total.Key, total.Value)));
    }
}
