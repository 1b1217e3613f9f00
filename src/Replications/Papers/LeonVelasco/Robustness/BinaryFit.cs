namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>A binary model as chapter 2 writes it: P(y = 1) = F(alpha + x'delta), with columns x1, x2 and so on.</summary>
internal static class BinaryFit
{
    /// <summary>The link of the chapter's illustrations.</summary>
    public static Link Heavy { get; } = Link.Student(0.6);

    public static string Name(int column) => $"x{Text.Number(column + 1)}";

    public static ModelSpecification Model(int columns, Link link) =>
        new($"y ~ {string.Join(" + ", Enumerable.Range(0, columns).Select(Name))}") { Link = link };

    public static RegressionFit Fit(this BinarySample sample, Link link, int? starts = null) =>
        RegressionModel.Fit(sample.ToTable(), Model(sample.Columns, link) with { Starts = starts });

    public static double Slope(this RegressionFit fit, int column) => fit.Estimates[column + 1];

    /// <summary>alpha + x'delta. The fit's threshold is minus alpha.</summary>
    public static double Predictor(this RegressionFit fit, params double[] x) =>
        x.Select((value, k) => value * fit.Slope(k)).Sum() - fit.Estimates[0];

    public static double Probability(this RegressionFit fit, params double[] x) =>
        Math.Exp(fit.Specification.Link.LogCdf(fit.Predictor(x)));

    /// <summary>Where the probability is one half, along x1 with the other columns at zero.</summary>
    public static double Crossing(this RegressionFit fit) => fit.Estimates[0] / fit.Slope(0);

    public static int Correct(this RegressionFit fit, BinarySample sample) => sample.Rows.Count(row => fit.Predictor(row.X) > 0 == row.Y);

    public static double Accuracy(this RegressionFit fit, BinarySample sample) => (double)fit.Correct(sample) / sample.Rows.Count;

    /// <summary>Draws a sample's rows against x1, coloured by their response.</summary>
    public static Panel Scatter(this Panel panel, BinarySample sample, Func<(double[] X, bool Y), double> height)
    {
        foreach (var same in sample.Rows.GroupBy(row => row.Y))
        {
            panel.Points(same.Select(row => row.X[0]), same.Select(height), colour: same.Key ? Palette.Black : Palette.Grey, size: 2.5,
                hollow: !same.Key);
        }
        return panel;
    }
}
