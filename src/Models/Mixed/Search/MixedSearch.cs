using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Maximises a mixed model's likelihood in few evaluations. Where the exact one is dear, a rough one brings the search close and
/// supplies the curvature. The end is always judged by the exact gradient and the measured information.
/// </summary>
internal sealed class MixedSearch(MixedProblem problem, IProgress<WorkProgress>? progress, CancellationToken cancellation)
{
    public const string ErrorStage = "Standard errors";

    private const int MostRounds = 8, FewParameters = 16, Shares = 8;

    /// <summary>The aim for the squared distance from the maximum, in standard errors: usually, and where evaluations are dear.</summary>
    private const double Tolerance = 1e-10, DearTolerance = 1e-8;

    /// <summary>For standardised columns, a smaller standard deviation is zero.</summary>
    private const double Vanishing = 1e-4;

    private readonly MarginalLikelihood likelihood = problem.CreateLikelihood(cancellation);
    private double[] lastPoint = [];
    private int evaluations;

    /// <summary>Each term's conditional modes and variances, at the maximum.</summary>
    public TermModes[] Modes { get; private set; } = [];

    public Maximum Maximise(Maximum fixedFit)
    {
        likelihood.Rough = RoughPays();
        var tolerance = (likelihood.Rough ? DearTolerance : Tolerance) * problem.Slack;
        var search = MixedStart.Create(problem, fixedFit, likelihood, Evaluate);
        TeachCurvature(search);
        if (likelihood.Rough)
        {
            search.Climb(1e-4, 30);
            (likelihood.Rough, evaluations) = (false, 0);
            if (!search.MoveTo(search.Point))
            {
                search = MixedStart.Create(problem, fixedFit, likelihood, Evaluate);
            }
        }

        for (var round = 1; ; round++)
        {
            var before = search.Value;
            search.Climb(tolerance, 30 + problem.ParameterCount);
            ReadModes(search);
            var information = Curvature.Symmetrise(Columns(search, [.. Enumerable.Range(0, problem.ParameterCount)], ErrorStage));
            Maximum End(bool converged, bool settled) => new(
                search.Point, new Evaluation(search.Value, search.Gradient, information), search.Steps, converged, settled, search.Active);
            if (!information.IsFinite())
            {
                return End(false, false);
            }

            var stiffened = Newton.Stiffen(information, search.Active);
            var isStrict = IsStrict(stiffened);
            (search.Information, var upwards) = isStrict ? (stiffened.Copy(), null) : Curvature.Reflect(stiffened);
            var decrement = search.Propose().Decrement;
            if (isStrict && decrement <= problem.Near)
            {
                if (decrement > 2 * DearTolerance * problem.Slack && !problem.HasJumps)
                {
                    search.Climb(tolerance, 3);
                    ReadModes(search);
                }
                return End(true, true);
            }

            // A variance of zero is always stationary, and may be a saddle.
            var stalled = !problem.HasJumps && round > 1 && search.Value <= before + 1e-7;
            if (round == MostRounds || (upwards is not null && decrement <= problem.Near ? !Escape(search, upwards) : stalled))
            {
                return End(decrement <= problem.Near, false);
            }
        }
    }

    private static bool Escape(QuasiNewton search, double[] upwards) => Array.Exists([0.3, -0.3, 0.03, -0.03], length =>
        search.MoveTo([.. search.Point.Zip(upwards, (x, direction) => x + (length * direction))], search.Value + 1e-7));

    private double Evaluate(double[] parameters, double[] gradient)
    {
        progress?.Report(
            new WorkProgress(likelihood.Rough ? "Evaluations for starting values" : "Evaluations of the likelihood", evaluations++));
        return EvaluateQuietly(parameters, gradient);
    }

    private double EvaluateQuietly(double[] parameters, double[] gradient) => likelihood.Evaluate(lastPoint = parameters, gradient);

    /// <summary>Whether eliminating and inverting cost more than the passes over the rows, in rough nanoseconds.</summary>
    private bool RoughPays()
    {
        var (layout, crossing) = (problem.Layout, problem.Crossing);
        var inverting = layout.ComponentStart.Zip(layout.ComponentStart[1..], (first, end) => Math.Pow(end - first, 3)).Sum() / 25;
        var eliminating = crossing.IsDense ? 3.0 * layout.Groups * layout.Rest * layout.Rest / 25 : 2 * crossing.Pairs;
        return inverting + (layout.GroupSize * eliminating) > 1e6 + (50.0 * layout.Rows);
    }

    /// <summary>Random effects change the curvature most in the thresholds, whose level they share, and in their own parameters.</summary>
    private void TeachCurvature(QuasiNewton search)
    {
        var (design, count) = (problem.Fixed.Design, problem.ParameterCount);
        int[] parameters =
            [.. Enumerable.Range(0, count).Where(k => count <= FewParameters || k < design.Thresholds.Count || k >= design.Size)];
        Curvature.Teach(search, parameters, Columns(search, parameters, "Curvature at the start"));
    }

    private double[][] Columns(QuasiNewton search, int[] parameters, string stage)
    {
        var columns = new double[parameters.Length][];
        var done = 0;
        void Measure(GradientFunction function, int k)
        {
            progress?.Report(new WorkProgress(stage, Interlocked.Increment(ref done) - 1, parameters.Length));
            columns[k] = Curvature.Column(function, search, parameters[k]);
        }

        // Many short evaluations divide better between threads whole than each does by its rows.
        var shares = parameters.Length > 2 * FewParameters && problem.Bytes < 20e6 ? Shares : 1;
        Threads.For(shares, share =>
        {
            var own = shares == 1 ? null : problem.CreateLikelihood(cancellation);
            own?.Joint.StartFrom(likelihood.Joint);
            own?.Rough = likelihood.Rough;
            for (var k = share; k < parameters.Length; k += shares)
            {
                Measure(own is null ? EvaluateQuietly : own.Evaluate, k);
            }
        });
        return columns;
    }

    /// <summary>Whether every direction curves down, and the variances by more than the error of differencing.</summary>
    private bool IsStrict(SymmetricMatrix information)
    {
        if (CholeskyFactor.Of(information) is not { HasFlatDirection: false } factor)
        {
            return false;
        }
        for (var k = problem.Fixed.Design.Size; k < information.Size; k++)
        {
            var variance = factor.Solve(new LinearForm([k], [1]).ToDense(information.Size))[k];
            if (variance * information[k, k] > 3e4)
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>Sets what has all but vanished to zero, which the search only approaches, and reads the modes there.</summary>
    private void ReadModes(QuasiNewton search)
    {
        double[] point = [.. search.Point];
        for (var k = problem.Fixed.Design.Size; k < point.Length; k++)
        {
            point[k] = Math.Abs(point[k]) < Vanishing ? 0 : point[k];
        }
        if (!point.AsSpan().SequenceEqual(search.Point))
        {
            search.MoveTo(point, search.Value - 1e-9 - (1e-13 * Math.Abs(search.Value)));
        }
        if (lastPoint != search.Point)
        {
            search.MoveTo(search.Point);
        }
        Modes = TermModes.Read(problem, likelihood, search.Point);
    }
}
