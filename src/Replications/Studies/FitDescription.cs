using Microsoft.Extensions.Configuration;

namespace Cutpoint.Replications;

/// <summary>One entry of study.json's fits: a data file, a formula and the command line's options.</summary>
internal sealed record FitDescription(string Name, IReadOnlyDictionary<string, string> Options)
{
    private const string Like = "like";

    public string? Data => Options.GetValueOrDefault("data");

    public string? Formula => Options.GetValueOrDefault("formula");

    public static Dictionary<string, FitDescription> ReadAll(IConfigurationSection fits, StudyFile file)
    {
        var own = new Dictionary<string, Dictionary<string, string>>();
        foreach (var fit in fits.GetChildren().SelectMany(Entries))
        {
            var name = fit.Path[(fits.Path.Length + 1)..].Trim();
            if (fit.Value is { Length: > 0 })
            {
                throw file.Error($"the fit {Text.Quote(name)} must be an object. Write \"fits\": {{ \"NAME\": {{ \"data\": ... }} }}.");
            }
            own[name] = fit.GetChildren().Where(option => Value(option) != "")
                .ToDictionary(option => option.Key.ToLowerInvariant(), Value);
        }

        Dictionary<string, string> Inherited(string name, int depth)
        {
            if (!own[name].TryGetValue(Like, out var other))
            {
                return own[name];
            }
            if (!own.ContainsKey(other) || depth > Math.Min(own.Count, 100))
            {
                throw file.Error($"the fit {Text.Quote(name)} is like {Text.Quote(other)}, which " + (own.ContainsKey(other)
                    ? "leads back to itself. Write one of them out." : $"is not a fit. {Text.Suggest(other, own.Keys)}").TrimEnd());
            }
            return own[name].Where(option => option.Key != Like).UnionBy(Inherited(other, depth + 1), option => option.Key).ToDictionary();
        }
        return own.Keys.ToDictionary(name => name, name => new FitDescription(name, Inherited(name, 0)));
    }

    /// <summary>The configuration takes the colon in a name such as "Model 1: age" for nesting; a fit is what holds values.</summary>
    private static IEnumerable<IConfigurationSection> Entries(IConfigurationSection section) =>
        section.GetChildren().All(child => child.Value is null && child.GetChildren().Any()) && section.GetChildren().Any()
            ? section.GetChildren().SelectMany(Entries)
            : [section];

    /// <summary>An option as the command line would take it. A list becomes "a,b,c", or "a + b" where it holds terms.</summary>
    private static string Value(IConfigurationSection option) => option.Value?.Trim() ?? string.Join(
        option.Key.ToLowerInvariant() is "nonparallel" or "scale" ? " + " : ",",
        option.GetChildren().Select(item => item.Value));
}
