namespace Cutpoint.Replications;

/// <summary>A likely cause of a disagreement. It never turns a difference into agreement.</summary>
/// <param name="Fit">The fit that it concerns.</param>
/// <param name="Code">A stable code for programs; see <see cref="HintCodes"/>.</param>
/// <param name="Message">What was computed and what follows from it, for people.</param>
public sealed record Hint(string Fit, string Code, string Message);

/// <summary>The codes of hints. The first nine name a change that makes a fit's values agree.</summary>
public static class HintCodes
{
    /// <summary>The other sign of the slopes, or intercepts printed in place of thresholds.</summary>
    public const string Sign = "sign";

    /// <summary>The response's categories in reverse order.</summary>
    public const string Order = "order";

    /// <summary>Another link.</summary>
    public const string Link = "link";

    /// <summary>Another ratio.</summary>
    public const string Ratio = "ratio";

    /// <summary>Standard errors from the other information matrix.</summary>
    public const string Information = "information";

    /// <summary>Another baseline level of a factor, or another reference category.</summary>
    public const string Baseline = "baseline";

    /// <summary>The weights left out, or a column of counts used as weights.</summary>
    public const string Weights = "weights";

    /// <summary>Adaptive quadrature in place of the Laplace approximation, or the reverse.</summary>
    public const string Quadrature = "quadrature";

    /// <summary>Profile-likelihood intervals in place of Wald's, or the reverse.</summary>
    public const string Intervals = "intervals";

    /// <summary>The log-likelihood at the printed estimates is below the maximum, even allowing for their rounding.</summary>
    public const string NotAMaximum = "not-a-maximum";

    /// <summary>The printed estimates fit the data at least as well as the computed ones.</summary>
    public const string OtherMaximum = "other-maximum";

    /// <summary>The printed values contradict one another, whatever the data.</summary>
    public const string Inconsistent = "inconsistent";
}
