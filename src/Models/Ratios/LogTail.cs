using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>log F or log(1 - F) for a block of rows, with three derivatives.</summary>
internal sealed class LogTail(int capacity)
{
    /// <summary>In: positive for log F, negative for log(1 - F), zero for a row that contributes nothing.</summary>
    public readonly double[] Side = Lanes.Allocate(capacity);

    public readonly double[] Value = Lanes.Allocate(capacity);
    public readonly double[] First = Lanes.Allocate(capacity);
    public readonly double[] Second = Lanes.Allocate(capacity);
    public readonly double[] Third = Lanes.Allocate(capacity);

    /// <summary>Computes the tails from the link's values at <paramref name="eta"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Link link, LinkValues values, double[] eta, int count)
    {
        for (var i = 0; i < count; i += Lanes.Width)
        {
            var below = Vector.GreaterThan(Side.At(i), Vector<double>.Zero);
            var absent = Vector.Equals(Side.At(i), Vector<double>.Zero);
            var p = Vector.ConditionalSelect(
                absent, Vector<double>.One, Vector.ConditionalSelect(below, values.Cdf.At(i), values.Survival.At(i)));
            var density = Vector.ConditionalSelect(below, values.Density.At(i), -values.Density.At(i));
            Value.At(i) = Vector.Log(p);
            First.At(i) = Vector.ConditionalSelect(absent, Vector<double>.Zero, density / p);
            if (!Vector.GreaterThanAll(p, Vector.Create(LinkValues.Smallest)))
            {
                FromLogarithms(link, values, eta, i);
            }

            // With a = ±f/p, log |a| changes at the rate (log f)' - a.
            var a = First.At(i);
            var rate = values.Slope.At(i) - a;
            var second = Second.At(i) = a * rate;
            Third.At(i) = (second * rate) + (a * (values.Bend.At(i) - second));
        }
    }

    private void FromLogarithms(Link link, LinkValues values, double[] eta, int first)
    {
        for (var i = first; i < first + Lanes.Width; i++)
        {
            if (!(Value[i] > Math.Log(LinkValues.Smallest)))
            {
                Value[i] = Side[i] > 0
                    ? link.LogInterval(double.NegativeInfinity, eta[i])
                    : link.LogInterval(eta[i], double.PositiveInfinity);
                First[i] = Math.Sign(Side[i]) * values.RelativeDensity(link, i, eta[i], Value[i]);
            }
        }
    }
}
