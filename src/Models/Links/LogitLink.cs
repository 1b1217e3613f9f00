using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>F = 1 / (1 + exp(-eta)), with f = F (1 - F).</summary>
internal sealed class LogitLink : SymmetricLink
{
    public override string Name => "logit";

    public override bool IsLogConcave => true;

    public override double LogDensity(double eta) => Math.Abs(eta) is var d && double.IsFinite(d) ? d + (2 * LogTail(d)) : -d;

    public override (double First, double Second) LogDensityDerivatives(double eta) =>
        (-Math.Tanh(eta / 2), -2 * Math.Exp(LogDensity(eta)));

    public override double Quantile(double probability) => Math.Log(probability / (1 - probability));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Evaluate(double[] eta, int count, LinkValues values)
    {
        for (var i = 0; i < count; i += Lanes.Width)
        {
            var odds = Lanes.Decay(-Vector.Abs(eta.At(i)));
            var larger = Vector<double>.One / (Vector<double>.One + odds);
            var smaller = odds * larger;
            var positive = Vector.GreaterThan(eta.At(i), Vector<double>.Zero);
            var cdf = values.Cdf.At(i) = Vector.ConditionalSelect(positive, larger, smaller);
            var survival = values.Survival.At(i) = Vector.ConditionalSelect(positive, smaller, larger);
            values.Density.At(i) = smaller * larger;
            values.Slope.At(i) = survival - cdf;
            values.Bend.At(i) = -2.0 * smaller * larger;
        }
    }

    protected override double LogTail(double distance) => -distance - LogMath.Log1P(Math.Exp(-distance));
}
