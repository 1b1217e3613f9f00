using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>A block's weighted log-probabilities l given each row's random shift, with three derivatives in that shift.</summary>
internal sealed class ConditionalRows(FixedPart model, RatioKernel kernel, int capacity)
{
    // [slot][row]: the derivatives of l, l' and l'' with respect to a slot's location.
    private readonly double[][] ofValue = Lasting(model.Slots, capacity), ofSlope = Lasting(model.Slots, capacity);
    private readonly double[][] ofCurve = Lasting(model.Slots, capacity);
    private readonly double[]? weights = model.Cells.Weights is null ? null : Lasting(capacity);
    private readonly double[]? inverseScale = model.IsScaled ? Lasting(capacity) : null;
    private readonly double[]? shifts = model.IsScaled ? new double[capacity] : null;
    private int from, count;

    public double[] LogProbability { get; } = Lasting(capacity);

    /// <summary>l'.</summary>
    public double[] Slope { get; } = Lasting(capacity);

    /// <summary>-l''.</summary>
    public double[] Weight { get; } = Lasting(capacity);

    /// <summary>l'''.</summary>
    public double[] Third { get; } = Lasting(capacity);

    /// <summary>About how many bytes a row takes here.</summary>
    public static int BytesPerRow(int slots) => sizeof(double) * (6 + (3 * slots));

    /// <summary>
    /// Padded arrays that the collector leaves in place. They last the whole fit, and copying them costs as much as a small one.
    /// </summary>
    public static double[][] Lasting(int arrays, int rows) => [.. Enumerable.Range(0, arrays).Select(_ => Lasting(rows))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int firstRow, int rows)
    {
        (from, count) = (firstRow, rows);
        model.Cells.Weights?.AsSpan(from, count).CopyTo(weights);
        for (var i = 0; inverseScale is not null && i < count; i++)
        {
            inverseScale[i] = model.InverseScale[model.Cells.Cell[from + i]];
        }
    }

    /// <summary>Returns the sum of l.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] shift)
    {
        if (shifts is not null)
        {
            Array.Copy(shift, shifts, count);
        }
        for (var start = 0; start < count; start += kernel.Capacity)
        {
            var cells = model.Cells.Cell.AsSpan(from + start, Math.Min(kernel.Capacity, count - start));
            var own = shift.AsSpan(start, cells.Length);
            double[] category = kernel.Category, categoryOf = model.Cells.Category;
            for (var i = 0; i < cells.Length; i++)
            {
                category[i] = categoryOf[cells[i]];
            }
            for (var slot = 0; slot < kernel.Slots; slot++)
            {
                double[] eta = kernel.Eta[slot], location = model.Location[slot];
                for (var i = 0; i < cells.Length; i++)
                {
                    eta[i] = location[cells[i]] + own[i];
                }
                for (var i = 0; inverseScale is not null && i < cells.Length; i += Lanes.Width)
                {
                    eta.At(i) *= inverseScale.At(start + i);
                }
            }
            kernel.Evaluate(cells.Length, Derivatives.ShiftTwice);
            Keep(start, cells.Length);
        }
        return SmallMatrix.Sum(LogProbability.AsSpan(0, count));
    }

    /// <summary>Adds the derivatives of the sum over rows of a l + b l' + c l'' to the fixed part's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(double a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, Span<double> scratch)
    {
        var cells = model.Cells.Cell.AsSpan(from, count);
        for (var slot = 0; slot < ofValue.Length; slot++)
        {
            var terms = scratch[..cells.Length];
            SmallMatrix.Products(terms, b, ofSlope[slot]);
            SmallMatrix.Products(terms, c, ofCurve[slot], 1);
            SmallMatrix.AddMultiple(terms, a, ofValue[slot]);
            var sums = model.LocationAdjoint[slot];
            for (var i = 0; i < cells.Length; i++)
            {
                sums[cells[i]] += terms[i];
            }
        }
        for (var i = 0; shifts is not null && i < cells.Length; i++)
        {
            // The scale divides the shift, and once more for each derivative taken in it.
            var alongShift = (a * Slope[i]) - (b[i] * Weight[i]) + (c[i] * Third[i]);
            model.ScaleAdjoint[cells[i]] -= (alongShift * shifts[i]) + (b[i] * Slope[i]) - (2 * c[i] * Weight[i]);
        }
    }

    /// <summary>Adds the derivatives of the sum over rows of a l. Where a is zero they need not be numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(double[] a)
    {
        var cells = model.Cells.Cell.AsSpan(from, count);
        for (var i = 0; i < cells.Length; i++)
        {
            for (var slot = 0; a[i] != 0 && slot < ofValue.Length; slot++)
            {
                model.LocationAdjoint[slot][cells[i]] += a[i] * ofValue[slot][i];
            }
            if (a[i] != 0 && shifts is not null)
            {
                model.ScaleAdjoint[cells[i]] -= a[i] * Slope[i] * shifts[i];
            }
        }
    }

    // Every row is written before it is read, and leaving the pages untouched lets both threads claim them.
    private static double[] Lasting(int rows) => GC.AllocateUninitializedArray<double>(rows + Lanes.Padding, pinned: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int start, int rows)
    {
        double[] logs = LogProbability, slopes = Slope, curves = Weight, thirds = Third, kernelLogs = kernel.LogProbability;
        for (var slot = 0; slot < kernel.Slots; slot++)
        {
            double[] score = kernel.Score[slot], scoreSlope = kernel.ScoreSlope[slot], scoreBend = kernel.ScoreBend[slot];
            double[] value = ofValue[slot], slope = ofSlope[slot], curve = ofCurve[slot];
            for (int i = 0, at = start; i < rows; i += Lanes.Width, at += Lanes.Width)
            {
                var weight = weights is null ? Vector<double>.One : weights.At(at);
                var scale = inverseScale is null ? Vector<double>.One : inverseScale.At(at);
                if (slot == 0)
                {
                    logs.At(at) = weight * kernelLogs.At(i);
                    slopes.At(at) = curves.At(at) = thirds.At(at) = Vector<double>.Zero;
                }
                slopes.At(at) += value.At(at) = (weight *= scale) * score.At(i);
                curves.At(at) -= slope.At(at) = (weight *= scale) * scoreSlope.At(i);
                thirds.At(at) += curve.At(at) = weight * scale * scoreBend.At(i);
            }
        }
    }
}
