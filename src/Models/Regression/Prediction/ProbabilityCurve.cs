namespace Cutpoint;

/// <summary>
/// The fitted probabilities as one column varies, with other numbers at their medians and other factors at their commonest levels.
/// </summary>
/// <param name="Name">The column that varies; empty when the model has none.</param>
/// <param name="Values">Its values, or the positions 0, 1, 2, ... of its labels.</param>
/// <param name="Labels">The levels shown, if it is a factor.</param>
/// <param name="Prediction">A row for each value.</param>
/// <param name="Held">Where the other columns are held.</param>
internal sealed record ProbabilityCurve(string Name, double[] Values, string[]? Labels, Prediction Prediction, string Held)
{
    private const int Points = 101, MostLabels = 24;

    /// <summary>A curve for each column that the fixed part reads.</summary>
    public static List<ProbabilityCurve> Of(FittedModel fit, double confidence)
    {
        var problem = fit.Source.RequireProblem("--plot");
        var (frame, predictor) = (problem.Frame, new RegressionPredictor(fit, problem.Structure));
        var covariates = InputColumn.Of(problem.Structure);
        var typical = covariates.ConvertAll(covariate => TypicalRow(covariate, frame));
        ProbabilityCurve Along(InputColumn? varied)
        {
            var labels = varied is null ? [""] : varied.Levels is not null || varied.IsHiddenFactor ? Commonest(varied, frame) : null;
            var numbers = labels is null ? frame.Table.Numeric(varied!.Name).Array : [];
            double[] values = labels is null
                ? MathNet.Numerics.Generate.LinearSpaced(Points, numbers.Min(), numbers.Max())
                : [.. labels.Select((_, k) => (double)k)];
            var columns = covariates.Select((covariate, c) => covariate != varied
                ? frame.Table[covariate.Name].Take([.. values.Select(_ => typical[c])])
                : labels is null ? Column.Of(covariate.Name, values)
                : covariate.Holding(labels, frame.Table));
            var held = covariates.Index().Where(other => other.Item != varied)
                .Select(other => $"{other.Item.Name} = {frame.Table[other.Item.Name].Label(typical[other.Index])}");
            var grid = new Table(columns) { RowCount = values.Length, Locate = _ => "a point of the plot" };
            return new ProbabilityCurve(varied?.Name ?? "", values, labels, predictor.Predict(grid, confidence), string.Join(", ", held));
        }
        return covariates.Count == 0 ? [Along(null)] : covariates.ConvertAll(Along);
    }

    // The levels in their own order, with the rarest left out if they are many.
    private static string[] Commonest(InputColumn covariate, Frame frame)
    {
        var (factor, totals) = Tally(covariate, frame);
        return [.. Enumerable.Range(0, totals.Length).OrderByDescending(k => totals[k]).Take(MostLabels).Order()
            .Select(k => factor.Levels[k])];
    }

    // A row that holds the weighted median or mode. A value that occurs is always one that the terms are defined at.
    private static int TypicalRow(InputColumn covariate, Frame frame)
    {
        var (factor, totals) = Tally(covariate, frame);
        var (below, half) = (0.0, totals.Sum() / 2);
        var level = covariate.Levels is null
            ? Array.FindIndex(totals, total => (below += total) >= half)
            : Array.IndexOf(totals, totals.Max());
        return Array.IndexOf(factor.Codes, level);
    }

    private static (Factor Factor, double[] Totals) Tally(InputColumn covariate, Frame frame)
    {
        var factor = Factor.Of(new Variable(new ColumnName(covariate.Name), IsFactor: true), frame.Table);
        var totals = new double[factor.Levels.Length];
        for (var row = 0; row < frame.Rows; row++)
        {
            totals[factor.Codes[row]] += frame.Weights?[row] ?? 1;
        }
        return (factor, totals);
    }
}
