namespace Cutpoint;

/// <summary>One slope of the utility V.</summary>
/// <param name="Name">Such as <c>gc</c> or <c>hinc@air</c>.</param>
/// <param name="Column">The coding's column that it multiplies, or -1 for an intercept.</param>
/// <param name="Alternative">The only alternative that it applies to, or -1 for all.</param>
internal sealed record UtilitySlope(string Name, int Column, int Alternative);

/// <summary>
/// A choice model's coefficients in the user's units: the intercepts, the slopes as in the formula, then any lambdas. It holds no data.
/// </summary>
internal sealed class ChoiceStructure
{
    /// <param name="specification">The model, with its reference named.</param>
    /// <param name="formula">Its formula.</param>
    /// <param name="alternatives">Those in the model.</param>
    /// <param name="leftOut">Those that were offered but never chosen.</param>
    /// <param name="coding">Of the formula's terms.</param>
    /// <param name="varying">The source text of each term that varies within a case.</param>
    public ChoiceStructure(ModelSpecification specification, Formula formula, string[] alternatives, string[] leftOut, Coding coding,
        string[] varying)
    {
        (Specification, Formula, Alternatives, LeftOut, Coding, Varying) = (specification, formula, alternatives, leftOut, coding, varying);
        Reference = Find(alternatives, specification.Reference ?? alternatives[^1], "--reference");
        int[] others = [.. Enumerable.Range(0, alternatives.Length).Where(k => k != Reference)];
        UtilitySlope Own(string name, int column, int alternative) => new($"{name}@{alternatives[alternative]}", column, alternative);
        List<UtilitySlope> slopes = formula.Right.Intercept == false ? [] : [.. others.Select(k => Own(Coding.InterceptName, -1, k))];
        foreach (var (c, (name, term, _)) in coding.Columns.Index())
        {
            var targets = Bracketed(term!) ?? (varying.Contains(term!.Source) ? null : others);
            slopes.AddRange(targets?.Select(k => Own(name, c, k)) ?? [new UtilitySlope(name, c, -1)]);
        }
        if (slopes.Count is 0 or > ModelLimits.Columns)
        {
            throw new InputException(slopes.Count == 0
                ? "The model has nothing to estimate. Add a term, or take '0' out of the formula."
                : $"The model has {Text.Count(slopes.Count, "slope")}, and the limit is {Text.Number(ModelLimits.Columns, "N0")}. "
                    + "Restrict some terms to a few alternatives, as in hinc[air].");
        }
        Slopes = slopes;
        Nests = specification.Nests is { } nests ? new NestTree(nests, specification.Nesting, alternatives, leftOut) : null;
        Names = [.. slopes.Select(slope => slope.Name), .. Nests?.Names ?? []];
    }

    public ModelSpecification Specification { get; }

    public Formula Formula { get; }

    public string[] Alternatives { get; }

    public string[] LeftOut { get; }

    public Coding Coding { get; }

    public string[] Varying { get; }

    public int Reference { get; }

    public IReadOnlyList<UtilitySlope> Slopes { get; }

    public NestTree? Nests { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The position of an alternative that <paramref name="who"/> names.</summary>
    public static int Find(string[] alternatives, string name, string who) => Factor.Find(alternatives, name) is var index and >= 0
        ? index
        : throw new InputException($"{who} names {Text.Quote(name)}, which is not an alternative that is chosen in the cases used. "
            + $"{Text.Suggest(name, alternatives)}Use one of {Text.List(alternatives)}.");

    public ChoiceStructure WithLink(Link link) => new(Specification with { Link = link }, Formula, Alternatives, LeftOut, Coding, Varying);

    // In an interaction, each variable's brackets restrict the whole term.
    private int[]? Bracketed(Term term)
    {
        int[]? allowed = null;
        foreach (var variable in term.Variables.Where(v => v.Alternatives is not null))
        {
            var named = variable.Alternatives!.Select(name => Find(Alternatives, name, Text.Quote(variable.Source)));
            allowed = [.. named.Intersect(allowed ?? named).Order()];
        }
        return allowed is []
            ? throw new InputException($"The brackets in {Text.Quote(term.Source)} have no alternative in common. Keep one pair of them.")
            : allowed;
    }
}
