namespace Cutpoint.Replications;

/// <summary>A way in which a paper's model or table may differ from its description in study.json.</summary>
/// <param name="Code">The hint's code.</param>
/// <param name="Words">The change for people, to follow "with".</param>
/// <param name="Apply">The change to the description.</param>
internal sealed record Change(string Code, string Words, Func<FitDescription, FitDescription> Apply)
{
    /// <summary>Changes to the same thing are not tried together.</summary>
    public string Subject { get; init; } = Code;

    /// <summary>Whether the paper prints minus each threshold, as the intercept of P(Y > j).</summary>
    public bool NegatesThresholds { get; init; }

    /// <summary>False for one of so many alike that trying them in pairs would take too long.</summary>
    public bool IsTriedInPairs { get; init; } = true;
}

/// <summary>The usual causes of a disagreement, as they apply to one fit.</summary>
internal sealed class UsualCauses
{
    private const int MostLevelsTried = 12, MostBaselinesInPairs = 6;
    private static readonly string[] Links = ["logit", "probit", "cloglog", "loglog", "cauchit"];
    private static readonly string[] WeightNames = ["COUNT", "FREQ", "WEIGHT", "WGT", "WT"];
    private readonly ModelSpecification model;
    private readonly Formula formula;
    private readonly Table data, used;
    private readonly string[] levels;
    private readonly Change otherIntervals;

    public UsualCauses(FitDescription fit, Table data)
    {
        (this.data, model) = (data, fit.Specification());
        otherIntervals = fit.Intervals == IntervalMethod.Wald
            ? Setting(HintCodes.Intervals, "profile-likelihood intervals", "intervals", "profile")
            : Setting(HintCodes.Intervals, "Wald intervals", "intervals", "wald");
        formula = model.ParseFormula(data);
        used = Frame.Select(data, formula.Columns, model.Weights).Table;
        levels = model.IsChoice
            ? ChoiceSets.Levels(data, model.Alternative!).Levels
            : Response.Read(formula.Response, used, model.Levels, needsOrder: false).Levels;
    }

    public IEnumerable<Change> All(IReadOnlyList<PublishedValue> rows)
    {
        var information = model.Information == Information.Observed ? "expected" : "observed";
        return
        [
            .. model.IsChoice ? [] : Signs(),
            .. Categories(),
            .. Links.Where(link => link != model.Link.Name).Select(link => Setting(HintCodes.Link, $"the {link} link", "link", link)),
            .. model.IsChoice ? [] : Ratios(),
            Setting(HintCodes.Information, $"the {information} information", "information", information),
            .. Baselines(rows),
            .. Weights(),
            .. Quadratures(),
            .. rows.Any(row => row.Quantity is Quantities.Lower or Quantities.Upper) ? [otherIntervals] : (Change[])[],
        ];
    }

    private static Change Setting(string code, string words, string key, string value) =>
        new(code, $"{words} (\"{key}\": \"{value}\")", fit => fit.With(key, value));

    private IEnumerable<Change> Signs()
    {
        var other = Setting(HintCodes.Sign, "the other sign of the slopes", "sign", model.EffectiveSign == Sign.Minus ? "plus" : "minus");
        yield return other;
        if (model.Ratio != Ratio.Reference)
        {
            yield return new Change(HintCodes.Sign, "intercepts in place of thresholds (each is minus the threshold)", fit => fit)
            {
                NegatesThresholds = true,
            };
            yield return other with { Words = "the other sign of both thresholds and slopes", NegatesThresholds = true };
        }
    }

    private IEnumerable<Change> Ratios() =>
        from ratio in Enum.GetValues<Ratio>()
        where ratio != model.Ratio
        let name = ModelOption.NameOf(ratio)
        select new Change(HintCodes.Ratio, $"the {name} ratio (\"ratio\": \"{name}\")", fit =>
            fit.With("ratio", name).With("reference", null));

