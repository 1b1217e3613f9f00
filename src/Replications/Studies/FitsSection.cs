using Microsoft.Extensions.Configuration;

namespace Cutpoint.Replications;

/// <summary>Reads the fits of study.json, and checks their keys and values before anything is fitted.</summary>
internal static class FitsSection
{
    private const string Like = "like";

    public static IReadOnlyList<string> Keys { get; } = [.. FitDescription.Keys, Like];

    public static Dictionary<string, FitDescription> Read(IConfigurationSection fits, StudyFile file)
    {
        var own = new Dictionary<string, Dictionary<string, string>>();
        foreach (var fit in fits.GetChildren().SelectMany(Entries))
        {
            var name = fit.Path[(fits.Path.Length + 1)..].Trim();
            if (fit.Value is { Length: > 0 })
            {
                throw file.Error($"the fit {Text.Quote(name)} must be an object. Write \"fits\": {{ \"NAME\": {{ \"data\": ... }} }}.");
            }
            file.CheckKeys(fit, Keys, $"the fit {Text.Quote(name)}");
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
        return own.Keys.ToDictionary(name => name, name => Checked(new FitDescription(name, Inherited(name, 0)), file));
    }

    private static FitDescription Checked(FitDescription fit, StudyFile file) => fit.NamingErrors(file, () =>
    {
        _ = (fit.Specification(), fit.Reading(), fit.Intervals);
        return fit.Data is not null && fit.Formula is null ? throw new InputException("It has data but no 'formula'. Add one.") : fit;
    });

    /// <summary>The configuration takes the colon in a name such as "Model 1: age" for nesting; a fit is what holds values.</summary>
    private static IEnumerable<IConfigurationSection> Entries(IConfigurationSection section) =>
        section.GetChildren().All(child => child.Value is null && child.GetChildren().Any()) && section.GetChildren().Any()
            ? section.GetChildren().SelectMany(Entries)
            : [section];

    /// <summary>An option as the command line would take it. A list becomes "a,b,c", or "a + b" where it holds terms.</summary>
    private static string Value(IConfigurationSection option)
    {
        var items = option.GetChildren().Select(item => item.Value ?? "");
        return option.Value is { } one ? (one == "\t" ? "tab" : one.Trim())
            : option.Key.ToLowerInvariant() is "nonparallel" or "scale" ? string.Join(" + ", items)
            : option.Key.Equals("nests", StringComparison.OrdinalIgnoreCase) ? string.Join("; ", items)
            : FitDescription.List(items);
    }
}
