using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The reference ratio on long data: p_j / (p_j + p_base) = F(V_j - V_base) (León Velasco 2022, section 3.5).</summary>
internal sealed class ReferenceChoiceKernel(ChoiceDesign design, Link link) : ChoiceKernel(design)
{
    /// <summary>Kernels for larger choice sets take too much memory to keep one of each size.</summary>
    private const int LargestKept = 16;

    private readonly Dictionary<int, RatioKernel> kernels = [];
    private RatioKernel ratio = null!;
    private (double[][] Curved, double[] Ones, double[] Product, CrossProduct Cross)? scratch;

    public override void Evaluate(bool derivatives)
    {
        // The first block of each size is the widest, but a thread may start at another.
        if (ratio?.Categories != Block.Size && !kernels.TryGetValue(Block.Size, out ratio!))
        {
            ratio = RatioKernel.Create(Ratio.Reference, link, Block.Size, Design.Blocks.First(block => block.Size == Block.Size).Stride);
            _ = Block.Size <= LargestKept && kernels.TryAdd(Block.Size, ratio);
        }
        Array.Copy(Place, ratio.Category, Block.Stride);
        for (var slot = 0; slot < ratio.Slots; slot++)
        {
            Array.Copy(Utility, slot * Block.Stride, ratio.Eta[slot], 0, Block.Stride);
        }
        ratio.Evaluate(Block.Stride, derivatives ? Derivatives.Second : Derivatives.None);
        Array.Copy(ratio.LogProbability, LogProbability, Block.Stride);
    }

    public override void Score(int i, Span<double> gradient)
    {
        for (var c = 0; c < gradient.Length; c++)
        {
            gradient[c] = 0;
            for (var slot = 0; slot < ratio.Slots; slot++)
            {
                gradient[c] += ratio.Score[slot][i] * Design.Columns[c][Block.Row(slot, i)];
            }
        }
    }

    // The information is X'(W X), where W couples the alternatives of each case.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddDerivatives(double[] weights, double[] gradient, SymmetricMatrix information)
    {
        var (columns, size, start, stride) = (Design.Columns, gradient.Length, Block.Start, Block.Stride);
        var (curved, ones, product, cross) = scratch ??=
            (Lanes.Allocate(size, MostRows), [.. Utility.Select(_ => 1.0)], new double[size * size], new CrossProduct(MostRows));
        var couplings = new double[ratio.Slots][];
        for (var a = 0; a < couplings.Length; a++)
        {
            for (var b = 0; b < couplings.Length; b++)
            {
                couplings[b] = ratio.Information(a, b);
            }
            for (var c = 0; c < size; c++)
            {
                var (column, score, target) = (columns[c], ratio.Score[a], curved[c]);
                Vector<double> slope = default;
                for (var i = 0; i < stride; i += Lanes.Width)
                {
                    Vector<double> sum = default;
                    for (var b = 0; b < couplings.Length; b++)
                    {
                        sum = Vector.MultiplyAddEstimate(couplings[b].At(i), column.At(start + (b * stride) + i), sum);
                    }
                    target.At((a * stride) + i) = sum * weights.At(i);
                    slope += weights.At(i) * score.At(i) * column.At(start + (a * stride) + i);
                }
                gradient[c] += Vector.Sum(slope);
            }
        }
        cross.Set(
            Array.ConvertAll(columns, column => new Strip(column, start)), Array.ConvertAll(curved, column => new Strip(column, 0)),
            ones, ratio.Slots * stride, product, size, symmetric: true);
        for (var c = 0; c < size; c++)
        {
            Lanes.AddScaled(information.Row(c, 0, c + 1), 1, product.AsSpan(c * size, c + 1));
        }
    }
}
