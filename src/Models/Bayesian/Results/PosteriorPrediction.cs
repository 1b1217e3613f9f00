using MathNet.Numerics.Statistics;

namespace Cutpoint.Bayesian;

/// <summary>One row's probabilities, by level. They are NaN if a value is missing, or if the curves cross in every draw.</summary>
/// <param name="Probabilities">The posterior means, over the draws whose curves do not cross at this row.</param>
/// <param name="Lower">Their 2.5% quantiles.</param>
/// <param name="Upper">Their 97.5% quantiles.</param>
/// <param name="IsOutsideRange">Whether the row lies outside the ranges over which the curves are ordered.</param>
/// <param name="CrossingShare">The share of draws whose curves cross at this row, which were left out.</param>
public sealed record PredictedRow(
    IReadOnlyList<double> Probabilities, IReadOnlyList<double> Lower, IReadOnlyList<double> Upper, bool IsOutsideRange,
        double CrossingShare);

/// <summary>Model-averaged probabilities for a table's rows, from up to 1,000 evenly spaced draws.</summary>
public sealed class PosteriorPrediction
{
    /// <summary>The code of the notice that rows lie outside the ranges over which the curves are ordered.</summary>
    public const string OutsideRange = "outside-range";

    /// <summary>The code of the notice that rows have a missing or new cluster, whose intercept was taken as zero.</summary>
    public const string UnknownCluster = "unknown-cluster";

    internal PosteriorPrediction(Posterior posterior, Table data, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        Levels = posterior.Levels;
        var (source, covariates) = (new DrawProbabilities(posterior, data), posterior.Problem.Covariates);
        Covariate? Beyond(int row) =>
            covariates.Where((c, k) =>
                c.MayDifferByCut && (source.Columns[k][row] < c.Low || source.Columns[k][row] > c.High)).FirstOrDefault();

        var rows = new List<PredictedRow>();
        foreach (var (start, count) in source.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            var byDraw = Array.ConvertAll(source.Draws, draw => source.Evaluate(draw, start, count));
            rows.AddRange(Enumerable.Range(0, count).Select(i =>
                Summarise(byDraw, i, source.IsComplete(start + i), Beyond(start + i) is not null)));
            progress?.Report(new WorkProgress("Predicting", rows.Count, data.RowCount));
        }
        Rows = rows;

        var notices = new List<Notice>();
        if (rows.FindIndex(row => row.IsOutsideRange) is var first and >= 0 && Beyond(first) is { } covariate)
        {
            notices.Add(new Notice(OutsideRange,
                $"The curves may cross at {Text.Count(rows.Count(row => row.IsOutsideRange), "row")} outside "
                + $"the ordered range. The first is {data.Locate(first)}, where {Text.Quote(covariate.Name)} is not between "
                + $"{Text.Number(covariate.Low)} and {Text.Number(covariate.High)}. Draws that cross at a row are left out of its "
                + "probabilities. To order the curves there too, sample again with --range."));
        }
        if (source.UnknownClusters > 0)
        {
            notices.Add(new Notice(UnknownCluster, $"The cluster is missing or new in {Text.Count(source.UnknownClusters, "row")}, "
                + "so the random intercept is zero there."));
        }
        Notices = notices;
    }

    /// <summary>The response's levels.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>One for each row of the table.</summary>
    public IReadOnlyList<PredictedRow> Rows { get; }

    /// <summary>What the reader should know.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The rows as a table: <c>P(level)</c>, <c>lower(level)</c>, <c>upper(level)</c>, and the two flags.</summary>
    public Table ToTable()
    {
        IEnumerable<Column> ByLevel(string name, Func<PredictedRow, IReadOnlyList<double>> values) =>
            Levels.Select((level, j) => new NumericColumn($"{name}({level})", [.. Rows.Select(row => values(row)[j])]));
        return new Table([
            .. ByLevel("P", row => row.Probabilities), .. ByLevel("lower", row => row.Lower), .. ByLevel("upper", row => row.Upper),
            new TextColumn("outsideRange", [.. Rows.Select(row => row.IsOutsideRange ? 1 : 0)], ["false", "true"]),
            new NumericColumn("crossingShare", [.. Rows.Select(row => row.CrossingShare)]),
        ]);
    }

    private PredictedRow Summarise(double[][][] byDraw, int row, bool isComplete, bool isOutside)
    {
        var ordered = Array.FindAll(byDraw, levels => isComplete && Array.TrueForAll(levels, level => level[row] >= 0));
        double[][] draws = [.. Levels.Select((_, j) => Array.ConvertAll(ordered, levels => levels[j][row]))];
        double[] Quantiles(double p) =>
            Array.ConvertAll(draws, level => ArrayStatistics.QuantileCustomInplace(level, p, QuantileDefinition.R7));
        var crossing = isComplete ? (double)(byDraw.Length - ordered.Length) / byDraw.Length : double.NaN;
        return new PredictedRow(Array.ConvertAll(draws, ArrayStatistics.Mean), Quantiles(0.025), Quantiles(0.975), isOutside, crossing);
    }
}
