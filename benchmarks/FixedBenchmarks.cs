using BenchmarkDotNet.Attributes;
using Cutpoint.Numerics;

namespace Cutpoint.Benchmarks;

/// <summary>
/// Proportional odds on 20 normal covariates and five levels, with no equal rows. Ten times the rows should cost ten times as much.
/// </summary>
[MemoryDiagnoser]
public class FixedBenchmarks
{
    private const int Covariates = 20;
    private static readonly double[] Cuts = [-2, -0.7, 0.7, 2];
    private Table table = new();
    private Likelihood? likelihood;
    private double[] maximum = [];

    [Params(10_000, 100_000, 1_000_000)]
    public int Rows { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new RandomStream(Rows);
        double[] Draw(Func<double> draw) => [.. Enumerable.Range(0, Rows).Select(_ => draw())];
        var latent = Draw(() => Link.Logit.Quantile(random.NextDouble()));
        List<Column> columns = [];
        for (var k = 0; k < Covariates; k++)
        {
            var x = Draw(random.Normal);
            Lanes.AddScaled(latent, (k / (Covariates - 1.0)) - 0.5, x);
            columns.Add(Column.Of($"x{k}", x));
        }
        table = new Table([Column.Of("y", latent.Select(value => Cuts.Count(cut => value > cut))), .. columns]);
        var fit = Fit();
        (likelihood, maximum) = (fit.Likelihood, fit.Maxima[0].Point);
    }

    [Benchmark]
    public RegressionFit Fit() => RegressionModel.Fit(table, "y ~ .");

    /// <summary>One pass for the log-likelihood alone, which is bound by reading 21 columns.</summary>
    [Benchmark]
    public double Value() => likelihood!.Value(maximum);

    /// <summary>One pass for the gradient and information too.</summary>
    [Benchmark]
    public double Derivatives() => likelihood!.Evaluate(maximum).Value;
}
