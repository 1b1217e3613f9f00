using Cutpoint.Numerics;

namespace Cutpoint.Replications.McKinley;

/// <summary>One of the paper's three scenarios.</summary>
/// <param name="Name">Its letter.</param>
/// <param name="NonProportionalShare">The chance that a column has a slope for each cut.</param>
internal sealed record Scenario(string Name, double NonProportionalShare)
{
    public static readonly Scenario[] All = [new("a", 0), new("b", 1), new("c", 0.5)];
}

/// <summary>A data set of the simulation study: a three-level response y, five binary columns and two discrete ones.</summary>
/// <param name="Table">The rows.</param>
/// <param name="Slopes">The true slopes, as [column][cut].</param>
internal sealed record SimulatedData(Table Table, double[][] Slopes)
{
    public const int Rows = 1000, Columns = 7, Cuts = 2;
    public const string Terms = "x1 + x2 + x3 + x4 + x5 + x6 + x7";

    // These two constants are ours, as are the standard normals behind the thresholds.
    public const double SlopeSd = 0.5, DiscreteSd = 1.5;
    private const int BinaryColumns = 5;
    private const double LeastShare = 0.05;

    public bool IsNonProportional(int column) => Slopes[column][0] != Slopes[column][1];

    /// <summary>Draws whole data sets until each binary value and each level of y has 5% of the rows.</summary>
    public static SimulatedData Draw(Scenario scenario, RandomStream random)
    {
        double[] Each(int count, Func<double> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];
        while (true)
        {
            double[][] x = [.. Enumerable.Range(0, Columns).Select(k =>
                Each(Rows, () => k < BinaryColumns ? random.Next(2) : Math.Round(Math.Abs(DiscreteSd * random.Normal()))))];
            var slopes = Array.ConvertAll(x, _ => Each(Cuts, () => SlopeSd * random.Normal()));
            foreach (var pair in slopes)
            {
                pair[1] = random.NextDouble() < scenario.NonProportionalShare ? pair[1] : pair[0];
            }
            var first = random.Normal();
            double[] thresholds = [first, first - LeastGap(x, slopes) + Math.Abs(random.Normal())];

            // By inversion: y is above a cut when its latent error is above that cut's predictor.
            double[] y = [.. Each(Rows, () => Link.Logit.Quantile(random.NextDouble())).Select((error, row) =>
                1.0 + thresholds.Where((theta, cut) =>
                    error > theta - x.Select((column, k) => column[row] * slopes[k][cut]).Sum()).Count())];
            if (IsBalanced(y, Cuts + 1) && x.Take(BinaryColumns).All(column => IsBalanced(column, 2)))
            {
                return new(new Table([Column.Of("y", y), .. x.Select((column, k) => Column.Of($"x{k + 1}", column))]), slopes);
            }
        }
    }

    /// <summary>C, the least of x'(beta_1 - beta_2) over the columns' ranges. The curves are ordered if theta_2 > theta_1 - C.</summary>
    public static double LeastGap(IEnumerable<double[]> x, IEnumerable<double[]> slopes) =>
        x.Zip(slopes, (column, pair) => Math.Min(column.Min() * (pair[0] - pair[1]), column.Max() * (pair[0] - pair[1]))).Sum();

    private static bool IsBalanced(double[] values, int levels) =>
        values.CountBy(value => value).Count(level => level.Value >= LeastShare * Rows) == levels;
}
