namespace Cutpoint.Series;

/// <summary>How the probabilities of the outcome's values v_0 &lt; ... &lt; v_K depend on the predictors.</summary>
public enum SeriesProbabilities
{
    /// <summary>P(Y = v_u) = exp(-lambda) lambda^u / u! for u &lt; K, with the rest at v_K, and log lambda = x'beta.</summary>
    CensoredPoisson,

    /// <summary>logit P(Y &lt;= v_u) = theta_u - x'beta. Without an intercept, theta_0 is zero.</summary>
    Ordinal,

    /// <summary>log(P(Y = v_u) / P(Y = v_0)) = x'beta_u.</summary>
    Multinomial,
}

/// <summary>The correlation between two of a patient's outcomes.</summary>
public enum SeriesCorrelation
{
    /// <summary>Spatial AR(1): rho to the power of the distance in time.</summary>
    Ar1,

    /// <summary>The same rho, zero or more, at any distance.</summary>
    Exchangeable,

    /// <summary>None.</summary>
    Independent,
}

/// <summary>
/// A model of correlated discrete outcomes over time (Knafl and Meghani 2022). The probabilities give each outcome a mean mu and a
/// variance V; a dispersion phi = exp(z'gamma) multiplies V; and the fit maximises the normal log-density with those moments.
/// </summary>
/// <param name="Formula">The outcome and the predictors of its probabilities: <c>pain ~ I(day^0.2)</c>. A 0 removes the intercept.</param>
/// <param name="Time">The column of times: whole numbers, or dates such as 2024-03-31.</param>
public sealed record SeriesSpecification(string Formula, string Time)
{
    /// <summary>The kind of probabilities. Censored Poisson by default.</summary>
    public SeriesProbabilities Probabilities { get; init; }

    /// <summary>
    /// The terms z of the log dispersion, which has an intercept unless they say 0. By default it is constant, or in an adaptive
    /// search may use the formula's predictors.
    /// </summary>
    public string? Dispersion { get; init; }

    /// <summary>The correlation within a patient. Spatial AR(1) by default.</summary>
    public SeriesCorrelation Correlation { get; init; }

    /// <summary>The column that tells patients apart. They share all parameters, and are independent of one another.</summary>
    public string? Patient { get; init; }

    /// <summary>The outcome's possible values, lowest first. By default those that occur. Words are scored 1, 2, 3 and so on.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    /// <summary>The folds of likelihood-like cross-validation. By default there is none, or 5 folds in an adaptive search.</summary>
    public int? Folds { get; init; }

    /// <summary>The seed of the folds. Scores are comparable between models with the same rows, folds and seed.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// The weight of a quadratic penalty that draws the probabilities' standardised coefficients towards constant probabilities.
    /// By default zero, as in the paper, except in an adaptive search of ordinal or multinomial probabilities, where it is 1.
    /// </summary>
    public double? Ridge { get; init; }

    /// <summary>When set, the terms only name predictors, and a search chooses their powers.</summary>
    public AdaptiveOptions? Adaptive { get; init; }

    internal int? EffectiveFolds => Folds ?? (Adaptive is null ? null : 5);

    internal double EffectiveRidge => Ridge ?? (Adaptive is null || Probabilities == SeriesProbabilities.CensoredPoisson ? 0 : 1);

    /// <summary>Both lists of terms. A dot stands for the given columns, without the patient's.</summary>
    internal (Formula Formula, TermList Dispersion) Parse(IEnumerable<string> columns)
    {
        string[] dot = [.. columns.Where(name => name != Patient)];
        var formula = Cutpoint.Formula.Parse(Formula, dot);
        var dispersion = !string.IsNullOrWhiteSpace(Dispersion)
            ? TermList.Parse(Dispersion, dot.Except(formula.Response.Expression.Columns))
            : Adaptive is null ? TermList.Empty
            : TermList.Empty with { Terms = formula.Right.Terms };
        foreach (var terms in (TermList[])[formula.Right, dispersion])
        {
            if (terms.RandomTerms.Count > 0 || terms.Terms.SelectMany(term => term.Variables).Any(v => v.Alternatives is not null))
            {
                throw new InputException($"{Text.Quote(terms.Source)} has a random term or brackets, which a series cannot have. "
                    + "Remove them; --patient names the column that tells patients apart.");
            }
        }
        return (formula, dispersion);
    }

    /// <summary>The columns that the model reads. Null if a dot needs them all.</summary>
    internal List<string>? NeededColumns()
    {
        string[] dot = ["\0", "\0\0"];
        var (formula, dispersion) = Parse(dot);
        List<string> needed = [.. Columns(formula, dispersion)];
        return needed.Intersect(dot).Any() ? null : needed;
    }

    internal IEnumerable<string> Columns(Formula formula, TermList dispersion) =>
        formula.Columns.Concat(dispersion.Columns).Append(Time).Concat(Patient is null ? [] : [Patient]);

    internal void Validate()
    {
        if (Folds is < 2 or > 100)
        {
            throw new InputException($"--folds is {Text.Number(Folds.Value)}. Give a whole number from 2 to 100.");
        }
        if (Ridge is { } ridge and not (>= 0 and <= 1e6))
        {
            throw new InputException($"--ridge is {Text.Number(ridge)}. Give a number from 0 to 1,000,000, such as 1.");
        }
        Adaptive?.Validate();
    }
}
