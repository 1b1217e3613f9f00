namespace Cutpoint.Replications;

/// <summary>The numbers of a fit that a paper may print.</summary>
internal sealed record FitValues(
    IReadOnlyList<Coefficient> Coefficients, IReadOnlyList<RandomEffect> RandomEffects, IReadOnlyDictionary<string, double> OfTheFit)
{
    private static readonly double NormalQuantile = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 0.975);

    /// <summary>Profile-likelihood intervals, where the study asks for them in place of Wald's.</summary>
    public IReadOnlyList<Interval>? Profiles { get; init; }

    public static FitValues Of(FittedModel fit) => new(fit.Coefficients, fit.RandomEffects, new Dictionary<string, double>
    {
        [Quantities.LogLikelihood] = fit.LogLikelihood,
        [Quantities.Deviance] = fit.Deviance,
        [Quantities.Aic] = fit.Aic,
        [Quantities.Bic] = fit.Bic,
        [Quantities.Observations] = fit.Observations,
        [Quantities.Parameters] = fit.ParameterCount,
    });

    /// <summary>A random effect's term in published.csv: "judge" for an intercept, and "judge: age" for a slope.</summary>
    public static string TermOf(RandomEffect effect) => effect.Term == Coding.InterceptName
        ? effect.Group : $"{effect.Group}: {effect.Term}";

    /// <summary>The terms that a quantity can have.</summary>
    public IReadOnlyList<string> Terms(string quantity) =>
        [.. Quantities.OfRandomEffects.Contains(quantity) ? RandomEffects.Select(TermOf) : Coefficients.Select(c => c.Name)];

    /// <summary>Compares a row with this fit; null if the fit has no such term.</summary>
    public ComparedValue? Judge(PublishedValue row, StudyRun run) => Value(row, run) is { } value
        ? Comparison.Judge(row, new(value)) : null;

    /// <summary>The value that a row asks for; null if the fit has no such term.</summary>
    public double? Value(PublishedValue row, StudyRun run)
    {
        if (OfTheFit.TryGetValue(row.Quantity, out var value))
        {
            return value;
        }
        if (Quantities.OfRandomEffects.Contains(row.Quantity))
        {
            var deviation = RandomEffect(row.Term)?.StandardDeviation;
            return row.Quantity == Quantities.Variance ? deviation * deviation : deviation;
        }
        var transformation = row.Quantity == Quantities.Estimate ? run.Transformations.GetValueOrDefault(row.Term) : null;
        return Coefficients.FirstOrDefault(c => c.Name == (transformation?.Coefficient ?? row.Term)) is not { } coefficient ? null
            : row.Quantity switch
            {
                Quantities.Estimate => transformation?.ToPrinted(coefficient.Estimate) ?? coefficient.Estimate,
                Quantities.StandardError => coefficient.StandardError,
                Quantities.Z => coefficient.Z,
                Quantities.P => coefficient.P,
                Quantities.OddsRatio => Math.Exp(coefficient.Estimate),
                _ => Limit(coefficient, row, run.Rows),
            };
    }

    /// <summary>An end of the 95% interval: of the odds ratio, if one is printed and the printed ends are on its scale.</summary>
    private double Limit(Coefficient coefficient, PublishedValue row, IEnumerable<PublishedValue> rows)
    {
        var (estimate, reach) = (coefficient.Estimate, NormalQuantile * coefficient.StandardError);
        var interval = Profiles?.FirstOrDefault(each => each.Name == coefficient.Name)
            ?? new("", estimate, estimate - reach, estimate + reach);
        double End(PublishedValue end) => end.Quantity == Quantities.Lower ? interval.Lower : interval.Upper;

        var beside = rows.Where(other => (other.Table, other.Fit, other.Term) == (row.Table, row.Fit, row.Term)).ToList();
        double Miss(Func<double, double> scale) => beside.Where(end => end.Quantity is Quantities.Lower or Quantities.Upper)
            .Sum(end => Math.Abs(scale(End(end)) - end.Number!.Value));
        return beside.Any(other => other.Quantity == Quantities.OddsRatio) && Miss(Math.Exp) < Miss(x => x) ? Math.Exp(End(row)) : End(row);
    }

    /// <summary>Finds a random effect by its group, its term or both, where that leaves no doubt.</summary>
    private RandomEffect? RandomEffect(string term)
    {
        static string Tight(string text) => text.Replace(" ", "", StringComparison.Ordinal);
        static string[] Spellings(RandomEffect effect) =>
        [
            "", effect.Term, $"{effect.Group}:{effect.Term}", $"{effect.Term}|{effect.Group}", $"{effect.Term}@{effect.Group}",
            $"({(effect.Term == Coding.InterceptName ? "1" : effect.Term)}|{effect.Group})",
        ];
        return RandomEffects.FirstOrDefault(effect => TermOf(effect) == term)
            ?? (RandomEffects.Where(effect => Spellings(effect).Select(Tight).Contains(Tight(term))).ToList() is [var only] ? only : null);
    }
}
