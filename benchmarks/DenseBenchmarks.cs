using BenchmarkDotNet.Attributes;
using Cutpoint.Numerics;

namespace Cutpoint.Benchmarks;

/// <summary>The dense factorisation behind crossed random effects. Each time includes one copy of the matrix.</summary>
public class DenseBenchmarks
{
    private MatrixView matrix, work;

    [Params(450, 1128, 4000)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Setup() => (matrix, work) = (PositiveDefinite(Size), new MatrixView(Size, Size));

    [Benchmark]
    public double Factor()
    {
        matrix.CopyTo(work);
        return BlockedCholesky.Factor(work);
    }

    [Benchmark]
    public double Invert()
    {
        matrix.CopyTo(work);
        return BlockedCholesky.Invert(work);
    }

    /// <summary>A random lower triangle with a dominant diagonal.</summary>
    internal static MatrixView PositiveDefinite(int size)
    {
        var random = new RandomStream(size);
        var result = new MatrixView(size, size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                result[i, j] = i == j ? size : random.Uniform(-1, 1);
            }
        }
        return result;
    }
}
