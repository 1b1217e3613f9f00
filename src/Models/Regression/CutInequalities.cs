using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>At the rows from Start up to End, the sum of the predictors of some cuts, each with its sign, is not negative.</summary>
internal readonly record struct CutComparison(int Start, int End, (int Cut, int Sign)[] Cuts);

/// <summary>Inequalities between a design's linear predictors, leaving out offsets and the scale, which is positive.</summary>
internal sealed class CutInequalities(Design design, IReadOnlyList<CutComparison> comparisons) : IMargins
{
    /// <summary>No row's cumulative curves cross.</summary>
    public static CutInequalities Ordering(Design design) =>
        new(design, [.. Enumerable.Range(1, design.Cuts - 1).Select(cut => new CutComparison(0, design.Rows, [(cut, 1), (cut - 1, -1)]))]);

    public double[]? MostViolated(double[] x, double tolerance)
    {
        var (lowest, _, worst) = Extremes(x);
        if (!(lowest < -tolerance))
        {
            return null;
        }
        var form = new double[design.Size];
        Add(form, worst);
        return form;
    }

    /// <summary>The sum of the left sides of all the inequalities.</summary>
    public double[] Sum()
    {
        var form = new double[design.Size];
        foreach (var comparison in comparisons)
        {
            Add(form, comparison);
        }
        return form;
    }

    public (double Lowest, double Highest) Range(double[] x) => Extremes(x) is var (lowest, highest, _) ? (lowest, highest) : default;

    /// <summary>The least and greatest margins at a point, and the row and cuts of the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Lowest, double Highest, CutComparison Worst) Extremes(double[] x)
    {
        const int BlockRows = 512;
        var (lowest, highest, worst) = (double.PositiveInfinity, double.NegativeInfinity, default(CutComparison));
        Span<double> buffer = stackalloc double[BlockRows];
        foreach (var (first, end, cuts) in comparisons)
        {
            var constant = 0.0;
            var slopes = new double[design.LocationBasis.Columns.Count];
            foreach (var (cut, sign) in cuts)
            {
                constant += sign * design.Thresholds.Forms[cut].At(x);
                for (var k = 0; k < slopes.Length; k++)
                {
                    slopes[k] += sign * x[design.Slope(k, cut)];
                }
            }
            for (var start = first; start < end; start += BlockRows)
            {
                var margins = buffer[..Math.Min(BlockRows, end - start)];
                margins.Fill(constant);
                for (var k = 0; k < slopes.Length; k++)
                {
                    Lanes.AddScaled(margins, slopes[k], design.LocationBasis.Columns[k].AsSpan(start, slopes[k] == 0 ? 0 : margins.Length));
                }
                for (var i = 0; i < margins.Length; i++)
                {
                    highest = margins[i] > highest ? margins[i] : highest;
                    if (margins[i] < lowest)
                    {
                        (lowest, worst) = (margins[i], new CutComparison(start + i, start + i + 1, cuts));
                    }
                }
            }
        }
        return (lowest, highest, worst);
    }

    private void Add(double[] form, CutComparison comparison)
    {
        var rows = comparison.End - comparison.Start;
        foreach (var (cut, sign) in comparison.Cuts)
        {
            design.Thresholds.Forms[cut].AddTo(form, sign * rows);
            for (var k = 0; k < design.LocationBasis.Columns.Count; k++)
            {
                form[design.Slope(k, cut)] += sign * new ArraySegment<double>(
                    design.LocationBasis.Columns[k], comparison.Start, rows).Sum();
            }
        }
    }
}
