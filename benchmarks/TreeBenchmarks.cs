using BenchmarkDotNet.Attributes;
using Cutpoint.Numerics;
using Cutpoint.Trees;

namespace Cutpoint.Benchmarks;

/// <summary>Finding a tree on 1,000 rows, six covariates and nine categories, which is about the size of the thesis's rice data.</summary>
public class TreeBenchmarks
{
    private readonly TreeSpecification model = new("y ~ .");
    private Table data = new();

    /// <summary>The standard deviation of the categories' centres, in units of the noise. At 3, most nodes separate.</summary>
    [Params(0.7, 3)]
    public double Spread { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new RandomStream(1);
        int[] category = [.. Enumerable.Range(0, 1000).Select(_ => random.Next(9))];
        data = new Table(Column.Of("y", category));
        foreach (var name in "abcdef")
        {
            double[] centres = [.. Enumerable.Range(0, 9).Select(_ => Spread * random.Normal())];
            data = data.With(Column.Of(name.ToString(), category.Select(k => centres[k] + random.Normal())));
        }
    }

    /// <summary>The best of 2,027,025 trees, from 9,330 fits.</summary>
    [Benchmark]
    public TreeFit Exact() => TreeModel.Fit(data, model);

    [Benchmark]
    public TreeFit BestNeighbour() => TreeModel.Fit(data, model with { Search = TreeSearch.BestNeighbour });

    /// <summary>A multinomial path of up to 100 penalties, eleven times over for ten folds.</summary>
    [Benchmark]
    public LassoResult CrossValidatedLasso() => Lasso.Select(data, new ModelSpecification(model.Formula) { Ratio = Ratio.Reference });
}
