using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// A link at a block of predictors. These are plain probabilities, which are quick; a ratio recomputes from the link's
/// logarithms any row whose probability is below <see cref="Smallest"/>.
/// </summary>
internal sealed class LinkValues(int capacity)
{
    /// <summary>Far enough above underflow that such a probability has all its digits.</summary>
    public const double Smallest = 1e-250;

    public readonly double[] Cdf = Lanes.Allocate(capacity);
    public readonly double[] Survival = Lanes.Allocate(capacity);
    public readonly double[] Density = Lanes.Allocate(capacity);

    /// <summary>The first derivative of log f; finite even where f is zero.</summary>
    public readonly double[] Slope = Lanes.Allocate(capacity);

    /// <summary>The second derivative of log f; finite even where f is zero.</summary>
    public readonly double[] Bend = Lanes.Allocate(capacity);

    /// <summary>f / p for one row from logarithms, with that row's derivatives set to match.</summary>
    public double RelativeDensity(Link link, int row, double eta, double logProbability)
    {
        var relative = double.IsFinite(eta) && double.IsFinite(logProbability) ? Math.Exp(link.LogDensity(eta) - logProbability) : 0;
        (Slope[row], Bend[row]) = relative > 0 ? link.LogDensityDerivatives(eta) : (0, 0);
        return relative;
    }
}
