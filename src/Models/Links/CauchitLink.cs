namespace Cutpoint;

/// <summary>The Cauchy distribution, f = 1 / (pi (1 + eta²)).</summary>
internal sealed class CauchitLink : SymmetricLink
{
    public override string Name => "cauchit";

    public override double LogDensity(double eta) => -Math.Log(Math.PI) - StudentLink.LogSpread(eta, 1);

    public override (double First, double Second) LogDensityDerivatives(double eta) => StudentLink.Derivatives(eta, 1);

    public override double Quantile(double probability) =>
        probability <= 0.5 ? -double.CosPi(probability) / double.SinPi(probability) : -Quantile(1 - probability);

    protected override double Tail(double distance) => Math.Atan(1 / distance) / Math.PI;

    protected override double LogTail(double distance) => Math.Log(Tail(Math.Abs(distance)));
}
