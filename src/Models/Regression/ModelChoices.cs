namespace Cutpoint;

/// <summary>The structure of the thresholds theta_1 to theta_{J-1}.</summary>
public enum Thresholds
{
    /// <summary>Each is free.</summary>
    Flexible,

    /// <summary>theta_j = theta_1 + (j - 1) d.</summary>
    Equidistant,

    /// <summary>Pairs lie at equal distances from an estimated centre.</summary>
    Symmetric,

    /// <summary>All are equal.</summary>
    Common,
}

/// <summary>How slopes and offsets enter the predictor.</summary>
public enum Sign
{
    /// <summary>eta_j = theta_j - x'beta - offset: a positive slope means higher categories, as in R's clm and polr, and Stata.</summary>
    Minus,

    /// <summary>eta_j = alpha_j + x'delta + offset: a positive slope means lower categories, as in VGAM, GLMcat and SAS.</summary>
    Plus,
}

/// <summary>The matrix whose inverse is the covariance of the estimates.</summary>
public enum Information
{
    /// <summary>Minus the Hessian of the log-likelihood, as in R's clm and polr, and Stata.</summary>
    Observed,

    /// <summary>Its expectation, as in R's glm, VGAM and GLMcat.</summary>
    Expected,
}
