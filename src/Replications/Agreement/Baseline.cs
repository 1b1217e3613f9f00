using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cutpoint.Replications;

/// <summary>One part's entry in the baseline: its line of the scoreboard, and every computed value at full precision.</summary>
internal sealed record BaselinePart(string Title, Tally Counts, OrderedDictionary<string, double?> Values)
{
    /// <summary>A part's computed values by name: those that the paper prints, then the others.</summary>
    public static OrderedDictionary<string, Recorded> Computed(PartResult result)
    {
        var values = new OrderedDictionary<string, Recorded>();
        foreach (var value in result.Values.Where(value => value.Computed is not null))
        {
            values.TryAdd(value.Row.Name, new Recorded(value.Computed!.Value, value.MonteCarloError));
        }
        foreach (var (name, value) in result.Run.RecordedValues)
        {
            values.TryAdd(name, value);
        }
        return values;
    }
}

/// <summary>baseline.json.</summary>
internal sealed record Baseline(int FormatVersion, OrderedDictionary<string, BaselinePart> Parts)
{
    private const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NumberHandling = JsonNumberHandling.Strict,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static Baseline Empty => new(CurrentVersion, []);

    /// <summary>The baseline in a file, or null when there is no such file.</summary>
    public static Baseline? Read(string path)
    {
        try
        {
            return !File.Exists(path) ? null
                : JsonSerializer.Deserialize<Baseline>(File.ReadAllText(path), Options) is { FormatVersion: CurrentVersion } baseline
                    && baseline.Parts.Values.All(part => part is not null) ? baseline
                : throw new JsonException("It is not a baseline of format 1.");
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {Text.Quote(path)}: {error.Message} Restore it, or move it away to start a new one.",
                error);
        }
    }

    /// <summary>This baseline with some parts run again. Values whose external data were not installed are kept as they were.</summary>
    public Baseline With(IEnumerable<PartResult> results)
    {
        var parts = new Dictionary<string, BaselinePart>(Parts);
        foreach (var result in results)
        {
            var earlier = result.Run.Sources.Missing.Count > 0 ? parts.GetValueOrDefault(result.Part.Id) : null;
            var values = new OrderedDictionary<string, double?>(earlier?.Values ?? []);
            foreach (var (name, value) in BaselinePart.Computed(result))
            {
                values[name] = double.IsFinite(value.Value) ? value.Value : null;
            }
            parts[result.Part.Id] = new BaselinePart(result.Part.Title, Tally.Of(result.Values), values);
        }
        return this with { Parts = new(parts.OrderBy(part => part.Key, StringComparer.Ordinal)) };
    }

    public string ToJson() => JsonSerializer.Serialize(this, Options) + "\n";
}
