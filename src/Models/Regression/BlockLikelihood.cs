using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// One thread's workspace: takes a block of rows from parameters to predictors, through the ratio, and back to derivatives.
/// </summary>
/// <remarks>
/// A slot's predictor is eta_s = e lambda_s, with lambda_s linear in the location parameters and e = exp(-z'zeta).
/// With the kernel's score g and information h, the chain rule gives the row weights of each cross product:
/// e g_s for the gradient in lambda_s, e² h_sr for the information, -sum g_s eta_s for the gradient in z'zeta,
/// e (g_s - sum_r h_sr eta_r) for the information between the two, and sum_s eta_s (sum_r h_sr eta_r - g_s) within z'zeta.
/// </remarks>
internal sealed class BlockLikelihood
{
    private readonly Design design;
    private readonly RatioKernel kernel;
    private readonly CrossProduct cross;
    private readonly BlockDerivatives local;
    private readonly Strip[] ones, perCut, parallel, scale;
    private readonly double[] shared, inverseScale, weights, term, rowSum, scaleSum;
    private readonly double[] parallelScore, parallelCurve, scaleScore, scaleCurve, parallelByScale;
    private readonly bool isScaled;
    private Block block;
    private int category, count;

    public BlockLikelihood(Design design, RatioKernel kernel)
    {
        (this.design, this.kernel) = (design, kernel);
        double[] Rows() => Lanes.Allocate(kernel.Capacity);
        (shared, inverseScale, weights, term, rowSum, scaleSum) = (Rows(), Rows(), Rows(), Rows(), Rows(), Rows());
        (parallelScore, parallelCurve, scaleScore, scaleCurve, parallelByScale) = (Rows(), Rows(), Rows(), Rows(), Rows());
        cross = new CrossProduct(kernel.Capacity);
        local = new BlockDerivatives(design, kernel);
        ones = [new Strip(Rows(), 0)];
        Array.Fill(ones[0].Column, 1);
        Array.Fill(inverseScale, 1);
        (perCut, parallel, scale) =
            (new Strip[1 + design.NonParallel.Length], new Strip[design.ParallelCount], new Strip[design.Scale.Length]);
        perCut[0] = ones[0];
        for (var k = 0; k < parallel.Length && design.LocationBasis.Streamed is not null; k++)
        {
            parallel[k] = new Strip(Rows(), 0);
        }
        isScaled = scale.Length > 0 || design.ScaleOffset is not null;
    }

    /// <summary>Computes what all of a block's cuts share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Block rows, double[] x)
    {
        (block, count) = (rows, Lanes.RoundUp(rows.Count));
        Point(perCut.AsSpan(1), design.NonParallel);
        if (design.LocationBasis.Streamed is { } streamed)
        {
            for (var k = 0; k < parallel.Length; k++)
            {
                streamed.Gather(k, rows.Start, parallel[k].Column.AsSpan(0, rows.Count));
            }
        }
        else
        {
            Point(parallel, design.Parallel);
        }
        Point(scale, design.Scale);
        Combine(shared, design.Offset, parallel, x.AsSpan(design.FirstParallel));
        if (isScaled)
        {
            Combine(inverseScale, design.ScaleOffset, scale, x.AsSpan(design.FirstScale));
            inverseScale.AsSpan(rows.Count, count - rows.Count).Clear();
            for (var i = 0; i < count; i += Lanes.Width)
            {
                inverseScale.At(i) = Vector.Exp(-inverseScale.At(i));
            }
        }
    }

    /// <summary>The weighted log-likelihood if every row of the block had this category.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(int rowCategory, double[] x, Derivatives derivatives)
    {
        category = rowCategory;
        kernel.Category.AsSpan(0, count).Fill(category);
        for (var slot = 0; slot < kernel.Slots; slot++)
        {
            var (cut, eta) = (kernel.Cut(slot, category), kernel.Eta[slot]);
            if (!IsFinite(slot))
            {
                eta.AsSpan(0, count).Fill(cut < 0 ? double.NegativeInfinity : double.PositiveInfinity);
                continue;
            }
            Combine(eta, null, perCut.AsSpan(1), x.AsSpan(design.FirstNonParallel(cut)));
            var threshold = Vector.Create(design.Thresholds.Forms[cut].At(x));
            for (var i = 0; i < count; i += Lanes.Width)
            {
                eta.At(i) = (eta.At(i) + threshold + shared.At(i)) * inverseScale.At(i);
            }
        }
        kernel.Evaluate(block.Count, derivatives);
        Array.Copy(design.Weights, block.Start, weights, 0, block.Count);
        weights.AsSpan(block.Count, count - block.Count).Clear();
        return Lanes.Dot(kernel.LogProbability.AsSpan(0, block.Count), weights);
    }

