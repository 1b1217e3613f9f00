using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>Generalised logits (section 2.1): slot a holds log(p_(a+1) / p_0).</summary>
internal sealed class MultinomialKernel(int values, int capacity) : OutcomeKernel(values, values - 1, capacity)
{
    private readonly RatioKernel logits = RatioKernel.Create(Ratio.Reference, Link.Logit, values, capacity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(int count)
    {
        // The scores of the reference category are minus the other probabilities, so one evaluation gives them all.
        Array.Fill(logits.Category, Eta.Length, 0, count);
        for (var a = 0; a < Eta.Length; a++)
        {
            Array.Copy(Eta[a], logits.Eta[a], count);
        }
        logits.Evaluate(count, Derivatives.Shift);
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Probability[0].At(i) = Lanes.Decay(logits.LogProbability.At(i));
            for (var a = 0; a < Eta.Length; a++)
            {
                Probability[a + 1].At(i) = -logits.Score[a].At(i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Slopes(double[][] g, int count, double[][] slopes)
    {
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Vector<double> expected = default;
            for (var u = 0; u < g.Length; u++)
            {
                expected += Probability[u].At(i) * g[u].At(i);
            }
            for (var u = 1; u < g.Length; u++)
            {
                slopes[u - 1].At(i) = Probability[u].At(i) * (g[u].At(i) - expected);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Bend(int a, int b, double[][] g, double[][] slopes, int count, double[] bend)
    {
        double[] slopeA = slopes[a], slopeB = slopes[b], pA = Probability[a + 1], pB = Probability[b + 1];
        var own = Vector.Create(a == b ? 1.0 : 0);
        for (var i = 0; i < count; i += Lanes.Width)
        {
            bend.At(i) = ((own - pB.At(i)) * slopeA.At(i)) - (pA.At(i) * slopeB.At(i));
        }
    }
}
