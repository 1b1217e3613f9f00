using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The Gumbel distribution, F = exp(-exp(-eta)): the mirror image of <see cref="CloglogLink"/>.</summary>
internal sealed class LoglogLink : Link
{
    public override string Name => "loglog";

    public override bool IsLogConcave => true;

    public override double LogCdf(double eta) => Cloglog.LogSurvival(-eta);

    public override double LogSurvival(double eta) => Cloglog.LogCdf(-eta);

    public override double LogDensity(double eta) => Cloglog.LogDensity(-eta);

    public override (double First, double Second) LogDensityDerivatives(double eta) => (LogMath.ExpM1(-eta), -Math.Exp(-eta));

    public override double Quantile(double probability) => -Math.Log(-Math.Log(probability));

    internal override void Evaluate(double[] eta, int count, LinkValues values) => CloglogLink.Evaluate(eta, count, values, -1);
}
