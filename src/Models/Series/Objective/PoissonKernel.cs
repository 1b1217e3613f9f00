using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// Censored Poisson probabilities (section 2.3), with one slot: log lambda. As it rises, probability flows from value u to the next
/// at the rate lambda p_u, whose own logarithm changes at the rate u + 1 - lambda.
/// </summary>
internal sealed class PoissonKernel(int values, int capacity) : OutcomeKernel(values, 1, capacity)
{
    private readonly double[] rate = Lanes.Allocate(capacity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(int count)
    {
        var top = Probability.Length - 1;
        for (var i = 0; i < count; i += Lanes.Width)
        {
            // Past these bounds all but one probability has underflowed, so they only keep lambda in the range of a double.
            var lambda = rate.At(i) = VectorMath.Exp(Vector.Clamp(Eta[0].At(i), Vector.Create(-700.0), Vector.Create(50.0)));
            Vector<double> term = Lanes.Decay(-lambda), rest = Vector<double>.One;
            for (var u = 0; u < top; u++)
            {
                rest -= Probability[u].At(i) = term;
                term *= lambda * (1.0 / (u + 1));
            }

            // A small tail is summed term by term, since one minus the others would cancel.
            var small = Vector.LessThan(rest, Vector.Create(1e-3));
            var tail = term = Vector.ConditionalSelect(small, term, default);
            for (var u = top + 1; Vector.GreaterThanAny(term, 1e-17 * tail); u++)
            {
                tail += term *= lambda * (1.0 / u);
            }
            Probability[top].At(i) = Vector.ConditionalSelect(small, tail, rest);
        }
    }

    public override void Slopes(double[][] g, int count, double[][] slopes) => Flow(g, count, slopes[0], twice: false);

    public override void Bend(int a, int b, double[][] g, double[][] slopes, int count, double[] bend) => Flow(g, count, bend, twice: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flow(double[][] g, int count, double[] result, bool twice)
    {
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Vector<double> sum = default, lambda = rate.At(i);
            for (var u = 0; u < g.Length - 1; u++)
            {
                var gain = Probability[u].At(i) * (g[u + 1].At(i) - g[u].At(i));
                sum += twice ? gain * (Vector.Create(u + 1.0) - lambda) : gain;
            }
            result.At(i) = sum * lambda;
        }
    }
}
