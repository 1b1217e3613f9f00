using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>Where the search for a mixed model begins: the fit without random effects, then a few steps of the EM algorithm.</summary>
internal static class MixedStart
{
    private const double FirstSd = 0.8, SmallestSd = 0.1;
    private const int MostRounds = 4;

    public static QuasiNewton Create(MixedProblem problem, Maximum fixedFit, MarginalLikelihood likelihood, GradientFunction function)
    {
        var design = problem.Fixed.Design;
        var information = new SymmetricMatrix(problem.ParameterCount);
        for (var i = 0; i < design.Size; i++)
        {
            fixedFit.Evaluation.Information.Row(i, 0, i + 1).CopyTo(information.Row(i, 0, i + 1));
        }
        var search = new QuasiNewton(function, OnFixedPart.Ordering(problem.Fixed), information) { Jumps = problem.HasJumps ? 1 : 0 };

        // An offset sets the units of the predictor, and the scale then says how large an effect of ordinary size is.
        var unit = Math.Exp((design.HasScaleIntercept ? fixedFit.Point[design.FirstScale] : 0)
            + (design.ScaleOffset is null ? 0 : Lanes.Dot(design.ScaleOffset, design.Weights) / design.Observations));
        for (var sd = FirstSd; !search.MoveTo(Point(problem, fixedFit.Point, sd * unit)); sd /= 4)
        {
            if (sd < 1e-6)
            {
                throw new InputException(
                    "The random effects have no mode at the starting values. Simplify the model, or try another link.");
            }
        }

        // EM's step is nearly exact where groups are large, which is where evaluations are dear and Newton's step overshoots.
        for (var (round, change) = (0, 1.0); round < MostRounds && change > 0.1; round++)
        {
            SetCovarianceCurvature(problem, search);
            var (step, _) = search.Propose();
            change = 0;
            for (var t = 0; t < problem.Terms.Length; t++)
            {
                change = Math.Max(change, SetExpectationStep(problem, t, likelihood, search.Point, SmallestSd * unit, step));
            }
            if (!search.Search(step))
            {
                search.MoveTo(search.Point);
                break;
            }
        }
        SetCovarianceCurvature(problem, search);
        return search;
    }

    private static double[] Point(MixedProblem problem, double[] fixedPoint, double sd)
    {
        double[] point = [.. fixedPoint, .. new double[problem.ParameterCount - fixedPoint.Length]];
        foreach (var term in problem.Terms)
        {
            for (var a = 0; a < term.Size; a++)
            {
                point[term.Index(a, a)] = a == 0 ? sd : sd / 2;
            }
        }
        return point;
    }

    /// <summary>The information that there would be if the effects were observed.</summary>
    private static void SetCovarianceCurvature(MixedProblem problem, QuasiNewton search)
    {
        foreach (var term in problem.Terms)
        {
            for (var a = 0; a < term.Size; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    search.Information[term.Index(a, b), term.Index(a, b)] =
                        (a == b ? 2.0 : 1.0) * term.Coding.Levels / Math.Max(1e-4, Math.Pow(search.Point[term.Index(a, a)], 2));
                }
            }
        }
    }

    /// <summary>The step from Lambda to Lambda C, where C C' is the mean of E[v v']. Returns the largest relative change.</summary>
    private static double SetExpectationStep(MixedProblem problem, int t, MarginalLikelihood likelihood, double[] point, double least,
        double[] step)
    {
        var (term, mode) = (problem.Terms[t], likelihood.Joint.Mode);
        var moments = new MatrixView(term.Size, term.Size);
        foreach (var at in problem.Layout.LevelPosition[t])
        {
            for (var a = 0; a < term.Size; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    moments[a, b] += ((mode[at + a] * mode[at + b]) + likelihood.Inverse.Entry(at + a, at + b)) / term.Coding.Levels;
                }
            }
        }
        if (double.IsNaN(BlockedCholesky.Factor(moments)))
        {
            return 0;
        }
        var change = 0.0;
        for (var a = 0; a < term.Size; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                var entry = 0.0;
                for (var k = b; k <= a; k++)
                {
                    entry += point[term.Index(a, k)] * moments[k, b];
                }
                step[term.Index(a, b)] = (a == b ? Math.Max(entry, least) : entry) - point[term.Index(a, b)];
            }
            change = Math.Max(change, Math.Abs(step[term.Index(a, a)] / point[term.Index(a, a)]));
        }
        return change;
    }
}
