namespace Cutpoint.Replications;

/// <summary>How a printed value compares with the computed one.</summary>
public enum Verdict
{
    /// <summary>The computed value rounds to the printed one, or a stated claim holds.</summary>
    Agrees,

    /// <summary>It is off by at most one unit in the last printed place.</summary>
    Close,

    /// <summary>It differs, the study records that, and a computation in the report shows why.</summary>
    Explained,

    /// <summary>Anything else.</summary>
    Differs,

    /// <summary>The data are not public or not installed. This never counts as agreement.</summary>
    Unavailable,
}

/// <summary>The rules that give verdicts.</summary>
internal static class Verdicts
{
    public static IReadOnlyList<Verdict> All { get; } = Enum.GetValues<Verdict>();

    public static string Name(this Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static bool IsAgreement(this Verdict verdict) => verdict is Verdict.Agrees or Verdict.Close;

    /// <summary>
    /// Compares by the printed precision. A simulated value agrees within two Monte Carlo errors, and is close within three.
    /// </summary>
    public static Verdict Compare(PrintedNumber printed, double computed, double monteCarloError = 0)
    {
        // Binary arithmetic must not turn an exact tie, such as 0.125 printed as 0.13, into a miss.
        var gap = Math.Abs(computed - printed.Value) - (1e-9 * printed.Unit);
        var (agrees, close) = printed.Bound == 0
            ? (gap <= (printed.Unit / 2) + (2 * monteCarloError), gap <= printed.Unit + (3 * monteCarloError))
            : (computed >= printed.Low && computed <= printed.High, monteCarloError > 0 && gap <= 2 * monteCarloError);
        return agrees ? Verdict.Agrees : close ? Verdict.Close : Verdict.Differs;
    }
}
