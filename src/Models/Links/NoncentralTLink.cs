using System.Collections.Concurrent;
using Cutpoint.Numerics;
using MathNet.Numerics;

namespace Cutpoint;

/// <summary>The non-central t distribution: F(t) = E Phi(t W - mu), where nu W² is chi-squared on nu degrees of freedom.</summary>
/// <remarks>
/// The usual series alternates and cancels in one tail. This expectation has only positive terms, and the trapezoidal rule
/// in log W converges geometrically. Since that is slow, it is done once at Chebyshev nodes on panels of asinh(t), and interpolated.
/// </remarks>
internal sealed class NoncentralTLink(double nu, double mu) : Link
{
    private const int Nodes = 16;
    private static readonly double[] Abscissas = [.. Enumerable.Range(0, Nodes).Select(k => double.CosPi(k / (Nodes - 1.0)))];
    private readonly ConcurrentDictionary<long, Values[]> panels = new();
    private readonly double width = 0.25 / Math.Max(1, Math.Abs(mu) / 2);

    public override string Name => $"nct:{Text.Number(nu)},{Text.Number(mu)}";

    // The larger tail comes from the smaller, which holds its digits.
    public override double LogCdf(double eta) =>
        At(eta) is var v && v.LogCdf <= v.LogSurvival ? v.LogCdf : LogMath.Log1MinusExp(v.LogSurvival);

    public override double LogSurvival(double eta) =>
        At(eta) is var v && v.LogSurvival <= v.LogCdf ? v.LogSurvival : LogMath.Log1MinusExp(v.LogCdf);

    public override double LogDensity(double eta) => At(eta).LogDensity;

    public override (double First, double Second) LogDensityDerivatives(double eta)
    {
        var values = At(eta);
        return (values.Slope, values.Bend);
    }

    internal override (double Cdf, double Survival) Tails(double eta)
    {
        var values = At(eta);
        var smaller = Math.Exp(Math.Min(values.LogCdf, values.LogSurvival));
        return values.LogCdf <= values.LogSurvival ? (smaller, 1 - smaller) : (1 - smaller, smaller);
    }

    private Values At(double eta)
    {
        if (!(Math.Abs(eta) < 1e300))
        {
            var never = -Math.Abs(eta * double.PositiveInfinity);
            return eta > 0 ? new Values(0, never, never, 0, 0) : new Values(never, 0, never, 0, 0);
        }
        var position = Math.Asinh(eta) / width;
        var panel = (long)Math.Floor(position);
        var nodes = panels.GetOrAdd(panel, static (at, link) => link.Tabulate(at), this);
        var x = (2 * (position - panel)) - 1;

        // The barycentric formula (Berrut and Trefethen 2004).
        double total = 0, cdf = 0, survival = 0, density = 0, slope = 0, bend = 0;
        for (var k = 0; k < Nodes; k++)
        {
            if (x == Abscissas[k])
            {
                return nodes[k];
            }
            var weight = (k % 2 == 0 ? 1 : -1) * (k is 0 or Nodes - 1 ? 0.5 : 1) / (x - Abscissas[k]);
            total += weight;
            cdf += weight * nodes[k].LogCdf;
            survival += weight * nodes[k].LogSurvival;
            density += weight * nodes[k].LogDensity;
            slope += weight * nodes[k].Slope;
            bend += weight * nodes[k].Bend;
        }
        return new Values(cdf / total, survival / total, density / total, slope / total, bend / total);
    }

    private Values[] Tabulate(long panel) => Array.ConvertAll(Abscissas, x => Integrate(Math.Sinh(width * (panel + ((x + 1) / 2)))));

    private Values Integrate(double t)
    {
        var step = Math.Min(0.1, 0.35 / Math.Sqrt(nu + (mu * mu) + 1));
        var logConstant = Math.Log(2 * step) + (nu / 2 * Math.Log(nu / 2)) - SpecialFunctions.GammaLn(nu / 2);
        // Below `flat`, t W no longer matters and the terms fall geometrically; above `top`, the chi-squared density has vanished.
        var flat = -LogMath.Log1P(Math.Abs(t)) - Math.Min(40, 4 + (45 / nu));
        var top = 1 + (0.5 * LogMath.Log1P((100 + (mu * mu)) / nu));
        var remainder = logConstant + (nu * flat) - Math.Log(LogMath.ExpM1(nu * step));
        remainder = double.IsFinite(remainder) && nu < 2 ? remainder : double.NegativeInfinity;
        double cdf = remainder + Probit.LogCdf(-mu), survival = remainder + Probit.LogSurvival(-mu);
        double density = double.NegativeInfinity, first = 0, second = 0;
        for (var k = 0; flat + (k * step) is var s && s < top; k++)
        {
            var w = Math.Exp(s);
            var z = (t * w) - mu;
            var logWeight = logConstant + (nu * (s - (w * w / 2)));
            cdf = LogMath.LogSum(cdf, logWeight + Probit.LogCdf(z));
            survival = LogMath.LogSum(survival, logWeight + Probit.LogSurvival(z));

            // f'/f and f''/f are means under the density's own terms, kept as running means.
            var term = logWeight + s + Probit.LogDensity(z);
            density = LogMath.LogSum(density, term);
            if (Math.Exp(term - density) is var share and > 0)
            {
                first += share * ((-w * z) - first);
                second += share * ((w * w * ((z * z) - 1)) - second);
            }
        }
        return new Values(cdf, survival, density, first, second - (first * first));
    }

    private readonly record struct Values(double LogCdf, double LogSurvival, double LogDensity, double Slope, double Bend);
}
