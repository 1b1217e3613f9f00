namespace Cutpoint.Bayesian;

/// <summary>The priors and the length of a run. The defaults need no tuning, and do not depend on the covariates' units.</summary>
public sealed record BayesianOptions
{
    /// <summary>Whether terms may also leave the model.</summary>
    public bool Select { get; init; }

    /// <summary>
    /// s, the SD of the thresholds' normal prior, where every column is zero. By default it is 5, at the columns' means.
    /// </summary>
    public double? ThresholdSd { get; init; }

    /// <summary>
    /// xi: each slope is N(0, sigma²) with its own sigma ~ U(0, xi), in the column's units. By default 2.5 over the column's SD.
    /// </summary>
    public double? SlopeSdMax { get; init; }

    /// <summary>One fixed SD for every slope's normal prior, in place of <see cref="SlopeSdMax"/>.</summary>
    public double? SlopeSd { get; init; }

    /// <summary>The shape of the gamma prior on the random intercepts' variance. The defaults make their SD half-normal(2.5).</summary>
    public double VarianceShape { get; init; } = 0.5;

    /// <summary>The rate of that prior.</summary>
    public double VarianceRate { get; init; } = 0.08;

    /// <summary>By column name, a range wider than the observed one over which the cumulative curves must not cross.</summary>
    public IReadOnlyDictionary<string, (double Low, double High)>? Ranges { get; init; }

    /// <summary>Whether to leave out the likelihood, so that the draws show what the priors say.</summary>
    public bool PriorOnly { get; init; }

    /// <summary>The number of chains, which run in parallel.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>The draws kept from each chain. By default 2,500, doubled up to three times until the chains have mixed.</summary>
    public int? Draws { get; init; }

    /// <summary>The iterations that tune each chain and are discarded.</summary>
    public int Warmup { get; init; } = 500;

    /// <summary>The iterations before those, in the full proportional-odds model without random intercepts.</summary>
    public int Training { get; init; } = 50;

    /// <summary>The same seed gives the same draws, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// Whether <see cref="PriorMove"/> may be used. Without a likelihood it is exact, and would hide faults of the others.
    /// </summary>
    internal bool AllowsPriorMove { get; init; } = true;

    internal void Check()
    {
        Positive("threshold-sd", ThresholdSd);
        Positive("slope-sd-max", SlopeSdMax);
        Positive("slope-sd", SlopeSd);
        Positive("variance-shape", VarianceShape);
        Positive("variance-rate", VarianceRate);
        Within("chains", Chains, 1, 256);
        Within("draws", Draws, 20, 10_000_000);
        Within("warmup", Warmup, 0, 10_000_000);
        Within("training", Training, 0, 10_000_000);
        if (SlopeSd is not null && SlopeSdMax is not null)
        {
            throw new InputException("--slope-sd fixes the slopes' prior SD, and --slope-sd-max lets it vary. Give only one of them.");
        }
    }

    private static void Positive(string option, double? value)
    {
        if (value is { } given and not (>= 1e-50 and <= 1e50))
        {
            throw new InputException($"--{option} is {Text.Number(given)}. Give a positive number, from 1e-50 to 1e50.");
        }
    }

    private static void Within(string option, int? value, int least, int most) =>
        ModelOption.WholeNumber(option, Text.Number(value ?? least), least, most);
}
