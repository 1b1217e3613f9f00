using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// The likelihood-like function of section 2, without its constant: l = -(s'R⁻¹s + log|R|) / 2 - sum h. With w = R⁻¹s and J = ds,
/// the gradient is -J'w - sum dh and the information is J'R⁻¹J + sum (w d²s + d²h). All cost O(N). Only one thread may call it.
/// </summary>
internal sealed class SeriesLikelihood : IObjective
{
    private const int MostChunks = 8, BlocksWorthAThread = 32;
    private readonly Innovations innovations;
    private readonly SeriesChunk[] chunks;
    private readonly int coefficients;
    private double[]? w, wSlope;

    public SeriesLikelihood(SeriesDesign design, Lags lags)
    {
        (innovations, coefficients) = (new Innovations(lags), design.Coefficients.Length);
        (Residuals, LogSds, Size) = (new double[design.Rows], new double[design.Rows], coefficients + (lags.AreCorrelated ? 1 : 0));

        // An exchangeable row depends on all the earlier ones, so such a series is not split.
        var blocks = (design.Rows + MomentBlock.MostRows - 1) / MomentBlock.MostRows;
        var count = lags.Correlation == SeriesCorrelation.Exchangeable ? 1 : Math.Clamp(blocks / BlocksWorthAThread, 1, MostChunks);
        int Edge(int chunk) => Math.Min(blocks * chunk / count * MomentBlock.MostRows, design.Rows);
        chunks = new SeriesChunk[count];
        for (var k = 0; k < count; k++)
        {
            chunks[k] = new SeriesChunk(design, lags.AreCorrelated ? innovations : null, Edge(k), Edge(k + 1));
        }
    }

    public double Observations => Residuals.Length;

    /// <summary>The number of parameters: the coefficients, then atanh rho if any rows are correlated.</summary>
    public int Size { get; }

    /// <summary>Each row's s at the last point evaluated.</summary>
    public double[] Residuals { get; }

    /// <summary>Each row's h at the last point evaluated.</summary>
    public double[] LogSds { get; }

    /// <summary>What l lacks for each row, where the outcome's values span this range and not one.</summary>
    public static double ConstantPerRow(double range) => -Math.Log(range) - (0.5 * Math.Log(2 * Math.PI));

    public double Value(double[] x)
    {
        var logSds = Threads.Map(chunks.Length, k => chunks[k].Standardise(x, Residuals, LogSds)).Sum();
        innovations.Set(Size > coefficients ? x[coefficients] : 0);
        return innovations.LogDensity(Residuals) - logSds;
    }

    public Evaluation Evaluate(double[] x)
    {
        var value = Value(x);
        if (!double.IsFinite(value))
        {
            return new Evaluation(value, new double[Size], new SymmetricMatrix(Size));
        }
        var correlation = innovations.Solve(Residuals, w ??= Lanes.Allocate(Residuals.Length), wSlope ??= Lanes.Allocate(Residuals.Length));
        var parts = Threads.Map(chunks.Length, k => chunks[k].Differentiate(x, w, wSlope));
        var (gradient, information) = parts[0];
        for (var k = 1; k < parts.Length; k++)
        {
            Lanes.AddScaled(gradient, 1, parts[k].Gradient);
            information.Add(parts[k].Information);
        }
        if (Size > coefficients)
        {
            (gradient[coefficients], information[coefficients, coefficients]) = correlation;
        }
        return new Evaluation(value, gradient, information);
    }
}
