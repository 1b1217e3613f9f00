using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// Cumulative logits (section 2.2): P(Y &lt;= v_u) = F(theta_u - eta). The last slot is eta, and the others the thresholds.
/// </summary>
internal sealed class OrdinalKernel(int values, int capacity) : OutcomeKernel(values, values, capacity)
{
    private readonly LinkValues[] cuts = [.. Enumerable.Range(1, values - 1).Select(_ => new LinkValues(capacity))];
    private readonly double[] difference = Lanes.Allocate(capacity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(int count)
    {
        for (var u = 0; u < cuts.Length; u++)
        {
            Array.Copy(Eta[u], difference, count);
            Lanes.AddScaled(difference, -1, Eta[^1].AsSpan(0, count));
            Link.Logit.Evaluate(difference, count, cuts[u]);
        }
        Array.Copy(cuts[0].Cdf, Probability[0], count);
        Array.Copy(cuts[^1].Survival, Probability[^1], count);
        for (var u = 1; u < cuts.Length; u++)
        {
            var (below, above) = (cuts[u - 1], cuts[u]);
            for (var i = 0; i < count; i += Lanes.Width)
            {
                // For the logistic, F(b) - F(a) = F(b) S(a) - F(a) S(b), which cancels in neither tail.
                Probability[u].At(i) = (above.Cdf.At(i) * below.Survival.At(i)) - (below.Cdf.At(i) * above.Survival.At(i));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Slopes(double[][] g, int count, double[][] slopes)
    {
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Vector<double> sum = default;
            for (var u = 0; u < cuts.Length; u++)
            {
                sum += slopes[u].At(i) = cuts[u].Density.At(i) * (g[u].At(i) - g[u + 1].At(i));
            }
            slopes[cuts.Length].At(i) = -sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Bend(int a, int b, double[][] g, double[][] slopes, int count, double[] bend)
    {
        // Each cut bends only in its own theta_u - eta.
        var (from, to) = b == cuts.Length ? (0, b) : a == b || a == cuts.Length ? (b, b + 1) : (0, 0);
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Vector<double> sum = default;
            for (var u = from; u < to; u++)
            {
                sum += slopes[u].At(i) * cuts[u].Slope.At(i);
            }
            bend.At(i) = a == b ? sum : -sum;
        }
    }
}
