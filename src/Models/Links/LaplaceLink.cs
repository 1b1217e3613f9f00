using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// The Laplace distribution, f = exp(-|eta|) / 2. Its log-likelihood has a continuous gradient but not a continuous Hessian.
/// </summary>
internal sealed class LaplaceLink : SymmetricLink
{
    public override string Name => "laplace";

    public override bool IsLogConcave => true;

    public override double LogDensity(double eta) => LogTail(Math.Abs(eta));

    public override (double First, double Second) LogDensityDerivatives(double eta) => (eta > 0 ? -1 : eta < 0 ? 1 : 0, 0);

    public override double Quantile(double probability) =>
        probability <= 0.5 ? Math.Log(2 * probability) : -Math.Log(2 * (1 - probability));

    protected override double LogTail(double distance) => -distance - LogMath.LogTwo;
}
