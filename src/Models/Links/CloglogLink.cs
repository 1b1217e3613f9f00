using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The Gompertz distribution: F = 1 - exp(-h) with the cumulative hazard h = exp(eta).</summary>
internal sealed class CloglogLink : Link
{
    public override string Name => "cloglog";

    public override bool IsLogConcave => true;

    // Below -40, F equals h to all digits, and h itself may underflow.
    public override double LogCdf(double eta) => eta < -40 ? eta : LogMath.Log1MinusExp(-Math.Exp(eta));

    public override double LogSurvival(double eta) => -Math.Exp(eta);

    public override double LogDensity(double eta) => double.IsInfinity(eta) ? double.NegativeInfinity : eta - Math.Exp(eta);

    public override (double First, double Second) LogDensityDerivatives(double eta) => (1 - Math.Exp(eta), -Math.Exp(eta));

    public override double Quantile(double probability) => Math.Log(-LogMath.Log1P(-probability));

    /// <summary>The vector form at sign * eta; the Gumbel distribution is this one mirrored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Evaluate(double[] eta, int count, LinkValues values, double sign)
    {
        var (cdf, survival) = sign > 0 ? (values.Cdf, values.Survival) : (values.Survival, values.Cdf);
        var one = Vector<double>.One;
        for (var i = 0; i < count; i += Lanes.Width)
        {
            // Beyond eta = 10 the survival and density have underflowed, so the hazard only has to stay finite.
            var x = Vector.Min(sign * eta.At(i), Vector.Create(10.0));
            var decay = Lanes.Decay(-Vector.Abs(x));
            var hazard = Vector.ConditionalSelect(Vector.GreaterThan(x, Vector<double>.Zero), one / decay, decay);
            var left = Lanes.Decay(-hazard);
            // 1 - exp(-h) cancels for small h, where its series is exact to rounding.
            var series = one;
            for (var k = 11; k > 1; k--)
            {
                series = one - (hazard * (1.0 / k) * series);
            }
            cdf.At(i) = Vector.ConditionalSelect(Vector.LessThan(hazard, Vector.Create(0.125)), hazard * series, one - left);
            survival.At(i) = left;
            values.Density.At(i) = hazard * left;
            values.Slope.At(i) = sign * (one - hazard);
            values.Bend.At(i) = -hazard;
        }
    }

    internal override void Evaluate(double[] eta, int count, LinkValues values) => Evaluate(eta, count, values, 1);
}
