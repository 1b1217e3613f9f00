using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// The ratios that compare two categories. With the log odds o_s = log F(eta_s) - log(1 - F(eta_s)), they are an
/// exponential family: P(Y = k) is proportional to exp(sum_s T_s(k) o_s), for indicators T that the ratio defines.
/// So dl/do_s = T_s - E T_s, and the second derivatives in o are minus the covariances of T.
/// </summary>
internal abstract class LogOddsKernel(Link link, int categories, int capacity) : RatioKernel(link, categories, categories - 1, capacity)
{
    private readonly LinkValues values = new(capacity);
    private readonly LogTail below = new(capacity), above = new(capacity);

    // The log odds and three derivatives, as [order][slot][row].
    private readonly double[][][] odds = [.. Enumerable.Range(0, 4).Select(_ => Lanes.Allocate(categories - 1, capacity))];

    // Scratch for one vector of rows, by category or by slot.
    private readonly Vector<double>[] probability = new Vector<double>[categories], rate = new Vector<double>[categories];
    private readonly Vector<double>[] work = new Vector<double>[categories], mean = new Vector<double>[categories];
    private readonly Vector<double>[] complement = new Vector<double>[categories], residual = new Vector<double>[categories];
    private readonly Vector<double>[] meanSlope = new Vector<double>[categories], meanBend = new Vector<double>[categories];

    /// <summary>Whether T_s(k) is 1 for all k &lt;= s, as for the adjacent ratio, and not only for k = s.</summary>
    protected abstract bool Accumulates { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Compute(int count, Derivatives derivatives)
    {
        for (var slot = 0; slot < Slots; slot++)
        {
            LogOdds(slot, count);
        }
        for (var i = 0; i < count; i += Lanes.Width)
        {
            Normalise(i);
            if (derivatives == Derivatives.None)
            {
                continue;
            }
            Scores(i);
            if (derivatives == Derivatives.Second)
            {
                SecondDerivatives(i);
            }
            else
            {
                ShiftDerivatives(i);
            }
        }
    }

    private void LogOdds(int slot, int count)
    {
        if (Link is LogitLink)
        {
            Array.Copy(Eta[slot], odds[0][slot], count);
            Array.Fill(odds[1][slot], 1.0, 0, count);
            return;
        }
        Link.Evaluate(Eta[slot], count, values);
        Array.Fill(below.Side, 1.0, 0, count);
        Array.Fill(above.Side, -1.0, 0, count);
        below.Evaluate(Link, values, Eta[slot], count);
        above.Evaluate(Link, values, Eta[slot], count);
        for (var i = 0; i < count; i += Lanes.Width)
        {
            odds[0][slot].At(i) = below.Value.At(i) - above.Value.At(i);
            odds[1][slot].At(i) = below.First.At(i) - above.First.At(i);
            odds[2][slot].At(i) = below.Second.At(i) - above.Second.At(i);
            odds[3][slot].At(i) = below.Third.At(i) - above.Third.At(i);
        }
    }

    /// <summary>byCategory[k] = sum_s T_s(k) bySlot[s].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(double[][] bySlot, int i, Vector<double>[] byCategory)
    {
        var accumulates = Accumulates;
        byCategory[Slots] = default;
        for (var k = Slots - 1; k >= 0; k--)
        {
            byCategory[k] = accumulates ? bySlot[k].At(i) + byCategory[k + 1] : bySlot[k].At(i);
        }
    }

    /// <summary>bySlot[s] = sum_k T_s(k) byCategory[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Collect(Vector<double>[] byCategory, Vector<double>[] bySlot)
    {
        var accumulates = Accumulates;
        for (var s = 0; s < Slots; s++)
        {
            bySlot[s] = accumulates && s > 0 ? bySlot[s - 1] + byCategory[s] : byCategory[s];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalise(int i)
    {
        Spread(odds[0], i, work);
        Vector<double> largest = default, total = default, observed = default;
        foreach (var score in work)
        {
            largest = Vector.Max(largest, score);
        }
        for (var k = 0; k < Categories; k++)
        {
            // The test keeps an infinite leader from giving infinity minus infinity.
            var behind = Vector.ConditionalSelect(Vector.Equals(work[k], largest), Vector<double>.Zero, work[k] - largest);
            observed = Vector.ConditionalSelect(Vector.Equals(Category.At(i), Vector.Create((double)k)), behind, observed);
            total += probability[k] = Lanes.Decay(behind);
        }
        LogProbability.At(i) = observed - Vector.Log(total);
        var inverse = Vector<double>.One / total;
        for (var k = 0; k < Categories; k++)
        {
            probability[k] *= inverse;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scores(int i)
    {
        // 1 - E T is summed from the other categories, since the difference would cancel in a tail.
        Collect(probability, mean);
        Vector<double> later = default, earlier = default;
        for (var s = Slots - 1; s >= 0; s--)
        {
            complement[s] = later += probability[s + 1];
        }
        var accumulates = Accumulates;
        for (var s = 0; s < Slots; s++)
        {
            var here = Vector.Create((double)s);
            if (!accumulates)
            {
                complement[s] += earlier;
                earlier += probability[s];
            }
            var counts = accumulates ? Vector.LessThanOrEqual(Category.At(i), here) : Vector.Equals(Category.At(i), here);
            residual[s] = Vector.ConditionalSelect(counts, complement[s], -mean[s]);
            Score[s].At(i) = residual[s] * odds[1][s].At(i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SecondDerivatives(int i)
    {
        for (var a = 0; a < Slots; a++)
        {
            var slope = odds[1][a].At(i);
            var partner = slope * (Accumulates ? complement[a] : -mean[a]);
            for (var b = 0; b < a; b++)
            {
                Information(a, b).At(i) = partner * mean[b] * odds[1][b].At(i);
            }
            Information(a, a).At(i) = (mean[a] * complement[a] * slope * slope) - (residual[a] * odds[2][a].At(i));
        }
    }

    // Along the shift, log p_k changes at the rate u_k - E u, where u_k = sum_s T_s(k) o'_s.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftDerivatives(int i)
    {
        Spread(odds[1], i, rate);
        Centre(rate);
        Spread(odds[2], i, work);
        for (var k = 0; k < Categories; k++)
        {
            work[k] += rate[k] * rate[k];
        }
        Centre(work);
        for (var k = 0; k < Categories; k++)
        {
            rate[k] *= probability[k];
            work[k] *= probability[k];
        }
        Collect(rate, meanSlope);
        Collect(work, meanBend);
        for (var s = 0; s < Slots; s++)
        {
            Vector<double> first = odds[1][s].At(i), second = odds[2][s].At(i);
            ScoreSlope[s].At(i) = (residual[s] * second) - (meanSlope[s] * first);
            ScoreBend[s].At(i) = (residual[s] * odds[3][s].At(i)) - (2.0 * meanSlope[s] * second) - (meanBend[s] * first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Centre(Vector<double>[] byCategory)
    {
        Vector<double> expected = default;
        for (var k = 0; k < Categories; k++)
        {
            expected += probability[k] * byCategory[k];
        }
        for (var k = 0; k < Categories; k++)
        {
            byCategory[k] -= expected;
        }
    }
}
