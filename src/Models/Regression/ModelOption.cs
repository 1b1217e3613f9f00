using System.Globalization;

namespace Cutpoint;

/// <summary>
/// One setting of a <see cref="ModelSpecification"/> as text. A row here is a command-line option and a study file's key.
/// </summary>
internal sealed record ModelOption(
    string Name, string ValueName, string Description, Func<ModelSpecification, string, ModelSpecification> Bind)
{
    public static readonly ModelOption[] All =
    [
        new("ratio", "RATIO", "cumulative (default), sequential, adjacent or reference.",
            (model, text) => model with { Ratio = Choose<Ratio>("ratio", text) }),
        new("link", "LINK", "logit (default), probit, cloglog, loglog, cauchit, laplace, student:NU or nct:NU,MU. "
            + "student estimates NU; auto chooses among logit, probit and student.",
            (model, text) => model with { Link = Link.Parse(text) }),
        new("levels", "A,B,C", "The response's levels from lowest to highest. Put a level that holds a comma in double quotes.",
            (model, text) => model with { Levels = SplitList(text) }),
        new("reference", "LEVEL", "The reference ratio's reference category (default: the last level).",
            (model, text) => model with { Reference = text }),
        new("weights", "COLUMN", "A column of frequency weights.",
            (model, text) => model with { Weights = text }),
        new("nonparallel", "TERMS",
            "Terms with a slope for each cut: none, all, or \"a + b\" (default: none, but all for the reference ratio).",
            (model, text) => model with { NonParallel = text }),
        new("thresholds", "KIND", "flexible (default), equidistant, symmetric or common.",
            (model, text) => model with { Thresholds = Choose<Thresholds>("thresholds", text) }),
        new("scale", "TERMS", "Terms z; the predictor is divided by exp(z'zeta).",
            (model, text) => model with { Scale = text }),
        new("sign", "SIGN", "minus: theta - x'beta (default). plus: alpha + x'delta (default for the reference ratio).",
            (model, text) => model with { Sign = Choose<Sign>("sign", text) }),
        new("information", "KIND", "Standard errors from the observed (default) or expected information.",
            (model, text) => model with { Information = Choose<Information>("information", text) }),
        new("quadrature", "NODES", "For random effects: 1 (Laplace, default), or nodes of adaptive Gauss-Hermite quadrature.",
            (model, text) => model with { Quadrature = WholeNumber("quadrature", text, 1, 100) }),
        new("starts", "N", "Starts to climb from, where heavy tails can give several maxima (default: 18, or 3 for large data).",
            (model, text) => model with { Starts = WholeNumber("starts", text, 1, ModelLimits.Starts) }),
        new("case", "COLUMN", "The column that identifies a case: one choice, with a row for each alternative on offer.",
            (model, text) => model with { Case = text }) { IsForChoice = true },
        new("alternative", "COLUMN", "The column that names each row's alternative.",
            (model, text) => model with { Alternative = text }) { IsForChoice = true },
        new("nests", "NESTS", "Fit a nested logit: \"public: train, bus; private: car, taxi\". An alternative in no nest is alone.",
            (model, text) => model with { Nests = Nest.ParseList(text) }) { IsForChoice = true },
        new("nesting", "KIND", "scaled (default): utilities within a nest are divided by its lambda. unscaled: they are not.",
            (model, text) => model with { Nesting = Choose<Nesting>("nesting", text) }) { IsForChoice = true },
    ];

    /// <summary>Whether only a choice model has it.</summary>
    public bool IsForChoice { get; private init; }

    /// <summary>An enum's member by its name, in any case and with or without hyphens.</summary>
    public static T Choose<T>(string option, string text)
        where T : struct, Enum
    {
        var typed = text.Replace("-", "", StringComparison.Ordinal);
        if (typed is [var first, ..] && char.IsAsciiLetter(first) && typed.All(char.IsAsciiLetterOrDigit)
            && Enum.TryParse<T>(typed, ignoreCase: true, out var value))
        {
            return value;
        }
        var names = Array.ConvertAll(Enum.GetValues<T>(), member => NameOf(member));
        throw new InputException(
            $"{Text.Quote(text)} is not a value of --{option}. {Text.Suggest(text, names)}Use one of {Text.List(names)}.");
    }

    /// <summary>An enum's member as it is typed: "censored-poisson".</summary>
    public static string NameOf(Enum value) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static int WholeNumber(string option, string text, int least, int most) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw new InputException(
                $"--{option} is {Text.Quote(text)}. Give a whole number from {Text.Number(least)} to {Text.Number(most)}.");

    /// <summary>Splits at the commas, or other separators, that are outside double quotes.</summary>
    public static string[] SplitList(string text, char separator = ',', bool unquote = true)
    {
        var items = new List<string>();
        var (start, quoted) = (0, false);
        for (var at = 0; at <= text.Length; at++)
        {
            quoted ^= at < text.Length && text[at] == '"';
            if (at == text.Length || (text[at] == separator && !quoted))
            {
                var item = text[start..at].Trim();
                items.Add(unquote && item is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : item);
                start = at + 1;
            }
        }
        return [.. items];
    }
}
