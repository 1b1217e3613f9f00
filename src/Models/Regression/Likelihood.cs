using System.Collections.Concurrent;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The log-likelihood of a design, summed over fixed chunks of blocks in a fixed order on any number of threads.</summary>
internal sealed class Likelihood : IObjective
{
    private readonly Design design;
    private readonly Ratio ratio;
    private readonly Link link;
    private readonly int band, capacity, chunks;
    private readonly List<Block> blocks = [];
    private readonly ConcurrentStack<BlockLikelihood> idle = new();

    /// <summary>Splits a design into blocks.</summary>
    /// <param name="design">The rows.</param>
    /// <param name="ratio">r.</param>
    /// <param name="link">F.</param>
    /// <param name="banded">Whether the thresholds' information is held as a tridiagonal band.</param>
    /// <param name="oneIn">Keeps only one block in this many, for a rough first fit.</param>
    public Likelihood(Design design, Ratio ratio, Link link, bool banded = false, int oneIn = 1)
    {
        (this.design, this.ratio, this.link, band) = (design, ratio, link, banded ? design.Cuts : 0);
        // A block's second derivatives should stay in cache however many slots a row has.
        var slots = ratio == Ratio.Cumulative ? 2 : design.Cuts;
        var most = Math.Clamp(131_072 / (slots * slots), 16, 256) / Lanes.Padding * Lanes.Padding;
        for (var category = 0; category < design.Categories; category++)
        {
            var end = design.CategoryStarts[category + 1];
            for (var start = design.CategoryStarts[category]; start < end; start += oneIn * most)
            {
                blocks.Add(new Block(category, start, Math.Min(most, end - start)));
                capacity = Math.Max(capacity, blocks[^1].Count);
            }
        }
        if (design.LocationBasis.Streamed is { } streamed)
        {
            blocks.Sort((a, b) => streamed.RowAt(a.Start).CompareTo(streamed.RowAt(b.Start)));
        }
        var work = (double)design.Rows / oneIn * (20 + (banded ? 0 : design.Size));
        chunks = (int)Math.Clamp(work / 100_000, 1, Math.Min(blocks.Count, design.Size > 500 ? 2 : 16));
    }

    private enum Wanted
    {
        Value,
        Observed,
        Expected,
    }

    public double Observations => design.Observations;

    public double Value(double[] x) => Sum(x, Wanted.Value).Value;

    public Evaluation Evaluate(double[] x) => Sum(x, Wanted.Observed);

    /// <summary>The observed information averaged over the categories that each row could have had.</summary>
    public SymmetricMatrix? ExpectedInformation(double[] x) =>
        design.Categories > ModelLimits.Levels ? null : Sum(x, Wanted.Expected).Information;

    private Evaluation Sum(double[] x, Wanted wanted) => Evaluation.Sum(Threads.Map(chunks, chunk => SumChunk(x, chunk, wanted)));

    private Evaluation SumChunk(double[] x, int chunk, Wanted wanted)
    {
        var worker = idle.TryPop(out var spare)
            ? spare
            : new BlockLikelihood(design, RatioKernel.Create(ratio, link, design.Categories, capacity));
        var size = wanted == Wanted.Value ? 0 : design.Size;
        var (value, gradient, information) = (0.0, new double[size], new SymmetricMatrix(size, Math.Min(size, band)));
        for (var b = (int)((long)blocks.Count * chunk / chunks); b < (long)blocks.Count * (chunk + 1) / chunks; b++)
        {
            worker.Load(blocks[b], x);
            if (wanted == Wanted.Expected)
            {
                for (var category = 0; category < design.Categories; category++)
                {
                    worker.Evaluate(category, x, Derivatives.Second);
                    worker.WeighByProbability();
                    worker.AddDerivatives(gradient, information);
                }
                continue;
            }
            value += worker.Evaluate(blocks[b].Category, x, wanted == Wanted.Value ? Derivatives.None : Derivatives.Second);
            if (!double.IsFinite(value))
            {
                break;
            }
            if (wanted == Wanted.Observed)
            {
                worker.AddDerivatives(gradient, information);
            }
        }
        idle.Push(worker);
        return new Evaluation(value, gradient, information);
    }
}

/// <summary>Consecutive rows of a design that share a category.</summary>
internal readonly record struct Block(int Category, int Start, int Count);
