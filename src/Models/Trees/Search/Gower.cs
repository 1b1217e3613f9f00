using System.Numerics;
using Cutpoint.Numerics;

namespace Cutpoint.Trees;

/// <summary>
/// Dissimilarities between a response's levels. That of two rows is Gower's (1971): the mean over covariates of
/// |x - x'| / range for a number or an ordered factor, and of [x != x'] for any other factor. No n x n matrix is held.
/// </summary>
internal sealed class Gower
{
    private readonly TreeData data;
    private readonly List<(double[] Values, bool IsNominal)> covariates = [];

    public Gower(TreeData data)
    {
        this.data = data;
        var table = data.Frame.Table;
        foreach (var variable in data.Formula.Right.Terms.SelectMany(term => term.Variables).DistinctBy(variable => variable.Source))
        {
            var factor = Factor.Is(variable, table) ? Factor.Of(variable, table) : null;
            var values = factor is null ? variable.Expression.EvaluateFinite(table) : Array.ConvertAll(factor.Codes, code => (double)code);
            // factor(x) says that the numbers are only names.
            var isNominal = factor is not null && (variable.IsFactor || !factor.IsOrdered);
            // Halves, so that the range of extreme values does not overflow.
            var (least, range) = (values.Min() / 2, (values.Max() / 2) - (values.Min() / 2));
            covariates.Add((isNominal ? values : Array.ConvertAll(values, x => range > 0 ? ((x / 2) - least) / range : 0), isNominal));
        }
    }

    /// <summary>The dissimilarity of each pair of levels, as [level][level], with zero on the diagonal.</summary>
    public double[][] Between(Linkage linkage, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var levels = data.Levels.Length;
        (int A, int B)[] pairs = [.. from a in Enumerable.Range(0, levels) from b in Enumerable.Range(0, a) select (a, b)];
        double[][] result = [.. data.Levels.Select(_ => new double[levels])];
        var done = 0;
        Threads.For(pairs.Length, k =>
        {
            var (a, b) = pairs[k];
            var sum = linkage == Linkage.Average ? Mean(a, b) : Extreme(a, b, nearest: linkage == Linkage.Single, cancellation);
            result[a][b] = result[b][a] = sum / Math.Max(covariates.Count, 1);
            progress?.Report(new WorkProgress("Pairs of levels", Interlocked.Increment(ref done), pairs.Length));
        }, cancellation);
        return result;
    }

    // A mean over pairs of rows splits by covariate, and each part needs only a sort. With the two levels' distribution functions
    // F and G, E|X - Y| is the integral of F (1 - G) + G (1 - F); and P(X != Y) is one less the sum of the products of the masses.
    private double Mean(int a, int b)
    {
        var sum = 0.0;
        foreach (var (values, isNominal) in covariates)
        {
            int[] rows = [.. data.RowsOfLevel[a], .. data.RowsOfLevel[b]];
            var sorted = Array.ConvertAll(rows, row => values[row]);
            Array.Sort(sorted, rows);
            var (f, g, massF, massG) = (0.0, 0.0, 0.0, 0.0);
            for (var i = 0; i < rows.Length; i++)
            {
                var level = data.LevelOfRow[rows[i]];
                (level == a ? ref massF : ref massG) += data.Weights[rows[i]] / data.Totals[level];
                var gap = i + 1 < rows.Length ? sorted[i + 1] - sorted[i] : 0;
                if (gap > 0 || i + 1 == rows.Length)
                {
                    (f, g) = (f + massF, g + massG);
                    sum += isNominal ? massF * (1 - massG) : gap * ((f * (1 - g)) + (g * (1 - f)));
                    (massF, massG) = (0, 0);
                }
            }
        }
        return sum;
    }

    // Each row of one level against all of the other's at once. Codes differ by at least one and scaled numbers by at most one,
    // so min(|x - x'|, 1) serves both kinds.
    private double Extreme(int a, int b, bool nearest, CancellationToken cancellation)
    {
        var count = data.RowsOfLevel[b].Length;
        var others =
            covariates.ConvertAll(c => (double[])[.. data.RowsOfLevel[b].Select(row => c.Values[row]), .. new double[Lanes.Padding]]);
        var (sums, extreme) = (Lanes.Allocate(count), nearest ? double.PositiveInfinity : 0);
        foreach (var row in data.RowsOfLevel[a])
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(sums);
            for (var c = 0; c < others.Count; c++)
            {
                var (own, column) = (Vector.Create(covariates[c].Values[row]), others[c]);
                for (var i = 0; i < count; i += Lanes.Width)
                {
                    sums.At(i) += Vector.MinNative(Vector.Abs(column.At(i) - own), Vector<double>.One);
                }
            }
            foreach (var sum in sums.AsSpan(0, count))
            {
                extreme = (nearest ? sum < extreme : sum > extreme) ? sum : extreme;
            }
        }
        return extreme;
    }
}
