namespace Cutpoint;

/// <summary>An information criterion. Lower is better.</summary>
public enum Criterion
{
    /// <summary>-2 log L + 2 k.</summary>
    Aic,

    /// <summary>-2 log L + k log n.</summary>
    Bic,
}

/// <summary>The moves that a stepwise search may make.</summary>
public enum StepDirection
{
    /// <summary>Each step drops or adds a term.</summary>
    Both,

    /// <summary>Each step drops a term.</summary>
    Backward,

    /// <summary>Each step adds a term.</summary>
    Forward,
}

/// <summary>How a stepwise search chooses among the terms of a formula.</summary>
public sealed record StepwiseOptions
{
    /// <summary>What each step lowers. AIC by default.</summary>
    public Criterion Criterion { get; init; }

    /// <summary>The moves allowed. Both by default.</summary>
    public StepDirection Direction { get; init; }

    /// <summary>The terms to start from, or <c>1</c> for none. By default all, but none for a forward search.</summary>
    public string? From { get; init; }

    /// <summary>The terms that every model has, such as <c>treatment + age</c>.</summary>
    public string? Keep { get; init; }
}

/// <summary>The criteria's values and names.</summary>
internal static class Criteria
{
    public static double Of(this Criterion criterion, FittedModel fit) => criterion == Criterion.Bic ? fit.Bic : fit.Aic;

    public static string Label(this Criterion criterion) => criterion.ToString().ToUpperInvariant();
}
