using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cutpoint.Numerics;

namespace Cutpoint.Benchmarks;

/// <summary>Measures this machine's peak rate of fused multiply-adds, and the dense kernels as a share of it.</summary>
internal static class FmaPeak
{
    private const int Chains = 12, Steps = 40_000_000;

    public static void Report(int size)
    {
        var (threads, width) = (Threads.Limit, ProductTile.Widest);
        Func<int, double> spin = width == TileWidth.Vector512 ? Spin512 : Spin;
        var lanes = width == TileWidth.Vector512 ? Vector512<double>.Count : Vector<double>.Count;
        var peak = 2e-9 * Chains * Steps * lanes * threads / Fastest(5, () => { }, () => Threads.Map(threads, spin));
        Console.WriteLine(FormattableString.Invariant($"FMA peak, {threads} threads, {width}: {peak:F1} GFLOP/s"));

        var (matrix, work) = (DenseBenchmarks.PositiveDefinite(size), new MatrixView(size, size));
        void Time(string name, double cubes, Action kernel)
        {
            var seconds = Fastest(size > 4000 ? 2 : 10, () => matrix.CopyTo(work), kernel);
            var rate = 1e-9 * cubes * Math.Pow(size, 3) / seconds;
            Console.WriteLine(
                FormattableString.Invariant($"{name}, n = {size}: {seconds:F4} s, {rate:F1} GFLOP/s, {rate / peak:P0} of the peak"));
        }
        Time("Cholesky", 1.0 / 3, () => BlockedCholesky.Factor(work));
        Time("Inverse", 1, () => BlockedCholesky.Invert(work));
    }

    private static double Fastest(int repetitions, Action prepare, Action work) => Enumerable.Range(0, repetitions).Min(_ =>
    {
        prepare();
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Spin(int seed)
    {
        Vector<double> x = new(1e-9 * (seed + 1)), a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        Vector<double> g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (var step = 0; step < Steps; step++)
        {
            (a, b, c) = (Vector.MultiplyAddEstimate(a, x, x), Vector.MultiplyAddEstimate(b, x, x), Vector.MultiplyAddEstimate(c, x, x));
            (d, e, f) = (Vector.MultiplyAddEstimate(d, x, x), Vector.MultiplyAddEstimate(e, x, x), Vector.MultiplyAddEstimate(f, x, x));
            (g, h, i) = (Vector.MultiplyAddEstimate(g, x, x), Vector.MultiplyAddEstimate(h, x, x), Vector.MultiplyAddEstimate(i, x, x));
            (j, k, l) = (Vector.MultiplyAddEstimate(j, x, x), Vector.MultiplyAddEstimate(k, x, x), Vector.MultiplyAddEstimate(l, x, x));
        }
        return Vector.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Spin512(int seed)
    {
        Vector512<double> x = Vector512.Create(1e-9 * (seed + 1)), a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        Vector512<double> g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (var step = 0; step < Steps; step++)
        {
            (a, b, c) = (Vector512.FusedMultiplyAdd(a, x, x), Vector512.FusedMultiplyAdd(b, x, x), Vector512.FusedMultiplyAdd(c, x, x));
            (d, e, f) = (Vector512.FusedMultiplyAdd(d, x, x), Vector512.FusedMultiplyAdd(e, x, x), Vector512.FusedMultiplyAdd(f, x, x));
            (g, h, i) = (Vector512.FusedMultiplyAdd(g, x, x), Vector512.FusedMultiplyAdd(h, x, x), Vector512.FusedMultiplyAdd(i, x, x));
            (j, k, l) = (Vector512.FusedMultiplyAdd(j, x, x), Vector512.FusedMultiplyAdd(k, x, x), Vector512.FusedMultiplyAdd(l, x, x));
        }
        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}
