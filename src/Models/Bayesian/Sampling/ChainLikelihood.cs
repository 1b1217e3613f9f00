using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>Feeds a chain's states to the cumulative kernel. One thread uses it.</summary>
internal sealed class ChainLikelihood(BayesianProblem problem)
{
    private readonly double[] weighted = new double[BayesianProblem.BlockRows];

    public RatioKernel Kernel { get; } = problem.Structure.CreateKernel(BayesianProblem.BlockRows);

    /// <summary>The log-likelihood. Any arrays that are given have their sums added to them.</summary>
    /// <param name="state">The parameters.</param>
    /// <param name="gradient">Over the coefficients in the model.</param>
    /// <param name="clusterScores">The derivative by each cluster's intercept.</param>
    /// <param name="clusterTerms">Each cluster's share of the log-likelihood.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ChainState state, double[]? gradient = null, double[]? clusterScores = null, double[]? clusterTerms = null)
    {
        var sum = 0.0;
        foreach (var block in problem.Blocks)
        {
            Load(block, state, Derivatives.None);
            sum += Lanes.Dot(block.Weights, Kernel.LogProbability);
            AddByCluster(block, Kernel.LogProbability, clusterTerms);
            for (var slot = 0; slot < 2; slot++)
            {
                if (Cut(block, slot) is var cut and >= 0)
                {
                    AddByCluster(block, Kernel.Score[slot], clusterScores);
                    AddByColumn(block, Kernel.Score[slot], gradient is null ? [] : gradient.AsSpan(cut * problem.Width, problem.Width));
                }
            }
        }
        return sum;
    }

    /// <summary>The cut that bounds a block's category from below (slot 0) or above (slot 1), or -1 if there is none.</summary>
    public int Cut(RowBlock block, int slot) => Kernel.Cut(slot, block.Category) is var cut && cut < problem.Cuts ? cut : -1;

    /// <summary>Evaluates the kernel on one block. Its scores come with any derivatives, even none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(RowBlock block, ChainState state, Derivatives derivatives)
    {
        var (rows, sd) = (block.Weights.Length, state.Sd);
        for (var slot = 0; slot < 2; slot++)
        {
            var eta = Kernel.Eta[slot].AsSpan(0, rows);
            var first = Cut(block, slot) * problem.Width;
            if (first < 0)
            {
                eta.Fill(slot == 0 ? double.NegativeInfinity : double.PositiveInfinity);
                continue;
            }
            eta.Fill(state.Beta[first]);
            Lanes.AddScaled(eta, 1, block.Offset);
            for (var c = 1; c < block.Columns.Length; c++)
            {
                if (state.Beta[first + c] != 0)
                {
                    Lanes.AddScaled(eta, state.Beta[first + c], block.Columns[c]);
                }
            }
            var (clusters, effects) = (block.Clusters, state.Effects);
            for (var i = 0; i < clusters.Length; i++)
            {
                eta[i] += sd * effects[clusters[i]];
            }
        }
        Kernel.Evaluate(rows, derivatives);
    }

    /// <summary>Adds the weighted sum of values times each of the block's first columns, as many as there are sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddByColumn(RowBlock block, double[] values, Span<double> sums)
    {
        var weights = block.Weights;
        for (var i = 0; i < weights.Length && !sums.IsEmpty; i++)
        {
            weighted[i] = weights[i] * values[i];
        }
        for (var c = 0; c < sums.Length; c++)
        {
            sums[c] += Lanes.Dot(block.Columns[c], weighted);
        }
    }

    /// <summary>Adds each cluster's weighted sum of values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddByCluster(RowBlock block, double[] values, double[]? sums)
    {
        var (clusters, weights) = (block.Clusters, block.Weights);
        for (var i = 0; sums is not null && i < clusters.Length; i++)
        {
            sums[clusters[i]] += weights[i] * values[i];
        }
    }
}
