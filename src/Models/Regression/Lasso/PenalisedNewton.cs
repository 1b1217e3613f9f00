using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Maximises l(x) - penalty * sum |x_k| over the slopes, by proximal Newton steps (Lee, Sun and Saunders 2014).
/// Each step solves the penalised quadratic approximation by coordinate descent (Friedman, Hastie and Tibshirani 2010).
/// </summary>
/// <param name="likelihood">In standardised parameters.</param>
/// <param name="firstSlope">The parameters before this are thresholds, which are not penalised.</param>
/// <param name="isConcave">If not, the steps use the expected information, and the end is a local maximum.</param>
/// <param name="cancellation">Checked at each step.</param>
internal sealed class PenalisedNewton(IObjective likelihood, int firstSlope, bool isConcave, CancellationToken cancellation)
{
    /// <summary>Climbs from a point and its evaluation, which the previous penalty of a path leaves ready.</summary>
    public Maximum Maximise(double[] x, Evaluation here, double penalty)
    {
        var iteration = 0;
        Maximum End(double[] point, Evaluation there, bool converged) => new(point, there, iteration, converged, converged, []);
        for (; iteration < 500; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var information = isConcave ? here.Information : likelihood.ExpectedInformation(x)!;
            var target = SolveQuadratic(x, here.Gradient, information, penalty);
            double[] step = [.. target];
            Lanes.AddScaled(step, -1, x);
            var gain = Lanes.Dot(step, here.Gradient) - (penalty * (Norm(target) - Norm(x)));
            if (gain <= 1e-13 * likelihood.Observations)
            {
                // So short a step changes the likelihood by less than its rounding, but it sets the zeros exactly.
                return End(target, likelihood.Evaluate(target), true);
            }

            var before = here.Value - (penalty * Norm(x));
            var (length, there) = (1.0, likelihood.Evaluate(target));
            while (!(there.IsFinite && there.Value - (penalty * Norm(target)) >= before + (1e-4 * length * gain)))
            {
                if ((length /= 2) < 1e-10)
                {
                    return End(x, here, false);
                }
                target = [.. x];
                Lanes.AddScaled(target, length, step);
                there = likelihood.Evaluate(target);
            }
            (x, here) = (target, there);
        }
        return End(x, here, false);
    }

    private double Norm(double[] x) => x.Skip(firstSlope).Sum(Math.Abs);

    // The maximum over z of g'(z - x) - (z - x)'H(z - x) / 2 - penalty |z|. The residual is the smooth part's gradient at z.
    private double[] SolveQuadratic(double[] x, double[] gradient, SymmetricMatrix information, double penalty)
    {
        double[] z = [.. x], residual = [.. gradient];
        var columns = new double[]?[x.Length];
        void Move(int k, double to)
        {
            if (columns[k] is not { } column)
            {
                column = columns[k] = new double[z.Length];
                for (var i = 0; i < column.Length; i++)
                {
                    column[i] = information[i, k];
                }
            }
            Lanes.AddScaled(residual, z[k] - to, column);
            z[k] = to;
        }

        for (var sweep = 1; sweep <= 1000; sweep++)
        {
            var progress = 0.0;
            for (var k = 0; k < z.Length; k++)
            {
                var (curvature, bound) = (information[k, k], k < firstSlope ? 0 : penalty);
                var pull = residual[k] + (curvature * z[k]);
                // The margin keeps rounding from letting in a copy of a column that is already there.
                var to = Math.Abs(pull) > bound * (1 + 1e-10) ? (pull - Math.CopySign(bound, pull)) / curvature : 0;
                if (curvature > 0 && to != z[k])
                {
                    progress = Math.Max(progress, curvature * (to - z[k]) * (to - z[k]));
                    Move(k, to);
                }
            }
            if (progress <= 1e-20 * likelihood.Observations)
            {
                break;
            }
            if (sweep % 2 == 0)
            {
                Leap(z, residual, information, penalty, Move);
            }
        }
        return z;
    }

    // Coordinate descent crawls along correlated columns. While no sign changes the problem is a plain quadratic in the
    // parameters that are not zero, so go straight towards its maximum, as far as the first slope that reaches zero.
    private void Leap(double[] z, double[] residual, SymmetricMatrix information, double penalty, Action<int, double> move)
    {
        int[] active = [.. Enumerable.Range(0, z.Length).Where(k => k < firstSlope || z[k] != 0)];
        var block = new SymmetricMatrix(active.Length);
        for (var i = 0; i < active.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                block[i, j] = information[active[i], active[j]];
            }
        }
        if (CholeskyFactor.Of(block, 1e-10 * block.LargestDiagonal()) is not { } factor)
        {
            return;
        }
        var step = factor.Solve(Array.ConvertAll(active, k => residual[k] - (k < firstSlope ? 0 : Math.CopySign(penalty, z[k]))));
        double[] reach = [.. active.Select((k, i) => k >= firstSlope && z[k] * step[i] < 0 ? -z[k] / step[i] : double.PositiveInfinity)];
        var length = Math.Min(1, reach.Min());
        for (var i = 0; i < active.Length; i++)
        {
            move(active[i], reach[i] <= length ? 0 : z[active[i]] + (length * step[i]));
        }
    }
}
