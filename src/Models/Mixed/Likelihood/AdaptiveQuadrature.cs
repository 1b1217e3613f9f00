using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>Adaptive Gauss-Hermite quadrature over each group's effects, for a model with one random term.</summary>
/// <remarks>
/// The nodes are v_k = v + K'z_k about the mode v. Each is weighed by exp(j(v_k) - j(v) + |z_k|^2 / 2), where j is the group's
/// joint log density: a ratio to the mode, which cannot underflow however many rows the group has. The gradient follows the
/// nodes as they move. With posterior weights p_k, the mean m = sum p_k j'(v_k) joins the adjoint's right-hand side, and
/// K'(I + A)K takes the place of H^-1, where A mirrors the lower triangle of sum p_k z_k (K j'(v_k))'.
/// </remarks>
internal sealed class AdaptiveQuadrature(JointDensity joint, int nodes)
{
    /// <summary>The most nodes in one dimension, and in the product rule of a term with several effects.</summary>
    public const int MostNodes = 100, MostPoints = 100_000;

    /// <summary>A node of less posterior weight changes no digit, and its derivatives may have overflowed.</summary>
    private const double Negligible = 1e-30;

    private readonly GaussHermite rule = GaussHermite.Of(nodes).Power(joint.Layout.GroupSize);
    private readonly int size = joint.Layout.GroupSize;
    private readonly double[] node = new double[joint.Layout.Effects], score = new double[joint.Layout.Effects];
    private readonly double[] atMode = new double[joint.Layout.Groups], logSum = new double[joint.Layout.Groups];
    private readonly double[][][] scratch = Array.ConvertAll(joint.Capacities, capacity => PartSums.New(2, capacity));

    /// <summary>Integrates a block's groups, and returns the logarithm of the ratio to Laplace's approximation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Integrate(int part, RowBlock block, double[] within, double[] adjoint, double[] gradient)
    {
        double[] shift = scratch[part][0], rowWeight = scratch[part][1];
        var correction = 0.0;
        for (var group = block.FirstGroup; group < block.EndGroup; group++)
        {
            (atMode[group], logSum[group]) = (LogDensity(block, group, joint.Mode), double.NegativeInfinity);
            Within(within, group).Clear();
        }
        for (var point = 0; point < rule.LogWeights.Length; point++)
        {
            MoveTo(point, block, shift);
            for (var group = block.FirstGroup; group < block.EndGroup; group++)
            {
                var term = LogWeight(point, block, group);
                var (high, low) = (Math.Max(term, logSum[group]), Math.Min(term, logSum[group]));
                logSum[group] = double.IsNegativeInfinity(low) ? high : high + Math.Log(1 + Math.Exp(low - high));
            }
        }
        for (var point = 0; point < rule.LogWeights.Length; point++)
        {
            MoveTo(point, block, shift);
            Weigh(point, block, rowWeight);
            block.Rows.AddGradient(rowWeight);
            for (var i = 0; i < block.Count; i++)
            {
                rowWeight[i] = rowWeight[i] == 0 ? 0 : rowWeight[i] * block.Rows.Slope[i];
            }
            block.AddShiftGradient(rowWeight, node, shift, gradient);
            block.Scatter(rowWeight, score, []);
            AddMovement(point, block, within, adjoint);
        }
        for (var group = block.FirstGroup; group < block.EndGroup; group++)
        {
            var matrix = Within(within, group);
            for (var a = 0; a < size; a++)
            {
                matrix[(a * size) + a]++;
            }
            SmallMatrix.Sandwich(joint.Hessian.Factor(group), matrix, size);
            correction += logSum[group];
        }
        block.Gather(joint.Mode, shift);
        block.Rows.Evaluate(shift);
        return correction;
    }

    private Span<double> Within(double[] within, int group) => within.AsSpan(group * size * size, size * size);

    private Span<double> Of(double[] effects, int group) => effects.AsSpan(group * size, size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveTo(int point, RowBlock block, double[] shift)
    {
        for (var group = block.FirstGroup; group < block.EndGroup; group++)
        {
            Of(rule.Nodes, point).CopyTo(Of(node, group));
            SmallMatrix.MultiplyTransposed(joint.Hessian.Factor(group), Of(node, group));
            SmallMatrix.AddMultiple(Of(node, group), 1, Of(joint.Mode, group));
        }
        block.Gather(node, shift);
        block.Rows.Evaluate(shift);
    }

    /// <summary>Gives each row its group's posterior weight, and starts the weighted score from the prior's share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int point, RowBlock block, double[] rowWeight)
    {
        for (var group = block.FirstGroup; group < block.EndGroup; group++)
        {
            var weight = Math.Exp(LogWeight(point, block, group) - logSum[group]);
            weight = weight < Negligible ? 0 : weight;
            rowWeight.AsSpan(block.RowsOf(group)).Fill(weight);
            Of(score, group).Clear();
            SmallMatrix.AddMultiple(Of(score, group), -weight, Of(node, group));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMovement(int point, RowBlock block, double[] within, double[] adjoint)
    {
        var z = Of(rule.Nodes, point);
        for (var group = block.FirstGroup; group < block.EndGroup; group++)
        {
            Span<double> slope = Of(score, group), matrix = Within(within, group);
            SmallMatrix.AddMultiple(Of(adjoint, group), 1, slope);
            SmallMatrix.Multiply(joint.Hessian.Factor(group), slope);
            for (var a = 0; a < size; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    matrix[(b * size) + a] = matrix[(a * size) + b] += z[a] * slope[b];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogWeight(int point, RowBlock block, int group) =>
        rule.LogWeights[point] + (0.5 * SmallMatrix.Dot(Of(rule.Nodes, point), Of(rule.Nodes, point)))
        + LogDensity(block, group, node) - atMode[group];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogDensity(RowBlock block, int group, double[] effects) =>
        SmallMatrix.Sum(block.Rows.LogProbability.AsSpan(block.RowsOf(group)))
        - (0.5 * SmallMatrix.Dot(Of(effects, group), Of(effects, group)));
}
