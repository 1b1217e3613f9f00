using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Inequalities on the fixed parameters. Random effects move all of a row's cuts together, so they cannot make curves cross.
/// </summary>
internal sealed class OnFixedPart(IInequalities inner, int size) : IInequalities
{
    public static OnFixedPart? Ordering(Problem problem) =>
        problem.OrderingConstraint() is { } ordering ? new OnFixedPart(ordering, problem.Design.Size) : null;

    public double[]? MostViolated(double[] x, double tolerance) =>
        inner.MostViolated(x[..size], tolerance) is { } form ? [.. form, .. new double[x.Length - size]] : null;
}
