using MathNet.Numerics;

namespace Cutpoint;

/// <summary>The standard normal distribution.</summary>
internal sealed class ProbitLink : SymmetricLink
{
    public override string Name => "probit";

    public override bool IsLogConcave => true;

    public override double LogDensity(double eta) => (-0.5 * eta * eta) - Constants.LogSqrt2Pi;

    public override (double First, double Second) LogDensityDerivatives(double eta) => (-eta, -1);

    public override double Quantile(double probability) =>
        probability is >= 0 and <= 1 ? -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability) : double.NaN;

    protected override double Tail(double distance) => 0.5 * SpecialFunctions.Erfc(distance / Constants.Sqrt2);

    protected override double LogTail(double distance)
    {
        if (distance < 20)
        {
            return Math.Log(Tail(distance));
        }
        // Laplace's continued fraction for f / (1 - F), which does not underflow.
        var hazard = distance;
        for (var k = 12; k > 0; k--)
        {
            hazard = distance + (k / hazard);
        }
        return LogDensity(distance) - Math.Log(hazard);
    }
}
