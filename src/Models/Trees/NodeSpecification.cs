namespace Cutpoint.Trees;

/// <summary>One node's own (r, F, Z) and terms. What is left null comes from the <see cref="TreeSpecification"/>.</summary>
/// <param name="Levels">All the levels under the node, in any order.</param>
public sealed record NodeSpecification(IReadOnlyList<string> Levels)
{
    private static readonly string[] Keys = ["terms", "ratio", "link", "nonparallel", "thresholds"];

    /// <summary>The right side of the node's formula, such as <c>age + sex</c>, or <c>1</c> for no terms.</summary>
    public string? Terms { get; init; }

    /// <summary>The ratio r among the node's children, from left to right.</summary>
    public Ratio? Ratio { get; init; }

    /// <summary>The distribution F.</summary>
    public Link? Link { get; init; }

    /// <summary>The terms with a slope for each cut, as in <see cref="ModelSpecification.NonParallel"/>.</summary>
    public string? NonParallel { get; init; }

    /// <summary>The structure of the thresholds.</summary>
    public Thresholds Thresholds { get; init; }

    /// <summary>Reads <c>a,b,c: ratio=sequential; link=cauchit; terms=age + sex</c>, as <c>--node</c> gives it.</summary>
    /// <exception cref="InputException">The text is not of that form.</exception>
    public static NodeSpecification Parse(string text)
    {
        var (levels, settings) = new TreeNotation(text, "--node").ReadLevelsAndRest();
        var node = new NodeSpecification(levels);
        foreach (var setting in settings.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            node = parts switch
            {
                ["terms", var value] => node with { Terms = value },
                ["ratio", var value] => node with { Ratio = ModelOption.Choose<Ratio>("ratio", value) },
                ["link", var value] => node with { Link = Link.Parse(value) },
                ["nonparallel", var value] => node with { NonParallel = value },
                ["thresholds", var value] => node with { Thresholds = ModelOption.Choose<Thresholds>("thresholds", value) },
                _ => throw new InputException(
                    $"{Text.Quote(setting)} is not a setting of --node. {Text.Suggest(parts[0], Keys.Except(parts))}"
                    + $"Write KEY=VALUE with one of {Text.List(Keys)}, and semicolons between settings."),
            };
        }
        return node;
    }
}
