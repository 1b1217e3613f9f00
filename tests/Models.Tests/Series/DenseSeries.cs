using Cutpoint.Numerics;
using Cutpoint.Series;

namespace Cutpoint.Tests;

/// <summary>
/// Section 2 of Knafl and Meghani (2022) written out as printed, with its N x N covariance matrix, for the model y ~ x with
/// dispersion ~ x. It shares no probability or correlation code with the library. The values are 0, 1, 3, 4 and 10.
/// </summary>
internal sealed record DenseSeries(double[] Time, double[] Patient, double[] X, double[] Y)
{
    public static readonly double[] Values = [0, 1, 3, 4, 10];

    public Table Table => new(Column.Of("t", Time), Column.Of("id", Patient), Column.Of("x", X), Column.Of("y", Y));

    /// <summary>Series of equal length with gaps of one to three, in which log lambda = 0.6 + 0.5 x.</summary>
    public static DenseSeries Simulate(int rows, int patients = 1, int seed = 1, double correlation = 0.5)
    {
        var (random, clock) = (new RandomStream(seed), 0.0);
        double[] time = [.. Enumerable.Range(0, rows).Select(_ => clock += random.Next(4) == 0 ? random.Next(2, 4) : 1)];
        var x = Array.ConvertAll(time, _ => random.Uniform(-1, 1));
        var codes = SeriesSimulation.Draw(Array.ConvertAll(x, at => Poisson(0.6 + (0.5 * at))), time, correlation, random);
        return new(time, [.. time.Select((_, row) => (double)((long)row * patients / rows))], x,
            Array.ConvertAll(codes, code => Values[code]));
    }

    public static SeriesSpecification Model(SeriesProbabilities kind = default, SeriesCorrelation correlation = default) =>
        new("y ~ x", "t") { Probabilities = kind, Correlation = correlation, Dispersion = "x", Patient = "id" };

    /// <summary>A fit's coefficients and then rho, as <see cref="LogLikelihood"/> takes them.</summary>
    public static double[] Estimates(SeriesFit fit) => [.. fit.Coefficients.Select(c => c.Estimate), fit.Autocorrelation];

    public static double[] Probabilities(SeriesProbabilities kind, double[] theta, double x)
    {
        if (kind == SeriesProbabilities.CensoredPoisson)
        {
            return Poisson(theta[0] + (theta[1] * x));
        }
        if (kind == SeriesProbabilities.Ordinal)
        {
            double[] below = [0, .. theta[..4].Select(cut => 1 / (1 + Math.Exp((theta[4] * x) - cut))), 1];
            return [.. below.Skip(1).Zip(below, (upper, lower) => upper - lower)];
        }
        double[] odds = [1, .. theta[..8].Chunk(2).Select(beta => Math.Exp(beta[0] + (beta[1] * x)))];
        return Array.ConvertAll(odds, each => each / odds.Sum());
    }

    public DenseSeries Where(Func<int, bool> keep)
    {
        double[] Kept(double[] column) => [.. column.Where((_, row) => keep(row))];
        return new(Kept(Time), Kept(Patient), Kept(X), Kept(Y));
    }

    public double LogLikelihood(SeriesSpecification model, double[] theta)
    {
        var (n, rho) = (Y.Length, theta[^1]);
        var (errors, sigma, covariance) = (new double[n], new double[n], new SymmetricMatrix(n));
        for (var i = 0; i < n; i++)
        {
            var p = Probabilities(model.Probabilities, theta, X[i]);
            var mean = p.Zip(Values, (share, v) => share * v).Sum();
            var variance = p.Zip(Values, (share, v) => share * v * v).Sum() - (mean * mean);
            (errors[i], sigma[i]) = (Y[i] - mean, Math.Sqrt(Math.Exp(theta[^3] + (theta[^2] * X[i])) * variance));
            for (var j = 0; j <= i; j++)
            {
                covariance[i, j] = sigma[i] * sigma[j] * (i == j ? 1 : Patient[i] != Patient[j] ? 0
                    : model.Correlation == SeriesCorrelation.Ar1 ? Math.Pow(rho, Math.Abs(Time[i] - Time[j])) : rho);
            }
        }
        var factor = CholeskyFactor.Of(covariance)!;
        return -0.5 * (factor.Forward(errors).Sum(z => z * z) + factor.LogDeterminant + (n * Math.Log(2 * Math.PI)));
    }

    private static double[] Poisson(double logRate)
    {
        double[] p = [.. ((int[])[1, 1, 2, 6]).Select((factorial, u) => Math.Exp((u * logRate) - Math.Exp(logRate)) / factorial)];
        return [.. p, 1 - p.Sum()];
    }
}
