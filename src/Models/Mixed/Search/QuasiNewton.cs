using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>Returns a log-likelihood and fills its gradient; minus infinity where the parameters are impossible.</summary>
internal delegate double GradientFunction(double[] parameters, double[] gradient);

/// <summary>Climbs a function whose gradient is known and whose evaluations are dear, by BFGS steps from a given curvature.</summary>
internal sealed class QuasiNewton(GradientFunction function, IInequalities? inequalities, SymmetricMatrix information)
{
    private const int MostShortenings = 12;

    public double[] Point { get; private set; } = [];

    public double Value { get; private set; }

    public double[] Gradient { get; private set; } = [];

    /// <summary>A positive definite guess at minus the Hessian.</summary>
    public SymmetricMatrix Information { get; set; } = information;

    /// <summary>The inequalities that hold the point back.</summary>
    public IReadOnlyList<double[]> Active { get; private set; } = [];

    /// <summary>The largest jump in the function's value that a step may cross, if the gradient says that it led uphill.</summary>
    public double Jumps { get; init; }

    public int Steps { get; private set; }

    /// <summary>Goes to a point, unless it is impossible or lower than the given floor.</summary>
    public bool MoveTo(double[] point, double floor = double.MinValue) => MoveTo(point, (value, _) => value >= floor);

    /// <summary>Newton's step, and its decrement: the squared distance to the maximum in standard errors.</summary>
    public (double[] Step, double Decrement) Propose()
    {
        var factor = CholeskyFactor.Of(Information);
        for (var ridge = 1e-10 * (1 + Information.LargestDiagonal()); factor is not { HasFlatDirection: false }; ridge *= 10)
        {
            factor = double.IsFinite(ridge) ? CholeskyFactor.Of(Information, ridge)
                : throw new ArithmeticException("The curvature is not finite.");
        }
        var step = factor.Solve(Gradient);
        if (inequalities is not null && ConeProjection.Of(Along(step, 1), inequalities, Slack(Point), factor) is { } projection)
        {
            (step, Active) = (projection.Point, projection.Active);
            Lanes.AddScaled(step, -1, Point);
        }

        // On a constraint the gradient does not vanish, and its product with the step would be mostly rounding.
        return (step, Lanes.Dot(step, Active.Count == 0 ? Gradient : Information.Multiply(step)));
    }

    /// <summary>Steps until the decrement is within the tolerance, no step rises or the steps run out. Returns the decrement.</summary>
    public double Climb(double tolerance, int mostSteps)
    {
        for (var taken = 0; ; taken++)
        {
            var (step, decrement) = Propose();
            var (from, before) = (Point, Gradient);
            if (decrement <= tolerance || taken == mostSteps || !Search(step))
            {
                return decrement;
            }
            double[] moved = [.. Point], fall = [.. before];
            Lanes.AddScaled(moved, -1, from);
            Lanes.AddScaled(fall, -1, Gradient);

            // Over a step shorter than a standard error, a jump in the gradient would pass for curvature.
            if (Jumps == 0 || decrement > 1)
            {
                Update(moved, fall);
            }
        }
    }

    /// <summary>Takes as much of a step as rises.</summary>
    public bool Search(double[] step)
    {
        var slope = Math.Max(0, Lanes.Dot(step, Gradient));
        var floor = Value - (1e-11 * (1 + Math.Abs(Value)));
        var length = Math.Min(1, Math.Max(1, Lanes.Largest(Point) / 2) / Lanes.Largest(step));
        for (var tries = 0; tries < MostShortenings; tries++, length /= 3)
        {
            if (MoveTo(Along(step, length), (value, gradient) =>
                value >= floor + (1e-4 * length * slope) || (value > Value - Jumps && Jumps > 0 && Lanes.Dot(step, gradient) > -slope)))
            {
                Steps++;
                return true;
            }
        }
        return false;
    }

    /// <summary>Makes the information agree with a fall in the gradient along a step, and keeps it positive definite.</summary>
    public void Update(double[] step, double[] fall)
    {
        var expected = Information.Multiply(step);
        var (guessed, seen) = (Lanes.Dot(step, expected), Lanes.Dot(step, fall));
        if (!(guessed > 0))
        {
            return;
        }

        // Where the function curves upwards, all that can be learnt is that longer steps are in order.
        var curvesDown = seen > 1e-8 * guessed;
        for (var i = 0; i < step.Length; i++)
        {
            var row = Information.Row(i, 0, i + 1);
            Lanes.AddScaled(row, (curvesDown ? -1 : -0.75) * expected[i] / guessed, expected.AsSpan(0, i + 1));
            Lanes.AddScaled(row, curvesDown ? fall[i] / seen : 0, fall.AsSpan(0, i + 1));
        }
    }

    private static double Slack(double[] x) => 1e-11 * Math.Max(1, Lanes.Largest(x));

    private bool MoveTo(double[] point, Func<double, double[], bool> accepts)
    {
        var gradient = new double[point.Length];
        var value = inequalities?.MostViolated(point, 100 * Slack(point)) is null ? function(point, gradient) : double.NaN;
        if (!accepts(value, gradient))
        {
            return false;
        }
        (Point, Value, Gradient) = (point, value, gradient);
        return true;
    }

    private double[] Along(double[] step, double length)
    {
        double[] moved = [.. Point];
        Lanes.AddScaled(moved, length, step);
        return moved;
    }
}
