using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>The probabilities of a table's rows under evenly spaced draws, a block of rows at a time.</summary>
internal sealed class DrawProbabilities
{
    private const int MostDraws = 1000, BlockRows = 128;
    private readonly DrawLayout layout;
    private readonly RatioKernel kernel;
    private readonly double[]? offset;
    private readonly int[]? clusters;
    private readonly int rows;

    public DrawProbabilities(Posterior posterior, Table table)
    {
        var problem = posterior.Problem;
        (layout, rows, kernel) = (posterior.Layout, table.RowCount, problem.Structure.CreateKernel(BlockRows));
        Draw[] all = [.. posterior.Kept.SelectMany(chain => chain)];
        var count = Math.Min(all.Length, MostDraws);
        Draws = [.. Enumerable.Range(0, count).Select(i => all[(long)i * all.Length / count])];
        var columns = problem.Structure.Location.Evaluate(table);
        Columns = Array.ConvertAll(problem.Covariates, covariate => columns[covariate.Source]);
        offset = problem.Structure.Location.Offset(table);
        clusters = problem.Clusters is { } known && known.Group.Columns.All(table.Contains) ? known.Codes(table) : null;
    }

    public Draw[] Draws { get; }

    /// <summary>Each covariate's values.</summary>
    public double[][] Columns { get; }

    /// <summary>The rows whose cluster is named but was not in the data.</summary>
    public int UnknownClusters => clusters?.Count(cluster => cluster < 0) ?? 0;

    public IEnumerable<(int Start, int Count)> Blocks =>
        Enumerable.Range(0, (rows + BlockRows - 1) / BlockRows).Select(b => (b * BlockRows, Math.Min(BlockRows, rows - (b * BlockRows))));

    public bool IsComplete(int row) => !double.IsNaN(offset?[row] ?? 0) && Array.TrueForAll(Columns, column => !double.IsNaN(column[row]));

    /// <summary>As [level][row of the block]. Some level is NaN where a value is missing or the curves cross.</summary>
    public double[][] Evaluate(Draw draw, int start, int count)
    {
        var structure = layout.Problem.Structure;
        var eta = new double[structure.Cuts][];
        for (var cut = 0; cut < eta.Length; cut++)
        {
            var sum = eta[cut] = offset?[start..(start + count)] ?? new double[count];
            for (var i = 0; clusters is not null && i < count; i++)
            {
                sum[i] += clusters[start + i] < 0 ? 0 : draw.Values[layout.FirstCluster + clusters[start + i]];
            }
            for (var k = 0; k < Columns.Length; k++)
            {
                Lanes.AddScaled(sum, draw.Values[layout.Slope(k, cut)], Columns[k].AsSpan(start, count));
            }
            Lanes.ShiftAndScale(sum, structure.SlopeSign * draw.Values[cut], structure.SlopeSign);
        }
        return kernel.Probabilities(eta, count);
    }
}
