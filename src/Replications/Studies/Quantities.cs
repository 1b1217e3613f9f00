namespace Cutpoint.Replications;

/// <summary>The quantities that published.csv can name without any code.</summary>
internal static class Quantities
{
    public const string Estimate = "estimate", StandardError = "standardError", Z = "z", P = "p", OddsRatio = "oddsRatio",
        Lower = "lower", Upper = "upper", LogLikelihood = "logLikelihood", Deviance = "deviance", Aic = "aic", Bic = "bic",
        Observations = "observations", Parameters = "parameters", StandardDeviation = "standardDeviation", Variance = "variance",
            Claim = "claim";

    public static IReadOnlyList<string> OfCoefficients { get; } = [Estimate, StandardError, Z, P, OddsRatio, Lower, Upper];

    public static IReadOnlyList<string> OfFits { get; } = [LogLikelihood, Deviance, Aic, Bic, Observations, Parameters];

    public static IReadOnlyList<string> OfRandomEffects { get; } = [StandardDeviation, Variance];

    public static IReadOnlyList<string> All { get; } = [.. OfCoefficients, .. OfFits, .. OfRandomEffects];

    /// <summary>The standard spelling of a quantity typed in any case, with or without spaces; any other name as it is.</summary>
    public static string Canonical(string typed) =>
        All.Append(Claim).FirstOrDefault(name => name.Equals(string.Concat(typed.Where(c => c is not (' ' or '-' or '_'))),
            StringComparison.OrdinalIgnoreCase)) ?? typed;

    /// <summary>The quantity as a report's heading.</summary>
    public static string Label(string quantity) => quantity switch
    {
        StandardError => "SE",
        OddsRatio => "odds ratio",
        LogLikelihood => "log-likelihood",
        Aic or Bic => quantity.ToUpperInvariant(),
        StandardDeviation => "SD",
        _ => quantity,
    };
}
