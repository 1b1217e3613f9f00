namespace Cutpoint.Series;

/// <summary>One of the two linear predictors of a series.</summary>
public enum SeriesPart
{
    /// <summary>The formula's right side.</summary>
    Probabilities,

    /// <summary>The terms of the log dispersion.</summary>
    Dispersion,
}

/// <summary>The settings of an adaptive search over powers of the predictors (Knafl and Meghani 2022, section 2.5).</summary>
/// <remarks>
/// A tolerance is a loss in N log LCV, the cross-validated log score of all N outcomes. A loss of c lowers LCV by about 100 c / N percent.
/// </remarks>
public sealed record AdaptiveOptions
{
    /// <summary>Whether to try geometric combinations, products of powers of several predictors.</summary>
    public bool Moderation { get; init; }

    /// <summary>A part to keep exactly as written, while the other is searched.</summary>
    public SeriesPart? Hold { get; init; }

    /// <summary>How far below the best score so far an added term may leave the model.</summary>
    public double ExpansionTolerance { get; init; } = 1;

    /// <summary>How much of the score a removed term may cost. The default is half the 95% point of chi-squared on one degree.</summary>
    public double ContractionTolerance { get; init; } = 1.92;

    /// <summary>The most terms in each part, beside its intercept.</summary>
    public int MostTerms { get; init; } = 4;

    internal void Validate()
    {
        foreach (var (name, tolerance) in ((string, double)[])[("expansion", ExpansionTolerance), ("contraction", ContractionTolerance)])
        {
            if (!(tolerance >= 0 && double.IsFinite(tolerance)))
            {
                throw new InputException($"--{name}-tolerance is {Text.Number(tolerance)}. Give a number of zero or more, such as 2.");
            }
        }
        if (MostTerms is < 1 or > 20)
        {
            throw new InputException($"--most-terms is {Text.Number(MostTerms)}. Give a whole number from 1 to 20.");
        }
    }
}

/// <summary>A model that an adaptive search passed through.</summary>
/// <param name="Phase"><c>start</c>, <c>expansion</c> or <c>contraction</c>.</param>
/// <param name="Change">What led to it, in words.</param>
/// <param name="Probabilities">The terms of its probabilities. They begin with 1 if there is an intercept, and otherwise with 0.</param>
/// <param name="Dispersion">The terms of its log dispersion, in the same form.</param>
/// <param name="Score">Its LCV score; larger is better.</param>
public sealed record AdaptiveStep(string Phase, string Change, string Probabilities, string Dispersion, double Score);
