namespace Cutpoint.Numerics;

/// <summary>
/// Newton's method with step control. Where the Hessian is not definite it takes Fisher scoring steps, and where a step
/// would be absurdly long it adds a ridge. It has converged when the Newton decrement g'H⁻¹g, the squared distance to the
/// maximum in standard errors, is below 1e-16 for each observation.
/// </summary>
internal sealed class Newton(IObjective objective, IInequalities? inequalities = null, CancellationToken cancellation = default)
{
    private const double Violation = 1e-11;

    public int MostIterations { get; init; } = 300;

    /// <summary>Called after each step with its number and the log-likelihood.</summary>
    public Action<int, double>? OnStep { get; init; }

    private double Tolerance => 1e-16 * objective.Observations;

    /// <summary>
    /// A matrix with curvature added across active inequalities. Along them it is unchanged, and only there need it be definite.
    /// </summary>
    public static SymmetricMatrix Stiffen(SymmetricMatrix information, IReadOnlyList<double[]> active)
    {
        var result = active.Count == 0 ? information : information.Copy();
        foreach (var form in active)
        {
            var stiffness = 10 * information.LargestDiagonal() / Lanes.Dot(form, form);
            for (var i = 0; i < form.Length; i++)
            {
                Lanes.AddScaled(result.Row(i, 0, i + 1), stiffness * form[i], form.AsSpan(0, i + 1));
            }
        }
        return result;
    }

    /// <summary>Whether a point meets the inequalities and has a finite log-likelihood.</summary>
    public bool IsPossible(double[] x) => IsFeasible(x) && double.IsFinite(objective.Value(x));

    /// <summary>Climbs from a possible point.</summary>
    public Maximum Maximise(double[] start)
    {
        var (x, here) = (start, objective.Evaluate(start));
        IReadOnlyList<double[]> active = [];
        var iteration = 0;
        for (; iteration < MostIterations && here.IsFinite; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var information = Stiffen(here.Information, active);
            var factor = CholeskyFactor.Of(information);
            var curvesDown = factor is not null;
            if (factor is null && objective.ExpectedInformation(x) is { } expected && expected.IsFinite())
            {
                information = Stiffen(expected, active);
                factor = CholeskyFactor.Of(information);
            }

            var radius = Math.Max(5, Lanes.Largest(x));
            var step = factor is null ? null : Step(x, here.Gradient, factor, ref active);
            if (step is not null && Math.Abs(Decrement(step, here.Gradient, information, active)) <= Tolerance)
            {
                // Under very heavy tails a true maximum can lie at 1e5 and beyond, where curvature shrinks as the square of the size.
                var size = Math.Max(1, Lanes.Largest(x) / 1000);
                var settled = curvesDown && IsSmall(step, x) && !factor!.HasFlatDirection
                    && factor.SmallestPivot * size * size > 1e-13 * objective.Observations;
                return new Maximum(settled ? Along(x, step, 1) : x, here, iteration, curvesDown, settled, active);
            }

            var ridge = Math.Max(1e-4 * Lanes.Largest(here.Gradient) / radius, 1e-12 * information.LargestDiagonal());
            for (var tries = 0; tries < 60 && !(step is not null && Lanes.Largest(step) <= radius); tries++, ridge *= 8)
            {
                step = CholeskyFactor.Of(information, ridge) is { } damped ? Step(x, here.Gradient, damped, ref active) : null;
            }
            if (step is null || Search(x, here, step, radius) is not { } next)
            {
                break;
            }
            (x, here) = next;
            OnStep?.Invoke(iteration + 1, here.Value);
        }
        return new Maximum(x, here, iteration, Converged: false, Settled: false, active);
    }

    // On a constraint the gradient does not vanish, and its product with the step would be mostly rounding.
    private static double Decrement(double[] step, double[] gradient, SymmetricMatrix information, IReadOnlyList<double[]> active) =>
        Lanes.Dot(step, active.Count == 0 ? gradient : information.Multiply(step));

    private static bool IsSmall(double[] step, double[] x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            if (Math.Abs(step[i]) > 1e-4 * Math.Max(1, Math.Abs(x[i])))
            {
                return false;
            }
        }
        return true;
    }

    private static double[] Along(double[] x, double[] step, double length)
    {
        double[] moved = [.. x];
        Lanes.AddScaled(moved, length, step);
        return moved;
    }

    private static double Slack(double[] x) => Violation * Math.Max(1, Lanes.Largest(x));

    private bool IsFeasible(double[] x) => inequalities?.MostViolated(x, Slack(x)) is null;

    private double[]? Step(double[] x, double[] gradient, CholeskyFactor factor, ref IReadOnlyList<double[]> active)
    {
        var step = factor.Solve(gradient);
        if (inequalities is null)
        {
            return step;
        }
        if (ConeProjection.Of(Along(x, step, 1), inequalities, Slack(x), factor) is not { } projection)
        {
            return null;
        }
        active = projection.Active;
        return Along(projection.Point, x, -1);
    }

    private (double[] Point, Evaluation Evaluation)? Search(double[] x, Evaluation here, double[] step, double radius)
    {
        var slope = Lanes.Dot(step, here.Gradient);
        var rounding = 1e-13 * (Math.Abs(here.Value) + objective.Observations);
        bool Rises(double value, double length) => value >= here.Value + (1e-4 * length * slope) - rounding;

        var point = Along(x, step, 1);
        var there = objective.Evaluate(point);
        if (there.IsFinite && Rises(there.Value, 1))
        {
            // A parabola gains half the slope. Clearly more means a long tail, along which full steps would crawl.
            var (best, length) = (there.Value, 1.0);
            while (best - here.Value > 0.6 * slope && slope > rounding && length < 16 && 2 * length * Lanes.Largest(step) <= radius
                && Along(x, step, 2 * length) is var further && IsFeasible(further)
                && objective.Value(further) is var value && value > best + rounding)
            {
                (best, length) = (value, 2 * length);
            }
            return length > 1 && Along(x, step, length) is var far && objective.Evaluate(far) is { IsFinite: true } atFar
                ? (far, atFar)
                : (point, there);
        }

        for (var length = 0.5; length > 1e-12; length /= 2)
        {
            point = Along(x, step, length);
            if (Rises(objective.Value(point), length) && objective.Evaluate(point) is { IsFinite: true } shorter)
            {
                return (point, shorter);
            }
        }
        return null;
    }
}
