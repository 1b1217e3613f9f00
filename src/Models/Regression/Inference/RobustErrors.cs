using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>How a fit's sandwich covariance was made.</summary>
/// <param name="Cluster">The column whose levels are independent, or null when each observation is.</param>
/// <param name="Clusters">The number of those levels.</param>
internal sealed record Sandwich(string? Cluster, int Clusters)
{
    public string Description => Cluster is null
        ? "robust (sandwich)"
        : $"robust to correlation within the {Text.Count(Clusters, "cluster")} of {Text.Quote(Cluster)}";
}

/// <summary>Standard errors that do not rely on the model being true (Huber 1967; White 1982).</summary>
public static class RobustErrors
{
    private const int FewClusters = 30;

    /// <summary>The same fit with the sandwich covariance V M V, which its Wald tests, intervals and predictions then use.</summary>
    /// <remarks>
    /// V is the usual covariance. With scores s and frequency weights w, M is the sum of w s s'. With G clusters it is G / (G - 1) times
    /// the sum of t t', where t is a cluster's sum of w s. These are R's <c>sandwich</c> and <c>vcovCL</c>.
    /// </remarks>
    /// <param name="fit">A fit without random effects.</param>
    /// <param name="cluster">
    /// A column of the fit's data whose levels are independent of one another, or null if all observations are.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The fit has random effects or no trustworthy maximum, or the clusters are unusable.</exception>
    public static T WithRobustErrors<T>(this T fit, string? cluster = null, CancellationToken cancellation = default)
        where T : FittedModel
    {
        var (source, size) = (fit.Source, fit.Coefficients.Count);
        var refusal = source.Scores is null ? "are not available with random effects, which model the clustering themselves"
            : fit.Outcome.Sandwich is not null ? "are already in this fit"
            : !fit.Converged ? "need a trustworthy maximum, and this fit has none"
            : size > ModelLimits.Parameters ? $"are limited to {Text.Count(ModelLimits.Parameters, "coefficient")}"
            : null;
        if (refusal is not null)
        {
            throw new InputException($"Robust standard errors {refusal}. Leave out --robust and --cluster, or change the model.");
        }

        // In the units of the covariance's root R, M is near the identity; with M = L L' there, the new root is R L.
        var usual = Estimates.Whole(fit);
        var (meat, clusters) = Meat(source, usual, cluster, cancellation);
        var lower = Estimates.Cholesky(usual.Rank, (i, j) => meat[i, j], negligible: 1e-11);
        var robust = usual with { Root = Array.ConvertAll(usual.Root!, row => row is null ? null : Multiply(row, lower)) };
        Notice[] few = cluster is null || clusters >= FewClusters ? [] : [new Notice(
            NoticeCodes.FewClusters, $"With only {Text.Count(clusters, "cluster")}, cluster-robust standard errors tend to be too small.")];
        return (T)fit.With(fit.Outcome with
        {
            Coefficients = [.. fit.Coefficients.Select(
                (c, k) => c with { StandardError = robust.Root[k] is { } row ? Estimates.Norm(row) : double.NaN })],
            Covariance = (i, j) => robust.Root[i] is { } a && robust.Root[j] is { } b ? Lanes.Dot(a, b) : double.NaN,
            Root = k => robust.Root[k],
            Sandwich = new Sandwich(cluster, clusters),
            Notices = [.. fit.Notices, .. few],
        });
    }

    /// <summary>Refuses what takes the likelihood at its word, for a fit whose errors do not.</summary>
    internal static void RefuseIfRobust(this FittedModel fit, string what, string remedy)
    {
        if (fit.Outcome.Sandwich is not null)
        {
            throw new InputException($"{what} take the likelihood as true, which robust standard errors do not. Use {remedy}.");
        }
    }

    private static (SymmetricMatrix Meat, int Clusters) Meat(
        FitSource source, Estimates usual, string? cluster, CancellationToken cancellation)
    {
        var (meat, single) = (new SymmetricMatrix(usual.Rank), new double[usual.Rank]);
        void AddSquare(double[] u, double weight)
        {
            for (var i = 0; i < u.Length; i++)
            {
                Lanes.AddScaled(meat.Row(i, 0, i + 1), weight * u[i], u.AsSpan(0, i + 1));
            }
        }

        var groups = cluster is null ? null : Factor.Of(new Variable(new ColumnName(cluster), IsFactor: true), source.Data);
        var totals = new double[]?[groups?.Levels.Length ?? 0];
        ModelLimits.RequireMemory(8.0 * totals.Length * usual.Rank, "A score for each cluster", "Use fewer clusters or terms.");
        source.Scores!(groups is not null, (rows, weight, score) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var sum = groups is null ? single : totals[ClusterOf(rows, groups, cluster!, source.Data)] ??= new double[usual.Rank];
            foreach (var (coefficient, slope) in score)
            {
                usual.AddRoot(sum, coefficient, groups is null ? slope : weight * slope);
            }
            if (groups is null)
            {
                AddSquare(single, weight);
                Array.Clear(single);
            }
        });

        var used = totals.OfType<double[]>().ToList();
        if (used.Count == 1)
        {
            throw new InputException(
                $"{Text.Quote(cluster!)} has one level in the rows used. Name a column with many clusters, or use --robust.");
        }
        used.ForEach(total => AddSquare(total, used.Count / (used.Count - 1.0)));
        return (meat, used.Count);
    }

    private static int ClusterOf(ReadOnlySpan<int> rows, Factor groups, string name, Table data)
    {
        foreach (var row in rows)
        {
            if (groups.Codes[row] < 0 || groups.Codes[row] != groups.Codes[rows[0]])
            {
                throw new InputException($"The cluster {Text.Quote(name)} " + (groups.Codes[row] < 0
                    ? $"is missing at {data.Locate(row)}, which the fit uses. Fill it in, or remove that row."
                    : $"changes within a case at {data.Locate(row)}. Name a column whose levels hold whole cases."));
            }
        }
        return groups.Codes[rows[0]];
    }

    private static double[] Multiply(double[] row, double[][] matrix)
    {
        var product = new double[row.Length];
        for (var k = 0; k < row.Length; k++)
        {
            Lanes.AddScaled(product, row[k], matrix[k].AsSpan(0, k + 1));
        }
        return product;
    }
}
