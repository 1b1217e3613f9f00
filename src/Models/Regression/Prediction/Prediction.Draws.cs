using Cutpoint.Numerics;

namespace Cutpoint;

public sealed partial class Prediction
{
    /// <summary>
    /// Draws responses from the probabilities, into the columns <c>sim1</c>, <c>sim2</c> and so on. The estimates are taken as true.
    /// A row with a frequency weight is repeated that often, so each column is a data set of the original size.
    /// </summary>
    /// <param name="replicates">How many columns to draw. Each has its own stream, so the first do not depend on how many follow.</param>
    /// <param name="seed">The same seed gives the same draws.</param>
    /// <param name="keep">The columns of the data to put first. By default, those that the model reads.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Table Simulate(int replicates = 1, long seed = 1, IEnumerable<string>? keep = null, CancellationToken cancellation = default)
    {
        if (replicates is < 1 or > ReadLimits.Columns)
        {
            throw new InputException(
                $"Cannot simulate {Text.Count(replicates, "data set")}. Ask for 1 to {Text.Number(ReadLimits.Columns, "N0")}.");
        }
        var rows = Observations(replicates);
        string[] labels = [.. Levels];
        return Beside(keep ?? OwnColumns, rows, Threads.Map<Column>(replicates, replicate =>
        {
            var random = new RandomStream(seed, replicate);
            var codes = Array.ConvertAll(rows, row => Draw(row, random.NextDouble()));
            return new TextColumn($"sim{Text.Number(replicate + 1)}", codes, labels) { IsOrdered = true };
        }, cancellation));
    }

    /// <summary>
    /// Randomised quantile residuals (Dunn and Smyth 1996), in the column <c>residual</c>: the normal quantile of a uniform draw
    /// between P(Y &lt; y) and P(Y &lt;= y). Under a true model they are standard normal. A row with a frequency weight is repeated.
    /// </summary>
    /// <param name="seed">The same seed gives the same residuals.</param>
    /// <param name="keep">The columns of the data to put first. By default, those that the model reads.</param>
    /// <exception cref="InputException">The data lack the response.</exception>
    public Table QuantileResiduals(long seed = 1, IEnumerable<string>? keep = null)
    {
        // Simulate never uses this stream, so residuals of simulated responses are independent of the draws that made them.
        var (observed, rows, random) = (predictor.Observed(data), Observations(2), new RandomStream(seed, -1));
        return Beside(keep ?? OwnColumns, rows, [
            new TextColumn("observed", Array.ConvertAll(rows, row => observed[row]), [.. Levels]) { IsOrdered = true },
            Column.Of("residual", Array.ConvertAll(rows, row => Residual(row, observed[row], random.NextDouble())))]);
    }

    private IEnumerable<string> OwnColumns => result.SourceRows is null ? predictor.Columns.Where(data.Contains) : [];

    private int Draw(int row, double uniform)
    {
        var drawn = -1;
        for (var level = 0; level < result.Values.Length && uniform > 0; level++)
        {
            drawn = result.Values[level][row] > 0 ? level : drawn;
            uniform -= result.Values[level][row];
        }
        return drawn;
    }

    private double Residual(int row, int level, double uniform)
    {
        if (level < 0)
        {
            return double.NaN;
        }
        var p = Probabilities(row);
        var (below, above) = (p.Take(level).Sum() + (uniform * p[level]), p.Skip(level + 1).Sum() + ((1 - uniform) * p[level]));
        return below < above ? Link.Probit.Quantile(below) : -Link.Probit.Quantile(above);
    }

    // Each prediction's number, as often as its weight says.
    private int[] Observations(int columns)
    {
        var name = data.CountColumn ?? predictor.Weights;
        var weights = name is not null && data.Contains(name) ? data.Numeric(name).Array : null;
        double[] counts =
            [.. Enumerable.Range(0, RowCount).Select(row => weights?[SourceRow(row)] ?? 1).Select(w => double.IsNaN(w) ? 0 : w)];
        if (Array.FindIndex(counts, count => count < 0 || !double.IsInteger(count)) is var bad and >= 0)
        {
            throw new InputException(
                $"The weight in column {Text.Quote(name!)} is {Text.Number(counts[bad])} at {data.Locate(SourceRow(bad))}, "
                + "and only whole observations can be drawn. Remove that column for one draw in each row.");
        }
        ReadLimits.RequireMemory((long)Math.Min(counts.Sum(), 1e12), columns + predictor.Columns.Count, "A row for each observation");
        return [.. counts.SelectMany((count, row) => Enumerable.Repeat(row, (int)count))];
    }
}
