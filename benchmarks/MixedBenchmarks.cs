using BenchmarkDotNet.Attributes;
using Cutpoint.Mixed;
using Cutpoint.Tests;

namespace Cutpoint.Benchmarks;

/// <summary>Whole mixed fits with standard errors, on the problems that mixed-ratios.R also gives to TMB.</summary>
[MemoryDiagnoser]
public class MixedBenchmarks
{
    private readonly Table model7 = SimulatedRatings.Model7(150).ToTable(), model8 = SimulatedRatings.Model8(450).ToTable();
    private readonly Table lectures = Repository.Data("insteval.csv");

    [Benchmark]
    public MixedFit Model7At150() => MixedModel.Fit(model7, "y ~ factor(a) + (1 | b)");

    [Benchmark]
    public MixedFit Model8At450() => MixedModel.Fit(model8, "y ~ (1 | a) + (1 | b)");

    [Benchmark]
    public MixedFit InstEval() => MixedModel.Fit(lectures, "y ~ (1 | s) + (1 | d)");
}
