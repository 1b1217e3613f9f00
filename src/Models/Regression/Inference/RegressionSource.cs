namespace Cutpoint;

/// <summary>The <see cref="FitSource"/> of a model without random effects.</summary>
internal static class RegressionSource
{
    public static FitSource Of(RegressionFit fit) => FitSource.Of(fit.Problem, fit.Data, RegressionModel.Refit) with
    {
        Surface = cancellation =>
            ProfileSurface.Of(fit.Likelihood, fit.Problem.OrderingConstraint(), fit.Maxima, fit.Problem.Map.Forms, cancellation),
        Scores = (eachRow, sink) => Scores(fit, eachRow, sink),
    };

    private static void Scores(RegressionFit fit, bool eachRow, ScoreSink sink)
    {
        var (structure, frame) = (fit.Structure, fit.Problem.Frame);
        if (eachRow)
        {
            frame = Frame.Select(fit.Data, frame.Table.Columns.Select(column => column.Name), fit.Specification.Weights);
        }
        var levels = Factor.Of(structure.Formula.Response with { IsFactor = true }, frame.Table).CodesIn(structure.Levels);
        foreach (var same in Enumerable.Range(0, frame.Rows).GroupBy(row => levels[row]))
        {
            foreach (var rows in same.Chunk(RowDerivatives.ChunkRows(structure)))
            {
                new RowDerivatives(structure, fit.Estimates, frame.Table.Rows(rows)).Visit(same.Key, (k, score) =>
                    sink([frame.SourceRows?[rows[k]] ?? rows[k]], frame.Weights?[rows[k]] ?? 1, score));
            }
        }
    }
}
