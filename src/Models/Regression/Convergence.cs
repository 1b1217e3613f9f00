namespace Cutpoint;

/// <summary>How the search for a maximum ended.</summary>
public enum FitStatus
{
    /// <summary>At a maximum.</summary>
    Converged,

    /// <summary>There is no maximum: the likelihood rises for ever as some coefficients grow. The log-likelihood is its supremum.</summary>
    Separated,

    /// <summary>Away from any maximum.</summary>
    NotConverged,
}

/// <summary>The evidence that a fit is a maximum.</summary>
/// <param name="Status">How the search ended.</param>
/// <param name="Iterations">The steps that it took.</param>
/// <param name="LargestGradient">The largest derivative of the log-likelihood, for standardised columns. It is not zero on
/// a constraint.</param>
/// <param name="ConditionNumber">The ratio of the information's extreme eigenvalues, for standardised columns.</param>
public sealed record Convergence(FitStatus Status, int Iterations, double LargestGradient, double ConditionNumber);