    /// <summary>Multiplies each row's weight by its probability, for the expected information.</summary>
    public void WeighByProbability()
    {
        var mayTouch = kernel is CumulativeKernel && design.NonParallel.Length > 0;
        for (var i = 0; i < count; i++)
        {
            weights[i] *= Math.Exp(kernel.LogProbability[i]);
            // A category that cannot occur adds nothing, and its derivatives may not be numbers.
            if (!(weights[i] > 0) || (mayTouch && kernel.Eta[1][i] - kernel.Eta[0][i] < 1e-8))
            {
                weights[i] = 0;
                for (var a = 0; a < kernel.Slots; a++)
                {
                    kernel.Score[a][i] = 0;
                    for (var b = kernel.IsCoupled ? 0 : a; b <= a; b++)
                    {
                        kernel.Information(a, b)[i] = 0;
                    }
                }
            }
        }
    }

    /// <summary>Adds the block's share of the gradient and information, after <see cref="Evaluate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDerivatives(double[] gradient, SymmetricMatrix information)
    {
        foreach (var sum in (ReadOnlySpan<double[]>)[parallelScore, parallelCurve, scaleScore, scaleCurve, parallelByScale])
        {
            Array.Clear(sum, 0, count);
        }
        for (var slot = 0; slot < kernel.Slots; slot++)
        {
            if (IsFinite(slot))
            {
                SlotProducts(slot);
            }
        }
        cross.Set(ones, parallel, parallelScore, count, local.Gradient(local.FirstParallel), 1);
        cross.Set(parallel, parallel, parallelCurve, count, local.Information(local.FirstParallel, local.FirstParallel), local.Size,
            symmetric: true);
        cross.Set(ones, scale, scaleScore, count, local.Gradient(local.FirstScale), 1);
        cross.Set(parallel, scale, parallelByScale, count, local.Information(local.FirstScale, local.FirstParallel), local.Size);
        cross.Set(scale, scale, scaleCurve, count, local.Information(local.FirstScale, local.FirstScale), local.Size, symmetric: true);
        local.AddTo(category, gradient, information);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SlotProducts(int slot)
    {
        var first = slot * perCut.Length;
        Array.Clear(rowSum, 0, count);
        Array.Clear(scaleSum, 0, count);
        for (var other = kernel.IsCoupled ? 0 : slot; other < (kernel.IsCoupled ? kernel.Slots : slot + 1); other++)
        {
            if (!IsFinite(other))
            {
                continue;
            }
            double[] curve = kernel.Information(slot, other), otherEta = kernel.Eta[other];
            for (var i = 0; i < count; i += Lanes.Width)
            {
                rowSum.At(i) += term.At(i) = curve.At(i) * weights.At(i) * inverseScale.At(i) * inverseScale.At(i);
                scaleSum.At(i) += curve.At(i) * otherEta.At(i);
            }
            if (other <= slot)
            {
                cross.Set(perCut, perCut, term, count, local.Information(first, other * perCut.Length), local.Size,
                    symmetric: other == slot);
            }
        }
        cross.Set(perCut, parallel, rowSum, count, local.Information(local.FirstParallel, first), local.Size);

        double[] score = kernel.Score[slot], eta = kernel.Eta[slot];
        for (var i = 0; i < count; i += Lanes.Width)
        {
            parallelCurve.At(i) += rowSum.At(i);
            parallelScore.At(i) += term.At(i) = score.At(i) * weights.At(i) * inverseScale.At(i);
        }
        cross.Set(ones, perCut, term, count, local.Gradient(first), 1);

        for (var i = 0; i < count && scale.Length > 0; i += Lanes.Width)
        {
            var excess = weights.At(i) * (score.At(i) - scaleSum.At(i));
            parallelByScale.At(i) += term.At(i) = excess * inverseScale.At(i);
            scaleCurve.At(i) -= excess * eta.At(i);
            scaleScore.At(i) -= weights.At(i) * score.At(i) * eta.At(i);
        }
        cross.Set(perCut, scale, term, count, local.Information(local.FirstScale, first), local.Size);
    }

    private bool IsFinite(int slot) => (uint)kernel.Cut(slot, category) < (uint)design.Cuts;

    private void Point(Span<Strip> strips, double[][] columns)
    {
        for (var k = 0; k < columns.Length; k++)
        {
            strips[k] = new Strip(columns[k], block.Start);
        }
    }

    // target = offset + the columns times their coefficients, four at a time so that several streams load at once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double[] target, double[]? offset, ReadOnlySpan<Strip> columns, ReadOnlySpan<double> coefficients)
    {
        var (rows, k) = (count, 0);
        Array.Clear(target, 0, rows);
        offset?.AsSpan(block.Start, rows).CopyTo(target);
        for (; k + 4 <= columns.Length; k += 4)
        {
            var (a, b, c, d) = (columns[k], columns[k + 1], columns[k + 2], columns[k + 3]);
            Vector<double> p = new(coefficients[k]), q = new(coefficients[k + 1]), r = new(coefficients[k + 2]),
                s = new(coefficients[k + 3]);
            for (var i = 0; i < rows; i += Lanes.Width)
            {
                target.At(i) += (p * a.At(i)) + (q * b.At(i)) + ((r * c.At(i)) + (s * d.At(i)));
            }
        }
        for (; k < columns.Length; k++)
        {
            Lanes.AddScaled(target, coefficients[k], columns[k].Column.AsSpan(columns[k].Start, rows));
        }
    }
}
