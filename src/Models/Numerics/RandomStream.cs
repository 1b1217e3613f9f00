using System.Numerics;

namespace Cutpoint.Numerics;

/// <summary>
/// A numbered stream of random numbers: xoshiro256** (Blackman and Vigna 2021), seeded through SplitMix64.
/// Each replicate or chain takes its own stream, so any one can be rerun alone and threads do not change results.
/// </summary>
/// <remarks>It derives from <see cref="Random"/> so that Math.NET's distributions can draw from it.</remarks>
internal sealed class RandomStream : Random
{
    private ulong s0, s1, s2, s3;
    private double spareNormal = double.NaN;

    public RandomStream(long seed, long stream = 0)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)stream;
        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(s1 * 5, 7) * 9;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on the open interval (0, 1), so that its logarithm and quantiles are finite.</summary>
    public override double NextDouble() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

    public double Uniform(double lower, double upper) => lower + ((upper - lower) * NextDouble());

    /// <summary>A standard normal draw, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (!double.IsNaN(spareNormal))
        {
            (var spare, spareNormal) = (spareNormal, double.NaN);
            return spare;
        }
        double u, v, radius;
        do
        {
            (u, v) = (Uniform(-1, 1), Uniform(-1, 1));
            radius = (u * u) + (v * v);
        }
        while (radius >= 1);
        var factor = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spareNormal = v * factor;
        return u * factor;
    }

    protected override double Sample() => NextDouble();

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
