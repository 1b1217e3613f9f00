namespace Cutpoint.Bayesian;

/// <summary>How much of one group of rows falls in one level of the response, as observed and as fitted.</summary>
/// <param name="Group">The value that the rows share.</param>
/// <param name="Level">The response's level.</param>
/// <param name="Observed">The weighted share in the data.</param>
/// <param name="Fitted">The posterior of the rows' mean probability. It leaves out the sampling noise of the observed share.</param>
public sealed record FittedShare(string Group, string Level, double Observed, Marginal Fitted)
{
    private const int MostGroups = 1000;

    internal static FittedShare[] By(Posterior posterior, string column, CancellationToken cancellation)
    {
        var (frame, levels) = (posterior.Problem.Core.Frame, posterior.Levels);
        var groups = Groups(frame.Table, column);
        var source = new DrawProbabilities(posterior, frame.Table);
        var totals = new double[groups.Levels.Length];
        var observed = new double[totals.Length, levels.Count];
        for (var row = 0; row < frame.Rows; row++)
        {
            totals[groups.Codes[row]] += frame.Weights?[row] ?? 1;
            observed[groups.Codes[row], posterior.Problem.Core.LevelOfRow[row]] += frame.Weights?[row] ?? 1;
        }
        var fitted = Array.ConvertAll(source.Draws, draw =>
        {
            cancellation.ThrowIfCancellationRequested();
            var sums = new double[totals.Length, levels.Count];
            foreach (var (start, count) in source.Blocks)
            {
                foreach (var (level, probabilities) in source.Evaluate(draw, start, count).Index())
                {
                    for (var i = 0; i < count; i++)
                    {
                        sums[groups.Codes[start + i], level] += (frame.Weights?[start + i] ?? 1) * probabilities[i];
                    }
                }
            }
            return sums;
        });
        return [.. groups.Levels.SelectMany((group, g) => levels.Select((level, j) => new FittedShare(
            group, level, observed[g, j] / totals[g],
                Marginal.Describe(level, Array.ConvertAll(fitted, sums => sums[g, j] / totals[g])))))];
    }

    /// <summary>The groups that a column of the model's table makes.</summary>
    internal static Factor Groups(Table table, string column)
    {
        if (!table.Contains(column))
        {
            string[] names = [.. table.Columns.Select(c => c.Name)];
            throw new InputException(
                $"The formula does not use {Text.Quote(column)}. {Text.Suggest(column, names)}Group by one of {Text.List(names)}.");
        }
        var groups = Factor.Of(new Variable(new ColumnName(column), IsFactor: true), table);
        return groups.Levels.Length <= MostGroups ? groups : throw new InputException(
            $"{Text.Quote(column)} has {Text.Count(groups.Levels.Length, "value")}, and the limit is {MostGroups}. Group by a factor.");
    }
}
