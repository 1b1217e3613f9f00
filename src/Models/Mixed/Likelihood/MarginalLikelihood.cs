using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>The log-likelihood with the random effects integrated out, and its analytic gradient.</summary>
/// <remarks>
/// Laplace's approximation is sum_i l_i - |v|^2 / 2 - log det(H) / 2 at the mode v. With the leverages h_i = z_i' H^-1 z_i, the
/// mode's movement changes the determinant through one adjoint vector, a = H^-1 sum_i z_i h_i l_i''' / 2, for all parameters at
/// once. Holding h and b_i = z_i'a still, the gradient is that of sum_i (l_i + b_i l_i' + h_i l_i'' / 2), plus the terms in
/// which Lambda appears directly. Adaptive quadrature has the same form; see <see cref="AdaptiveQuadrature"/>.
/// </remarks>
internal sealed class MarginalLikelihood
{
    private readonly EffectLayout layout;
    private readonly AdaptiveQuadrature? quadrature;
    private readonly CancellationToken cancellation;
    private readonly double[] adjoint;
    private readonly Workspace[] workspaces;
    private readonly double[][] restSums, gradients;

    /// <summary>Without a number of nodes, this is Laplace's approximation.</summary>
    public MarginalLikelihood(EffectLayout layout, Crossing crossing, FixedPart model, int? nodes, bool keepsRows,
        CancellationToken cancellation)
    {
        (this.layout, this.cancellation) = (layout, cancellation);
        Joint = new JointDensity(layout, crossing, model, keepsRows, cancellation);
        Inverse = new InverseHessian(layout, Joint.Hessian);
        quadrature = nodes is { } count ? new AdaptiveQuadrature(Joint, count) : null;
        ParameterCount = model.ParameterCount + layout.FirstParameter[^1];
        adjoint = new double[layout.Effects];
        workspaces = Array.ConvertAll(Joint.Capacities, capacity => new Workspace(layout.Columns.Length, capacity));
        (restSums, gradients) = (PartSums.New(layout.Parts, layout.Rest), PartSums.New(layout.Parts, ParameterCount));
    }

    public JointDensity Joint { get; }

    public InverseHessian Inverse { get; }

    public int ParameterCount { get; }

    /// <summary>Replaces the Schur complement by its diagonal. That likelihood is cheap and close, and serves only as a start.</summary>
    public bool Rough { get; set; }

    /// <summary>Returns the log-likelihood and fills its gradient, or returns minus infinity where the model is not valid.</summary>
    public double Evaluate(double[] parameters, double[] gradient)
    {
        if (!Joint.FindMode(parameters))
        {
            return double.NegativeInfinity;
        }
        var logDeterminant = Joint.LogDeterminant + Inverse.Update(!Rough, cancellation);
        Joint.Solver.Inverse = double.IsFinite(logDeterminant) ? Inverse.Schur : null;

        // Starting the adjoint from the score corrects the gradient for what is left between the mode found and the true one.
        Joint.Score.CopyTo(adjoint, 0);
        var corrections = Threads.Map(layout.Parts, AdjointPart, cancellation);
        PartSums.AddTo(adjoint, restSums);
        if (!double.IsFinite(logDeterminant) || !Joint.Solver.Solve(adjoint, size => size * (Rough ? 1e-9 : 1e-11)))
        {
            return double.NegativeInfinity;
        }
        Threads.For(layout.Parts, GradientPart, cancellation);
        Array.Clear(gradient);
        PartSums.AddTo(gradient, gradients);
        Joint.Model.AddGradient(gradient);
        var value = Joint.Value - (0.5 * logDeterminant) + corrections.Sum();
        return double.IsFinite(value + SmallMatrix.Largest(gradient)) ? value : double.NegativeInfinity;
    }

    /// <summary>Sums the adjoint's right-hand side. Returns what quadrature adds to Laplace's approximation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AdjointPart(int part)
    {
        var (work, correction) = (workspaces[part], 0.0);
        Array.Clear(restSums[part]);
        Array.Clear(gradients[part]);
        for (var index = layout.PartStart[part]; index < layout.PartStart[part + 1]; index++)
        {
            var block = Joint.Block(part, index);
            correction += quadrature?.Integrate(part, block, Inverse.Within, adjoint, gradients[part]) ?? 0;
            Inverse.Leverages(block, work.Solved, work.Leverage);
            var values = work.Values.AsSpan(0, block.Count);
            SmallMatrix.Products(values, work.Leverage, block.Rows.Third);
            SmallMatrix.Scale(values, 0.5);
            block.Scatter(values, adjoint, restSums[part]);
        }
        return correction;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GradientPart(int part)
    {
        var (work, gradient) = (workspaces[part], gradients[part]);

        // Quadrature has already averaged the derivative of l over its nodes.
        var ofValue = quadrature is null ? 1.0 : 0.0;
        for (var index = layout.PartStart[part]; index < layout.PartStart[part + 1]; index++)
        {
            var block = Joint.Block(part, index);
            var rows = block.Rows;
            Inverse.Leverages(block, work.Solved, work.Leverage);
            block.Gather(adjoint, work.Moved);
            Span<double> values = work.Values.AsSpan(0, block.Count), half = work.Leverage.AsSpan(0, block.Count);
            SmallMatrix.Scale(half, 0.5);
            SmallMatrix.Products(values, half, rows.Third);
            SmallMatrix.Products(values, work.Moved, rows.Weight, -1);
            SmallMatrix.AddMultiple(values, ofValue, rows.Slope);
            rows.AddGradient(ofValue, work.Moved, half, work.Scratch);
            block.AddShiftGradient(values, Joint.Mode, work.Moved, gradient);
            block.AddShiftGradient(rows.Slope, adjoint, work.Moved, gradient);
            for (var c = 0; c < work.Solved.Length; c++)
            {
                block.AddLoadingGradient(c, -1, rows.Weight, work.Solved[c], gradient);
            }
        }
    }

    private sealed class Workspace(int columns, int capacity)
    {
        public double[][] Solved { get; } = PartSums.New(columns, capacity);

        public double[] Leverage { get; } = new double[capacity];

        public double[] Scratch { get; } = new double[capacity];

        public double[] Moved { get; } = new double[capacity];

        public double[] Values { get; } = new double[capacity];
    }
}
