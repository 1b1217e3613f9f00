using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// For a block of rows: the mean mu, the variance V, h = log sigma = (log phi + log V) / 2, and the standardised residual
/// s = (y - mu) / sigma, with their derivatives in the linear predictors. One thread uses a block.
/// </summary>
internal sealed class MomentBlock
{
    public const int MostRows = 256;
    private readonly SeriesDesign design;
    private readonly double[][] eta, deviation, square, mixture, meanSlope, mixtureSlope;
    private readonly double[] observed, precision, inverseSd, pull, product, zero;

    public MomentBlock(SeriesDesign design)
    {
        var (capacity, values, slots) = (Lanes.RoundUp(Math.Min(design.Rows, MostRows)), design.Values.Length, design.DispersionSlot + 1);
        double[] Row() => Lanes.Allocate(capacity);
        double[][] Rows(int count) => Lanes.Allocate(count, capacity);
        (this.design, Capacity, Kernel) = (design, capacity, OutcomeKernel.Create(design.Kind, values, capacity));
        (observed, precision, inverseSd, pull, product, zero) = (Row(), Row(), Row(), Row(), Row(), Row());
        (LogDispersion, Error, LogSd, Residual) = (Row(), Row(), Row(), Row());
        (eta, deviation, square, mixture) = ([.. Kernel.Eta, LogDispersion], Rows(values), Rows(values), Rows(values));
        (meanSlope, mixtureSlope, LogSdSlope, ResidualSlope) = (Rows(slots), Rows(slots), Rows(slots), Rows(slots));
        Array.Fill(LogSdSlope[^1], 0.5);
    }

    public int Capacity { get; }

    public OutcomeKernel Kernel { get; }

    /// <summary>The rows that are loaded.</summary>
    public int Count { get; private set; }

    /// <summary><see cref="Count"/> as a whole number of vectors.</summary>
    public int Padded { get; private set; }

    public double[] LogDispersion { get; }

    /// <summary>y - mu.</summary>
    public double[] Error { get; }

    public double[] LogSd { get; }

    public double[] Residual { get; }

    /// <summary>[slot][row], dh / d eta.</summary>
    public double[][] LogSdSlope { get; }

    /// <summary>[slot][row], ds / d eta.</summary>
    public double[][] ResidualSlope { get; }

    // Where exp is a finite, normal number.
    private static Vector<double> InRange => Vector.Create(700.0);

    /// <summary>Computes the probabilities and moments of the block that begins at a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(double[] coefficients, int start)
    {
        Count = Math.Min(MostRows, design.Rows - start);
        var count = Padded = Lanes.RoundUp(Count);
        Predict(coefficients, start);
        Kernel.Evaluate(count);
        var (values, p) = (design.Values, Kernel.Probability);
        for (var i = 0; i < Count; i++)
        {
            observed[i] = values[design.Codes[start + i]];
        }
        for (var i = 0; i < count; i += Lanes.Width)
        {
            // Measured from y, the error keeps its digits even when y is nearly certain.
            Vector<double> y = observed.At(i), error = default, spread = default;
            for (var u = 0; u < values.Length; u++)
            {
                error += p[u].At(i) * (y - Vector.Create(values[u]));
            }
            for (var u = 0; u < values.Length; u++)
            {
                var distance = deviation[u].At(i) = Vector.Create(values[u]) - y + error;
                spread += p[u].At(i) * (square[u].At(i) = distance * distance);
            }
            precision.At(i) = Vector<double>.One / spread;
            Error.At(i) = error;
            LogSd.At(i) = 0.5 * (LogDispersion.At(i) + VectorMath.Log(spread));
            Residual.At(i) = error * (inverseSd.At(i) = VectorMath.Exp(Vector.Clamp(-LogSd.At(i), -InRange, InRange)));
        }
    }

    /// <summary>Computes the slopes, and prepares <see cref="Curvature"/>, given w = R⁻¹s for all rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(double[] w, int start)
    {
        Kernel.Slopes(deviation, Padded, meanSlope);
        Kernel.Slopes(square, Padded, LogSdSlope);
        for (var i = 0; i < Padded; i += Lanes.Width)
        {
            Vector<double> s = Residual.At(i), half = 0.5 * precision.At(i);
            for (var a = 0; a < eta.Length - 1; a++)
            {
                ResidualSlope[a].At(i) = -((inverseSd.At(i) * meanSlope[a].At(i)) + (s * (LogSdSlope[a].At(i) *= half)));
            }
            ResidualSlope[^1].At(i) = -0.5 * s;

            // The second derivatives of mu and V are needed only in one combination, which is again an expectation.
            var ofMean = pull.At(i) = w.At(start + i) * inverseSd.At(i);
            var ofVariance = (Vector<double>.One - (product.At(i) = w.At(start + i) * s)) * half;
            for (var u = 0; u < mixture.Length; u++)
            {
                mixture[u].At(i) = (ofVariance * square[u].At(i)) - (ofMean * deviation[u].At(i));
            }
        }
        Kernel.Slopes(mixture, Padded, mixtureSlope);
    }

    /// <summary>w s_ab + h_ab for slots a &gt;= b: the part of the information that each row holds alone.</summary>
    /// <remarks>
    /// s_ab = (mu_a h_b + mu_b h_a - mu_ab) / sigma + s (h_a h_b - h_ab). The dispersion's h_ab is zero, and otherwise
    /// h_ab = (E (Y - mu)²)_ab / 2V - mu_a mu_b / V - 2 h_a h_b, with mu held fixed inside the expectation.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Curvature(int a, int b, double[] result)
    {
        var ofProbabilities = a < eta.Length - 1;
        if (ofProbabilities)
        {
            Kernel.Bend(a, b, mixture, mixtureSlope, Padded, result);
        }
        double[] bend = ofProbabilities ? result : zero, meanA = meanSlope[a], meanB = meanSlope[b], hA = LogSdSlope[a], hB = LogSdSlope[b];
        for (int i = 0, count = Padded; i < count; i += Lanes.Width)
        {
            Vector<double> both = hA.At(i) * hB.At(i), ws = product.At(i);
            var sum = bend.At(i) + (pull.At(i) * ((meanA.At(i) * hB.At(i)) + (meanB.At(i) * hA.At(i)))) + (ws * both);
            result.At(i) = ofProbabilities
                ? sum - ((Vector<double>.One - ws) * ((meanA.At(i) * meanB.At(i) * precision.At(i)) + both + both))
                : sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(double[] coefficients, int start)
    {
        foreach (var predictor in eta)
        {
            Array.Clear(predictor);
        }
        for (var k = 0; k < design.Coefficients.Length; k++)
        {
            var (slot, column) = design.Coefficients[k];
            Lanes.AddScaled(eta[slot], coefficients[k], design.Columns[column].AsSpan(start, Padded));
        }
        foreach (var (slot, column) in design.Offsets)
        {
            Lanes.AddScaled(eta[slot], 1, design.Columns[column].AsSpan(start, Padded));
        }
    }
}
