using Cutpoint.Numerics;
using MathNet.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>A slope's prior: N(0, sigma²), where sigma is <paramref name="Scale"/> or, with the hyperprior, uniform below it.</summary>
internal readonly record struct SlopePrior(double Scale, bool HasHyperprior)
{
    /// <summary>The SD with sigma integrated out.</summary>
    public double Sd => HasHyperprior ? Scale / Math.Sqrt(3) : Scale;

    /// <summary>The log density with sigma integrated out: E1(beta² / 2 xi²) / (2 xi sqrt(2 pi)) under the hyperprior.</summary>
    public double LogDensity(double slope) =>
        (HasHyperprior ? LogExponentialIntegral(HalfSquare(slope)) - LogMath.LogTwo : -HalfSquare(slope))
        - Math.Log(Scale * Constants.Sqrt2Pi);

    public double Draw(RandomStream random) => Scale * (HasHyperprior ? random.NextDouble() : 1) * random.Normal();

    /// <summary>Draws sigma given the slope: t = beta² / 2 sigma² has density exp(-t) / t above beta² / 2 xi².</summary>
    public double DrawSd(double slope, RandomStream random)
    {
        if (!HasHyperprior)
        {
            return Scale;
        }
        // Rejection from an envelope of 1 / t below the knee and exp(-t) above it.
        var least = HalfSquare(slope);
        var knee = Math.Max(least, 1);
        var below = Math.Log(knee / least);
        while (true)
        {
            var isBelow = random.NextDouble() * (below + (1 / Math.E)) < below;
            var t = isBelow ? Math.Exp(-below * random.NextDouble()) : knee - Math.Log(random.NextDouble());
            if (!(random.NextDouble() > (isBelow ? Math.Exp(-t) : knee / t)))
            {
                return Scale * Math.Sqrt(least / t);
            }
        }
    }

    // Math.NET's E1 underflows, and a jump needs its logarithm far out. Abramowitz and Stegun 5.1.11 and 5.1.22.
    private static double LogExponentialIntegral(double x)
    {
        if (x < 2)
        {
            double sum = 0, term = x;
            for (var k = 1; Math.Abs(term) > 1e-17; term *= -x / ++k)
            {
                sum += term / k;
            }
            return Math.Log(sum - Constants.EulerMascheroni - Math.Log(x));
        }
        var fraction = x;
        for (var k = 50; k > 0; k--)
        {
            fraction = x + (k / (1 + (k / fraction)));
        }
        return -x - Math.Log(fraction);
    }

    // The density has an integrable pole at zero, where only a starting value can lie.
    private double HalfSquare(double slope) => Math.Max(0.5 * (slope / Scale) * (slope / Scale), 1e-300);
}
