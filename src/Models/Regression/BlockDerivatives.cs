using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// One block's gradient and information, in its own order: each slot's threshold and non-parallel slopes, the parallel slopes,
/// then the scale. Which parameters those are depends on the block's category and on the structure of the thresholds.
/// </summary>
internal sealed class BlockDerivatives
{
    private readonly Design design;
    private readonly RatioKernel kernel;
    private readonly double[] gradient, information;

    // Each entry is a place in the block, a parameter that it depends on, and by what factor. They are sorted by place.
    private readonly (int Place, int Parameter, double Factor)[] entries;

    public BlockDerivatives(Design design, RatioKernel kernel)
    {
        (this.design, this.kernel) = (design, kernel);
        FirstParallel = kernel.Slots * (1 + design.NonParallel.Length);
        FirstScale = FirstParallel + design.ParallelCount;
        Size = FirstScale + design.Scale.Length;
        (gradient, information) = (new double[Size], new double[Size * Size]);
        entries = new (int, int, double)[Size + kernel.Slots];
    }

    public int FirstParallel { get; }

    public int FirstScale { get; }

    public int Size { get; }

    public Span<double> Gradient(int place) => gradient.AsSpan(place);

    /// <summary>The lower triangle from one entry on, with rows <see cref="Size"/> apart.</summary>
    public Span<double> Information(int row, int column) => information.AsSpan(Math.Min((row * Size) + column, information.Length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(int category, double[] totalGradient, SymmetricMatrix totalInformation)
    {
        var used = entries.AsSpan(0, ListEntries(category));
        for (var a = 0; a < used.Length; a++)
        {
            var (place, parameter, factor) = used[a];
            totalGradient[parameter] += factor * gradient[place];
            var row = information.AsSpan(place * Size, place + 1);
            for (var b = 0; b <= a; b++)
            {
                // Two places that share a parameter meet on its diagonal from both sides.
                var times = b < a && used[b].Parameter == parameter ? 2 : 1;
                totalInformation[parameter, used[b].Parameter] += times * factor * used[b].Factor * row[used[b].Place];
            }
        }
    }

    private int ListEntries(int category)
    {
        var (count, free) = (0, design.NonParallel.Length);
        for (var slot = 0; slot < kernel.Slots; slot++)
        {
            if (kernel.Cut(slot, category) is var cut && cut >= 0 && cut < design.Cuts)
            {
                var (indices, factors) = design.Thresholds.Forms[cut];
                for (var k = 0; k < indices.Length; k++)
                {
                    entries[count++] = (slot * (1 + free), indices[k], factors[k]);
                }
                for (var k = 0; k < free; k++)
                {
                    entries[count++] = ((slot * (1 + free)) + 1 + k, design.FirstNonParallel(cut) + k, 1);
                }
            }
        }
        for (var place = FirstParallel; place < Size; place++)
        {
            entries[count++] = (place, design.FirstParallel + place - FirstParallel, 1);
        }
        return count;
    }
}
