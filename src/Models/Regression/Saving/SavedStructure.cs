using System.Text.Json;

namespace Cutpoint;

/// <summary>Writes and reads the parts that every kind of saved model is made of. Each writer adds fields to the open object.</summary>
internal static class SavedStructure
{
    /// <summary>The formula, with no dot or product, and the options that predictions depend on.</summary>
    public static void WriteSpecification(this Utf8JsonWriter json, ModelSpecification specification, string formula)
    {
        json.WriteString("formula", formula);
        json.WriteString("ratio", ModelOption.NameOf(specification.Ratio));
        json.WriteString("link", specification.Link.GetType().Assembly == typeof(Link).Assembly
            ? specification.Link.Name
            : throw new InputException(
                $"The link {Text.Quote(specification.Link.Name)} is not built in, so a saved model could not be read "
                + "back. Keep the fit's Predictor in memory instead."));
        json.WriteString("sign", ModelOption.NameOf(specification.EffectiveSign));
        json.WriteString("thresholds", ModelOption.NameOf(specification.Thresholds));
        json.WriteString("reference", specification.Reference);
        json.WriteString("nonparallel", specification.NonParallel);
        json.WriteString("scale", specification.Scale);
        json.WriteString("weights", specification.Weights);
    }

    public static ModelSpecification ReadSpecification(this SavedValue saved) => new(saved["formula"].String())
    {
        Ratio = ModelOption.Choose<Ratio>("ratio", saved["ratio"].String()),
        Link = Link.Parse(saved["link"].String()),
        Sign = ModelOption.Choose<Sign>("sign", saved["sign"].String()),
        Thresholds = ModelOption.Choose<Thresholds>("thresholds", saved["thresholds"].String()),
        Reference = saved["reference"].OptionalString(),
        NonParallel = saved["nonparallel"].OptionalString(),
        Scale = saved["scale"].OptionalString(),
        Weights = saved["weights"].OptionalString(),
    };

    /// <summary>
    /// The levels of a coding's factors, baseline first. The terms themselves are the caller's to write, as their source.
    /// </summary>
    public static void WriteCoding(this Utf8JsonWriter json, string name, Coding coding) => json.Objects(name, coding.Levels, factor =>
    {
        json.WriteString("variable", factor.Key);
        json.Strings("levels", factor.Value);
    });

    public static Coding ReadCoding(this SavedValue factors, TermList terms, bool impliedIntercept)
    {
        var variables = terms.Terms.SelectMany(term => term.Variables).ToLookup(variable => variable.Source);
        var levels = new Dictionary<string, string[]>(StringComparer.Ordinal);
        foreach (var factor in factors.Items())
        {
            if (!variables.Contains(factor["variable"].String()) || !levels.TryAdd(factor["variable"].String(), factor["levels"].Names()))
            {
                throw factor["variable"].Error("a variable of the formula that is not listed already");
            }
        }
        return variables.FirstOrDefault(same => same.First().IsFactor && !levels.ContainsKey(same.Key)) is { } unlisted
            ? throw factors.Error($"a list that has the levels of {Text.Quote(unlisted.Key)}")
            : new Coding(terms, levels, impliedIntercept);
    }

    /// <summary>The specification, the response's levels and both codings.</summary>
    public static void WriteStructure(this Utf8JsonWriter json, ModelStructure structure)
    {
        json.WriteSpecification(structure.Specification, structure.Formula.Source);
        json.Strings("levels", structure.Levels);
        json.WriteCoding("factors", structure.Location);
        json.WriteCoding("scaleFactors", structure.Scale);
    }

    public static ModelStructure ReadStructure(this SavedValue saved)
    {
        var levels = saved["levels"].Names(least: 2);
        var specification = saved.ReadSpecification() with { Levels = levels };
        var formula = Formula.Parse(specification.Formula);
        return new ModelStructure(
            specification,
            formula,
            levels,
            saved["factors"].ReadCoding(formula.Right, impliedIntercept: true),
            saved["scaleFactors"].ReadCoding(specification.ParseScale(), impliedIntercept: false));
    }

    /// <summary>The estimates by name, each with its row of the covariance's root if there is one.</summary>
    public static void WriteEstimates(this Utf8JsonWriter json, IReadOnlyList<string> names, Estimates estimates) =>
        json.Objects("coefficients", Enumerable.Range(0, names.Count), k =>
        {
            json.WriteString("name", names[k]);
            json.Number("estimate", estimates.Values[k]);
            if (estimates.Root?[k] is { } row)
            {
                // On one line, since a line for each number would bury the estimates.
                json.WritePropertyName("covarianceRoot");
                json.WriteRawValue($"[{string.Join(", ", row.Select(Text.Number))}]");
            }
        });

    /// <summary>Reads estimates, which must have the names that the model's structure gives.</summary>
    public static Estimates ReadEstimates(this SavedValue saved, IReadOnlyList<string> names)
    {
        var items = saved["coefficients"].Items(names.Count);
        var (values, root, rank) = (new double[items.Length], new double[]?[items.Length], (int?)null);
        foreach (var (k, item) in items.Index())
        {
            values[k] = item["name"].String() == names[k]
                ? item["estimate"].NumberOrNaN()
                : throw item["name"].Error($"{Text.Quote(names[k])}, to agree with the formula and levels");
            root[k] = item["covarianceRoot"].IsMissing ? null : item["covarianceRoot"].Numbers(rank);
            rank ??= root[k]?.Length;
        }
        return new Estimates(values, rank is null ? null : root);
    }
}
