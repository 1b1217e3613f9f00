using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>P(Y = j) = F(eta_j) - F(eta_{j-1}). Slot 0 is the lower cut and slot 1 the upper.</summary>
internal sealed class CumulativeKernel(Link link, int categories, int capacity) : RatioKernel(link, categories, 2, capacity)
{
    private readonly LinkValues lower = new(capacity), upper = new(capacity);

    public override int Cut(int slot, int category) => category - 1 + slot;

    public override double[] Ratios(double[] totals)
    {
        double all = totals.Sum(), running = 0;
        return Array.ConvertAll(totals[..^1], total => (running += total) / all);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Compute(int count, Derivatives derivatives)
    {
        Link.Evaluate(Eta[0], count, lower);
        Link.Evaluate(Eta[1], count, upper);
        double[] lowerScore = Score[0], upperScore = Score[1];
        for (var i = 0; i < count; i += Lanes.Width)
        {
            var inUpperTail = Vector.GreaterThan(lower.Cdf.At(i), Vector.Create(0.5));
            var p = Vector.ConditionalSelect(inUpperTail, lower.Survival.At(i) - upper.Survival.At(i), upper.Cdf.At(i) - lower.Cdf.At(i));
            var inverse = Vector<double>.One / p;
            lowerScore.At(i) = -lower.Density.At(i) * inverse;
            upperScore.At(i) = upper.Density.At(i) * inverse;
            LogProbability.At(i) = VectorMath.Log(p);
            if (!Vector.GreaterThanAll(p, Vector.Create(LinkValues.Smallest)))
            {
                FromLogarithms(i);
            }
        }

        if (derivatives == Derivatives.Second)
        {
            SecondDerivatives(count);
        }
        else if (derivatives != Derivatives.None)
        {
            ShiftDerivatives(count, derivatives == Derivatives.ShiftTwice);
        }
    }

    private void FromLogarithms(int first)
    {
        for (var i = first; i < first + Lanes.Width; i++)
        {
            if (!(LogProbability[i] > Math.Log(LinkValues.Smallest)))
            {
                LogProbability[i] = Link.LogInterval(Eta[0][i], Eta[1][i]);
                Score[0][i] = -lower.RelativeDensity(Link, i, Eta[0][i], LogProbability[i]);
                Score[1][i] = upper.RelativeDensity(Link, i, Eta[1][i], LogProbability[i]);
            }
        }
    }

    // With a = ±f/p and psi = (log f)': -l_aa = a (a - psi), and -l_ab = a b.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SecondDerivatives(int count)
    {
        double[] lowerScore = Score[0], upperScore = Score[1], low = Information(0, 0), cross = Information(1, 0), high = Information(1, 1);
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Vector<double> a = lowerScore.At(i), b = upperScore.At(i);
            low.At(i) = a * (a - lower.Slope.At(i));
            cross.At(i) = a * b;
            high.At(i) = b * (b - upper.Slope.At(i));
        }
    }

    // Along the shift, log |a| changes at the rate psi - l', so a' = a (psi - l') and a'' = a ((psi - l')² + psi' - l'').
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftDerivatives(int count, bool twice)
    {
        double[] lowerScore = Score[0], upperScore = Score[1], lowerSlope = ScoreSlope[0], upperSlope = ScoreSlope[1];
        double[] lowerBend = ScoreBend[0], upperBend = ScoreBend[1];
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Vector<double> a = lowerScore.At(i), b = upperScore.At(i);
            Vector<double> rateA = lower.Slope.At(i) - (a + b), rateB = upper.Slope.At(i) - (a + b);
            Vector<double> slopeA = lowerSlope.At(i) = a * rateA, slopeB = upperSlope.At(i) = b * rateB;
            if (twice)
            {
                lowerBend.At(i) = (slopeA * rateA) + (a * (lower.Bend.At(i) - (slopeA + slopeB)));
                upperBend.At(i) = (slopeB * rateB) + (b * (upper.Bend.At(i) - (slopeA + slopeB)));
            }
        }
    }
}