    private IEnumerable<Change> Categories() => model.IsChoice || model.Ratio == Ratio.Reference
        ? levels.Where(level => level != (model.Reference ?? levels[^1])).Take(MostLevelsTried)
            .Select(level => Setting(HintCodes.Baseline, "another reference category", "reference", level) with { Subject = "reference" })
        : [Setting(HintCodes.Order, "the categories in reverse order", "levels", FitDescription.List(Enumerable.Reverse(levels)))];

    /// <summary>The Laplace approximation, and the 7 nodes that are Stata's default.</summary>
    private IEnumerable<Change> Quadratures() => formula.Right.RandomTerms.Count != 1 ? []
        : model.Quadrature == 1 ? [Setting(HintCodes.Quadrature, "adaptive quadrature", "quadrature", "7")]
        : [Setting(HintCodes.Quadrature, "the Laplace approximation", "quadrature", "1")];

    private IEnumerable<Change> Weights() => model.Weights is { } weights
        ? [new Change(HintCodes.Weights, "the weights ignored (no \"weights\")",
            fit => fit.With("weights", null).With("formula", fit.Formula == model.Formula ? formula.Source : fit.Formula))]
        : data.Columns.OfType<NumericColumn>().Select(column => column.Name).Except(formula.Columns)
            .Where(name => name is "n" or "N" or "w" || WeightNames.Any(usual => name.Contains(usual, StringComparison.OrdinalIgnoreCase)))
            .Take(3).Select(name => Setting(HintCodes.Weights, "weights", "weights", name));

    /// <summary>
    /// Each other baseline of each factor; every last level, as in SAS and SPSS; and the levels that the table leaves out.
    /// </summary>
    private IEnumerable<Change> Baselines(IReadOnlyList<PublishedValue> rows)
    {
        var factors = formula.Right.Terms.SelectMany(term => term.Variables).DistinctBy(variable => variable.Name)
            .Where(variable => Factor.Is(variable, used)).Select(variable => (Variable: variable, Factor.Of(variable, used).Levels))
            .ToList();
        Change? Choose(Func<Variable, string[], string?> baseline)
        {
            var chosen = factors.Select(f =>
                (f.Variable.Name, Level: baseline(f.Variable, f.Levels), Now: f.Variable.Baseline ?? f.Levels[0]))
                .Where(f => f.Level is not null && f.Level != f.Now).ToDictionary(f => f.Name, f => f.Level!);
            var words = factors.Where(f => chosen.ContainsKey(f.Variable.Name)).Select(f => Rebased(f.Variable, chosen).Source);
            return chosen.Count == 0 ? null : new Change(HintCodes.Baseline, $"another baseline ({string.Join(" and ", words)})", fit =>
            {
                Term[] terms = [.. formula.Right.Terms.Select(term => new Term([.. term.Variables.Select(v => Rebased(v, chosen))]))];
                return fit.With("formula", (formula with { Right = formula.Right with { Terms = terms } }).Source);
            });
        }
        string? LeftOut(Variable factor, string[] all) =>
            all.Where(level => !rows.Any(row => row.Term.Contains($"{factor.Name}[{level}]", StringComparison.Ordinal)))
                .ToList() is [var only]
                ? only : null;

        var each = factors.Where(f => f.Levels.Length <= MostLevelsTried)
            .SelectMany(f => f.Levels, (f, level) => Choose((variable, _) => variable == f.Variable ? level : null)).OfType<Change>()
            .ToList();
        return new[] { Choose(LeftOut), Choose((_, all) => all[^1]) }.OfType<Change>()
            .Concat(each.Select(change => change with { IsTriedInPairs = each.Count <= MostBaselinesInPairs }))
            .DistinctBy(change => change.Words);
    }

    private static Variable Rebased(Variable variable, Dictionary<string, string> baselines) =>
        baselines.TryGetValue(variable.Name, out var level) ? variable with { IsFactor = true, Baseline = level } : variable;
}
