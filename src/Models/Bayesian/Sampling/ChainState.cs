namespace Cutpoint.Bayesian;

/// <summary>Where a chain is, or might go.</summary>
internal sealed class ChainState(Configuration model, double[] beta, double[] effects)
{
    public Configuration Model { get; set; } = model;

    /// <summary>The coefficients, laid out as <see cref="BayesianProblem"/> says.</summary>
    public double[] Beta { get; } = beta;

    /// <summary>The random intercepts over their SD, which keeps them in range however small the SD is.</summary>
    public double[] Effects { get; } = effects;

    /// <summary>The log of the random intercepts' SD; minus infinity while they are left out.</summary>
    public double LogSd { get; set; } = double.NegativeInfinity;

    public double Sd => Math.Exp(LogSd);

    public ChainState Copy() => new(Model, [.. Beta], [.. Effects]) { LogSd = LogSd };
}
