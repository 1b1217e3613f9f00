using System.Runtime.CompilerServices;

namespace Cutpoint.Mixed;

/// <summary>
/// Solves H x = b by conjugate gradients on S, preconditioned with the last inverse of S, however old, or else its diagonal.
/// Newton's steps towards the mode therefore need no factorisation, and each value of the likelihood needs one.
/// </summary>
internal sealed class EffectSolver(EffectLayout layout, EffectHessian hessian)
{
    private const int MostIterations = 500;
    private readonly double[] residual = new double[layout.Rest], preconditioned = new double[layout.Rest];
    private readonly double[] direction = new double[layout.Rest], product = new double[layout.Rest];

    /// <summary>A Schur complement that holds its inverse, or null.</summary>
    public SchurComplement? Inverse { get; set; }

    /// <summary>Overwrites b with x. Returns false if H is not positive definite.</summary>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">The error allowed in x, given the size of a first rough solution.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(double[] b, Func<double, double> tolerance)
    {
        hessian.Forward(b);
        var x = b.AsSpan(0, layout.Rest);
        x.CopyTo(residual);
        x.Clear();
        Array.Clear(direction);
        double allowed = 0, previous = 1;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            Precondition();
            var error = SmallMatrix.Largest(preconditioned);
            allowed = iteration == 0 ? tolerance(Math.Max(error, SmallMatrix.Largest(b) * 1e-3)) : allowed;
            if (error <= allowed)
            {
                SmallMatrix.AddMultiple(x, 1, preconditioned);
                break;
            }
            var current = SmallMatrix.Dot(residual, preconditioned);
            SmallMatrix.Scale(direction, current / previous);
            SmallMatrix.AddMultiple(direction, 1, preconditioned);
            hessian.MultiplySchur(direction, product);
            var curvature = SmallMatrix.Dot(direction, product);
            if (!(curvature > 0 && current > 0))
            {
                return false;
            }
            SmallMatrix.AddMultiple(x, current / curvature, direction);
            SmallMatrix.AddMultiple(residual, -current / curvature, product);
            previous = current;
        }
        hessian.Backward(b);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Precondition()
    {
        if (Inverse is not null)
        {
            Inverse.Multiply(residual, preconditioned);
            return;
        }
        var diagonal = hessian.SchurDiagonal;
        for (var j = 0; j < residual.Length; j++)
        {
            preconditioned[j] = residual[j] / diagonal[j];
        }
    }
}
