using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>P(Y = j) = F(eta_j) times the product over k &lt; j of (1 - F(eta_k)): a binary model at each stage reached.</summary>
internal sealed class SequentialKernel(Link link, int categories, int capacity) : RatioKernel(link, categories, categories - 1, capacity)
{
    private readonly LinkValues values = new(capacity);
    private readonly LogTail tail = new(capacity);

    public override bool IsCoupled => false;

    public override double[] Ratios(double[] totals) => [.. totals[..^1].Select((total, j) => total / totals[j..].Sum())];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Compute(int count, Derivatives derivatives)
    {
        Array.Clear(LogProbability, 0, count);
        for (var stage = 0; stage < Slots; stage++)
        {
            var here = Vector.Create((double)stage);
            var reached = false;
            for (var i = 0; i < count; i += Lanes.Width)
            {
                var passed = Vector.ConditionalSelect(Vector.GreaterThan(Category.At(i), here), -Vector<double>.One, Vector<double>.Zero);
                tail.Side.At(i) = Vector.ConditionalSelect(Vector.Equals(Category.At(i), here), Vector<double>.One, passed);
                reached |= Vector.GreaterThanOrEqualAny(Category.At(i), here);
            }
            if (reached)
            {
                Link.Evaluate(Eta[stage], count, values);
                tail.Evaluate(Link, values, Eta[stage], count);
                Lanes.AddScaled(LogProbability, 1, tail.Value.AsSpan(0, count));
            }

            var present = reached ? 1 : 0;
            if (derivatives != Derivatives.None)
            {
                Set(Score[stage], present, tail.First, count);
                var isInformation = derivatives == Derivatives.Second;
                Set(isInformation ? Information(stage, stage) : ScoreSlope[stage], isInformation ? -present : present, tail.Second, count);
            }
            if (derivatives == Derivatives.ShiftTwice)
            {
                Set(ScoreBend[stage], present, tail.Third, count);
            }
        }
    }

    private static void Set(double[] target, double factor, double[] source, int count)
    {
        Array.Clear(target, 0, count);
        if (factor != 0)
        {
            Lanes.AddScaled(target, factor, source.AsSpan(0, count));
        }
    }
}
