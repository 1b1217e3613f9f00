using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// The log-likelihood as a quadratic b'x - x'Ax / 2 in all coefficients and random intercepts, averaged over a few states.
/// It only shapes proposals: every move is accepted by the exact posterior, so a poor expansion costs time and not accuracy.
/// </summary>
internal sealed class Expansion
{
    private readonly BayesianProblem problem;
    private readonly SymmetricMatrix precision;
    private readonly double[] linear, clusterLinear;
    private readonly double[][] coupling;
    private readonly Dictionary<int, (SymmetricMatrix, double[])> byRung = [];

    public Expansion(Target target, IReadOnlyList<ChainState> states)
    {
        problem = target.Problem;
        (precision, linear) = (new SymmetricMatrix(problem.Size), new double[problem.Size]);
        (ClusterCurvature, clusterLinear) = (new double[problem.ClusterCount], new double[problem.ClusterCount]);
        coupling = Array.ConvertAll(ClusterCurvature, _ => new double[problem.Size]);
        foreach (var state in states)
        {
            foreach (var block in problem.Blocks)
            {
                Add(target.Likelihood, block, state, 1.0 / states.Count);
            }
        }
        problem.Prior.AddQuadratic(precision, linear);
    }

    /// <summary>The information on each cluster's intercept.</summary>
    public double[] ClusterCurvature { get; }

    /// <summary>The random intercepts' SD on a ladder of steps of 28%, so that work done for one value serves its neighbours.</summary>
    public static int Rung(ChainState state) => (int)Math.Round(4 * Math.Max(state.LogSd, -10));

    /// <summary>
    /// The quadratic in the coefficients alone, with the random intercepts integrated out and the thresholds' prior added.
    /// </summary>
    public (SymmetricMatrix Precision, double[] Linear) Marginal(int rung)
    {
        if (byRung.TryGetValue(rung, out var known))
        {
            return known;
        }
        var (matrix, vector) = (precision.Copy(), linear.ToArray());
        for (var g = 0; g < coupling.Length; g++)
        {
            var variance = 1 / (ClusterCurvature[g] + Math.Exp(-rung / 2.0));
            Lanes.AddScaled(vector, -variance * clusterLinear[g], coupling[g]);
            for (var i = 0; i < vector.Length; i++)
            {
                Lanes.AddScaled(matrix.Row(i, 0, i + 1), -variance * coupling[g][i], coupling[g].AsSpan(0, i + 1));
            }
        }
        return byRung[rung] = (matrix, vector);
    }

    /// <summary>
    /// Moves the random intercepts as their conditional mean moves when the coefficients leave <paramref name="before"/>.
    /// Otherwise they would pin down the thresholds, and any covariate that is constant within clusters. It is a shear, with Jacobian 1.
    /// </summary>
    public void Follow(ChainState state, double[] before)
    {
        if (coupling.Length == 0)
        {
            return;
        }
        var (change, sd) = (state.Beta.ToArray(), state.Sd);
        Lanes.AddScaled(change, -1, before);
        for (var g = 0; g < coupling.Length; g++)
        {
            state.Effects[g] += Response(g, sd) * Lanes.Dot(coupling[g], change);
        }
    }

    /// <summary>Adds to a gradient over the coefficients what <see cref="Follow"/> contributes by the chain rule.</summary>
    public void AddFollowing(ChainState state, double[] clusterScores, double[] gradient)
    {
        var sd = state.Sd;
        for (var g = 0; g < coupling.Length; g++)
        {
            Lanes.AddScaled(gradient, Response(g, sd) * ((sd * clusterScores[g]) - state.Effects[g]), coupling[g]);
        }
    }

    private double Response(int cluster, double sd) => -sd / (1 + (sd * sd * ClusterCurvature[cluster]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ChainLikelihood likelihood, RowBlock block, ChainState state, double share)
    {
        likelihood.Load(block, state, Derivatives.Second);
        var (kernel, rows, width) = (likelihood.Kernel, block.Weights.Length, problem.Width);
        double[] information = new double[rows], working = new double[rows], product = new double[rows];
        int[] slots = [.. Enumerable.Range(0, 2).Where(slot => likelihood.Cut(block, slot) >= 0)];
        foreach (var a in slots)
        {
            var first = likelihood.Cut(block, a) * width;
            Array.Clear(working);
            Lanes.AddScaled(working, share, kernel.Score[a].AsSpan(0, rows));
            foreach (var b in slots)
            {
                var observed = kernel.Information(a, b);
                for (var i = 0; i < rows; i++)
                {
                    // Under a heavy-tailed link the observed information can be negative, and the score's square cannot.
                    information[i] = share * (kernel.Link.IsLogConcave ? observed[i] : kernel.Score[a][i] * kernel.Score[b][i]);
                    working[i] += information[i] * (kernel.Eta[b][i] - (block.Offset.Length > 0 ? block.Offset[i] : 0));
                }
                ChainLikelihood.AddByCluster(block, information, ClusterCurvature);
                var other = likelihood.Cut(block, b) * width;
                for (var c = 0; c < width; c++)
                {
                    for (var i = 0; i < rows; i++)
                    {
                        product[i] = information[i] * block.Columns[c][i];
                    }
                    for (var i = 0; i < block.Clusters.Length; i++)
                    {
                        coupling[block.Clusters[i]][first + c] += block.Weights[i] * product[i];
                    }
                    if (b <= a)
                    {
                        likelihood.AddByColumn(block, product, precision.Row(first + c, other, other + (b == a ? c + 1 : width)));
                    }
                }
            }
            likelihood.AddByColumn(block, working, linear.AsSpan(first, width));
            ChainLikelihood.AddByCluster(block, working, clusterLinear);
        }
    }
}
