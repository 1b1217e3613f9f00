using Cutpoint.Numerics;
using MathNet.Numerics;

namespace Cutpoint;

/// <summary>Student's t distribution: 1 - F(t) = I_x(nu/2, 1/2) / 2 with x = nu / (nu + t²).</summary>
internal sealed class StudentLink(double nu, bool estimated = false) : SymmetricLink
{
    private readonly double logBeta = SpecialFunctions.BetaLn(nu / 2, 0.5);
    private readonly double logRootNu = 0.5 * Math.Log(nu);
    private StudentSeries? series;

    public double DegreesOfFreedom => nu;

    public override string Name => $"student:{Text.Number(nu)}";

    internal override int EstimatedParameters => estimated ? 1 : 0;

    /// <summary>log(1 + t² / nu), without overflow.</summary>
    public static double LogSpread(double t, double nu) =>
        Math.Abs(t) < 1e100 ? LogMath.Log1P(t * t / nu) : (2 * Math.Log(Math.Abs(t))) - Math.Log(nu);

    public static (double First, double Second) Derivatives(double t, double nu)
    {
        var inverse = 1 / (nu + (t * t));
        return (-(nu + 1) * t * inverse, -(nu + 1) * inverse * ((2 * nu * inverse) - 1));
    }

    public override double LogDensity(double eta) => (-(nu + 1) / 2 * LogSpread(eta, nu)) - logBeta - logRootNu;

    public override (double First, double Second) LogDensityDerivatives(double eta) => Derivatives(eta, nu);

    internal override void Evaluate(double[] eta, int count, LinkValues values)
    {
        var isOrdinary = nu <= StudentSeries.MostDegrees;
        for (var i = 0; i < count; i++)
        {
            isOrdinary &= Math.Abs(eta[i]) is not (> StudentSeries.Farthest and < double.PositiveInfinity);
        }
        if (!isOrdinary)
        {
            base.Evaluate(eta, count, values);
            return;
        }
        (series ??= CreateSeries()).Evaluate(eta, count, values);
    }

    // Math.NET's incomplete beta function underflows in the tail, so the continued fraction is taken in logarithms here.
    protected override double LogTail(double distance)
    {
        var a = nu / 2;
        var x = nu / (nu + (distance * distance));
        var rest = 1 / (1 + (nu / (distance * distance)));
        var logFront = (-a * LogSpread(distance, nu)) + (0.5 * Math.Log(rest)) - logBeta;
        return -LogMath.LogTwo + (x < (a + 1) / (a + 2.5)
            ? logFront + Math.Log(BetaFraction(a, 0.5, x) / a)
            : LogMath.Log1P(-2 * Math.Exp(logFront) * BetaFraction(0.5, a, rest)));
    }

    private StudentSeries CreateSeries() => new(nu, logBeta, x => BetaFraction(nu / 2, 0.5, x) / nu, y => BetaFraction(0.5, nu / 2, y));

    // DLMF 8.17.22, by the forward recurrence for numerators and denominators.
    private static double BetaFraction(double a, double b, double x)
    {
        double earlierTop = 0, earlierBottom = 1, value = 1;
        for (var m = 0; m < 10_000; m++)
        {
            var odd = -(a + m) * (a + b + m) * x / ((a + (2 * m)) * (a + (2 * m) + 1));
            var even = (m + 1) * (b - m - 1) * x / ((a + (2 * m) + 1) * (a + (2 * m) + 2));
            double top = value + (odd * earlierTop), bottom = 1 + (odd * earlierBottom);
            var inverse = 1 / (bottom + even);
            var next = (top + (even * value)) * inverse;
            if (!(Math.Abs(next - value) > 4e-16 * next))
            {
                return next;
            }
            (earlierTop, earlierBottom, value) = (top * inverse, bottom * inverse, next);
        }
        return value;
    }
}
