using BenchmarkDotNet.Attributes;
using Cutpoint.Series;
using Cutpoint.Tests;

namespace Cutpoint.Benchmarks;

/// <summary>The adaptive searches of Knafl and Meghani's Table 1, on the stand-in for their 86 days.</summary>
public class SeriesSearchBenchmarks
{
    private readonly Table pain = Repository.Data("pain.csv");

    [ParamsAllValues]
    public SeriesProbabilities Probabilities { get; set; }

    [Benchmark]
    public SeriesFit Search() => SeriesModel.Fit(pain, new("pain ~ day", "day") { Probabilities = Probabilities, Adaptive = new() });
}

/// <summary>A whole fit of one long series, from the table to the standard errors.</summary>
public class SeriesLengthBenchmarks
{
    private Table series = null!;

    [Params(10_000, 100_000, 1_000_000)]
    public int Times { get; set; }

    [GlobalSetup]
    public void Setup() => series = DenseSeries.Simulate(Times).Table;

    [Benchmark]
    public SeriesFit Fit() => SeriesModel.Fit(series, DenseSeries.Model());
}

/// <summary>One evaluation of the objective in the O(N) form, beside the paper's form with its N x N matrix.</summary>
public class SeriesFormBenchmarks
{
    private readonly SeriesSpecification model = DenseSeries.Model();
    private readonly double[] point = [0.6, 0.3, 0, 0, 0.5];
    private DenseSeries series = null!;
    private SeriesLikelihood likelihood = null!;

    [Params(86, 860)]
    public int Times { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        series = DenseSeries.Simulate(Times);
        var data = new SeriesData(series.Table, model);
        likelihood = new SeriesLikelihood(new SeriesProblem(data, data.Written(data.Table)).Design, data.Lags);
    }

    [Benchmark(Baseline = true)]
    public double LinearValue() => likelihood.Value(point);

    [Benchmark]
    public double LinearValueGradientAndHessian() => likelihood.Evaluate(point).Value;

    [Benchmark]
    public double DenseValue() => series.LogLikelihood(model, point);
}
