using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// The correlation matrix R, without the matrix. Given the earlier rows, a standardised residual s is normal with mean a m and
/// variance d, where m is the last residual (AR(1)) or the sum of the earlier ones (exchangeable). With the innovations r = s - a m,
/// s'R⁻¹s + log|R| is the sum of r² / d + log d. So everything takes one pass. Derivatives are in x, where rho = tanh x.
/// </summary>
internal sealed class Innovations(Lags lags)
{
    private readonly Step[] steps = new Step[lags.Distinct.Length];
    private readonly int[] lagOf = lags.OfRow;
    private readonly double kept = lags.Correlation == SeriesCorrelation.Exchangeable ? 1 : 0;
    private double[]? memories;
    private double logDeterminant;

    /// <summary>Sets the correlation to tanh x.</summary>
    public void Set(double x)
    {
        // A gap of a million seconds needs the digits of 1 - rho, which rho itself has lost.
        var (rho, shortfall) = (Math.Tanh(x), 2 / (1 + Math.Exp(2 * Math.Abs(x))));
        var (slope, logSize) = (shortfall * (2 - shortfall), shortfall < 0.5 ? LogMath.Log1P(-shortfall) : Math.Log(Math.Abs(rho)));
        double Power(double n) => n == 0 ? 1 : Math.Exp(n * logSize) * (rho < 0 && double.IsOddInteger(n) ? -1 : 1);

        (steps[0], logDeterminant) = (new Step(0, 0, 0, 1, 1, 0, 0), 0);
        for (var k = 1; k < steps.Length; k++)
        {
            // In both cases d = 1 - a b. The derivatives are first taken in rho.
            var n = lags.Distinct[k];
            double a, a1, a2, b, b1, b2, d;
            if (kept == 0)
            {
                var lower = n > 1 ? Power(n - 2) : 0;
                (a, a1, a2) = n > 1 ? (lower * rho * rho, n * lower * rho, n * (n - 1) * lower) : (rho, 1, 0);
                (b, b1, b2, d) = (a, a1, a2, -LogMath.ExpM1(2 * n * logSize));
            }
            else
            {
                var c = 1 + ((n - 1) * rho);
                (a, a1, a2) = (rho / c, 1 / (c * c), -2 * (n - 1) / (c * c * c));
                (b, b1, b2, d) = (n * rho, n, 0, (1 - rho) * (1 + (n * rho)) / c);
            }
            var (d1, d2) = (-((a1 * b) + (a * b1)), -((a2 * b) + (2 * a1 * b1) + (a * b2)));
            steps[k] = new Step(
                a, a1 * slope, ((a2 * slope) - (2 * rho * a1)) * slope,
                1 / d, 1 / Math.Sqrt(d), d1 * slope / d, ((d2 * slope) - (2 * rho * d1)) * slope / d);
            logDeterminant += lags.Counts[k] * Math.Log(d);
        }
    }

    /// <summary>-(s'R⁻¹s + log|R|) / 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(ReadOnlySpan<double> s)
    {
        double sum = 0, memory = 0;
        for (var i = 0; i < lagOf.Length; i++)
        {
            ref readonly var step = ref steps[lagOf[i]];
            var r = s[i] - (step.A * memory);
            sum += r * r * step.Precision;
            memory = Remember(i, s[i], memory);
        }
        return -0.5 * (sum + logDeterminant);
    }

    /// <summary>Writes w = R⁻¹s and dw/dx, and returns the first and minus the second derivative of <see cref="LogDensity"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Gradient, double Information) Solve(double[] s, double[] w, double[] wSlope)
    {
        memories ??= new double[lagOf.Length];
        for (var i = 1; i < lagOf.Length; i++)
        {
            memories[i] = Remember(i - 1, s[i - 1], memories[i - 1]);
        }

        // Backwards, each row collects what the later innovations owe to it.
        double first = 0, second = 0, owed = 0, owedSlope = 0;
        for (var i = lagOf.Length - 1; i >= 0; i--)
        {
            ref readonly var step = ref steps[lagOf[i]];
            double r = s[i] - (step.A * memories[i]), r1 = -step.A1 * memories[i], r2 = -step.A2 * memories[i];
            double u = r * step.Precision, u1 = (r1 - (r * step.D1)) * step.Precision;
            first += (u * ((2 * r1) - (r * step.D1))) + step.D1;
            second += (2 * u1 * (r1 - (r * step.D1))) + (u * ((2 * r2) - (r * step.D2))) + step.D2 - (step.D1 * step.D1);
            (w[i], wSlope[i]) = (u + owed, u1 + owedSlope);
            var carried = lagOf[i] == 0 ? 0 : kept;
            owed = (carried * owed) - (step.A * u);
            owedSlope = (carried * owedSlope) - (step.A1 * u) - (step.A * u1);
        }
        return (-0.5 * first, 0.5 * second);
    }

    /// <summary>Turns a block of any column into r / sqrt(d), so that dot products become products through R⁻¹.</summary>
    /// <param name="block">The column's values from row <paramref name="start"/> on.</param>
    /// <param name="start">The block's first row.</param>
    /// <param name="memory">What the block before left, and what the next one needs.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(Span<double> block, int start, ref double memory)
    {
        var m = memory;
        for (var i = 0; i < block.Length; i++)
        {
            ref readonly var step = ref steps[lagOf[start + i]];
            (block[i], m) = ((block[i] - (step.A * m)) * step.RootPrecision, Remember(start + i, block[i], m));
        }
        memory = m;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Remember(int row, double value, double memory) => kept == 0 || lagOf[row] == 0 ? value : value + memory;

    // A1 and A2 are the derivatives of a; D1 and D2 those of d, divided by d.
    private readonly record struct Step(double A, double A1, double A2, double Precision, double RootPrecision, double D1, double D2);
}
