using Cutpoint.Numerics;

namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>Rows of covariates with a binary response, and chapter 2's ways of drawing them.</summary>
internal sealed record BinarySample(IReadOnlyList<(double[] X, bool Y)> Rows)
{
    /// <summary>The size of every simulated sample, before outliers. So a count of outliers is also their percentage.</summary>
    public const int Size = 100;

    public int Columns => Rows[0].X.Length;

    /// <summary>Standard normal covariates, with P(y = 1) = F(x'delta / overlap): equation 2.2.</summary>
    public static BinarySample Draw(RandomStream random, double[] delta, double overlap, Link link, int size = Size) =>
        new([.. Enumerable.Range(0, size).Select(_ =>
        {
            var x = Array.ConvertAll(delta, _ => random.Normal());
            return (x, Math.Log(random.NextDouble()) < link.LogCdf(Lanes.Dot(x, delta) / overlap));
        })]);

    /// <summary>
    /// Where section 2.5.2 centres outliers: at 2 delta in a real variable, deep among the ones, and at 2 in a noisy one.
    /// </summary>
    public static double[] OutlierCentre(double[] delta) => Array.ConvertAll(delta, slope => slope == 0 ? 2 : 2 * slope);

    /// <summary>With zeros added around a centre, with standard deviation 0.5.</summary>
    public BinarySample WithOutliers(RandomStream random, int count, double[] centre) =>
        new([.. Rows,
            .. Enumerable.Range(0, count).Select(_ => (Array.ConvertAll(centre, mean => mean + (0.5 * random.Normal())), false))]);

    /// <summary>With one more success.</summary>
    public BinarySample WithSuccessAt(params double[] x) => new([.. Rows, (x, true)]);

    /// <summary>With x1 alone.</summary>
    public BinarySample FirstColumn() => new([.. Rows.Select(row => (row.X[..1], row.Y))]);

    public Table ToTable() => new([
        Column.Of("y", Rows.Select(row => row.Y ? 1 : 0)),
        .. Enumerable.Range(0, Columns).Select(k => Column.Of(BinaryFit.Name(k), Rows.Select(row => row.X[k])))]);
}
