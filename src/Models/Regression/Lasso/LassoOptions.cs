namespace Cutpoint;

/// <summary>Which penalty cross-validation chooses.</summary>
public enum LassoRule
{
    /// <summary>The one with the least held-out deviance.</summary>
    Minimum,

    /// <summary>The largest whose held-out deviance is within one standard error of the least. It keeps fewer terms.</summary>
    OneStandardError,
}

/// <summary>The settings of <see cref="Lasso"/>.</summary>
public sealed record LassoOptions
{
    /// <summary>The number of random folds, from 2 to 100.</summary>
    public int Folds { get; init; } = 10;

    /// <summary>A column that gives each row's fold, instead of random ones.</summary>
    public string? FoldColumn { get; init; }

    /// <summary>The seed of the random folds.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Which penalty is chosen.</summary>
    public LassoRule Rule { get; init; }

    /// <summary>
    /// The penalties to try. By default up to 100, evenly spaced in their logarithm from the least that makes every slope zero
    /// down to 0.0001 of it, or 0.01 if there are more slopes than observations.
    /// </summary>
    public IReadOnlyList<double>? Penalties { get; init; }
}
