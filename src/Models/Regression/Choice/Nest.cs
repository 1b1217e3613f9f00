namespace Cutpoint;

/// <summary>Alternatives that are closer substitutes for one another than for the rest.</summary>
/// <param name="Name">Its dissimilarity is the coefficient <c>lambda(Name)</c>.</param>
/// <param name="Alternatives">Its members.</param>
public sealed record Nest(string Name, IReadOnlyList<string> Alternatives)
{
    /// <summary>Reads "ground: train, bus, car; fly: air". A name that holds a comma or semicolon goes in double quotes.</summary>
    internal static Nest[] ParseList(string text) =>
        [.. ModelOption.SplitList(text, ';', unquote: false).Where(part => part != "").Select(part =>
        part.Split(':', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } members]
            ? new Nest(name, ModelOption.SplitList(members))
            : throw new InputException($"{Text.Quote(part)} is not a nest. Give a name, a colon and its alternatives, with semicolons "
                + "between nests: --nests \"public: train, bus; private: car, taxi\"."))];
}

/// <summary>How the utilities V enter a nested logit.</summary>
public enum Nesting
{
    /// <summary>
    /// Within nest l they are V / lambda_l, which agrees with utility maximisation (McFadden 1978), as in mlogit and Stata.
    /// </summary>
    Scaled,

    /// <summary>They are V itself, as in equation 1.14 of León Velasco (2022) and in Greene (2003).</summary>
    Unscaled,
}
