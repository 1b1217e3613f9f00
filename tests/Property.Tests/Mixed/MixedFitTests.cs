using Cutpoint.Mixed;
using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Tests;

/// <summary>Whole mixed fits, against their definitions written out the slow way, and against their own symmetries.</summary>
public class MixedFitTests
{
    private static readonly Table Data = GroupedSample.Draw(600, 30, 12);

    [Theory]
    [InlineData("y ~ x + (1 + x | a) + (1 | b) + (1 | c); scale=z")]
    [InlineData("y ~ x + (1 | b) + (1 + x | a); sign=plus; ratio=sequential; link=probit")]
    public void TheValueModesAndVariancesAreLaplacesInTheUsersUnits(string model)
    {
        var fit = MixedModel.Fit(Data, GroupedSample.Specify(model));
        Assert.True(fit.Converged);
        var (z, covariance, modes) = Effects(fit);
        double[] At(double move) => LogProbabilities(fit, Data, (z * modes + move).ToArray());
        const double H = 1e-3;
        Vector<double> centre = Vector<double>.Build.Dense(At(0)), up = Vector<double>.Build.Dense(At(H)),
            down = Vector<double>.Build.Dense(At(-H));
        var precision = covariance.Inverse();
        var hessian = precision
            + z.TransposeThisAndMultiply(Matrix<double>.Build.DiagonalOfDiagonalVector(((2 * centre) - up - down) / (H * H)) * z);

        Assert.InRange((z.TransposeThisAndMultiply((up - down) / (2 * H)) - (precision * modes)).AbsoluteMaximum(), 0, 1e-4);
        var logDeterminant = hessian.Cholesky().DeterminantLn + covariance.Cholesky().DeterminantLn;
        Assert.Equal(centre.Sum() - (0.5 * modes * (precision * modes)) - (0.5 * logDeterminant), fit.LogLikelihood, 1e-4);
        var variances = fit.RandomTerms.SelectMany(term => term.Modes).Select(mode => mode.Variance);
        Assert.Equal(hessian.Inverse().Diagonal(), variances, (a, b) => Math.Abs((a / b) - 1) < 1e-5);
    }

    [Fact]
    public void QuadratureIsTheIntegralEvenForClustersOfThousands()
    {
        var data = GroupedSample.Draw(9000, 3, 5);
        var fit = MixedModel.Fit(data, GroupedSample.Specify("y ~ z + (1 | a); quadrature=15"));
        var (sd, modes, groups) = (fit.RandomEffects[0].StandardDeviation, fit.RandomTerms[0].Modes.ToArray(), data.Numbers("a"));

        // The trapezoid rule over eight conditional standard deviations on each side.
        const double Step = 0.5;
        var logs = Enumerable.Range(-16, 33).Select(node =>
        {
            var u = Array.ConvertAll(modes, mode => mode.Mode + (node * Step * Math.Sqrt(mode.Variance)));
            var rows = LogProbabilities(fit, data, [.. groups.Select(group => u[(int)group])]).Zip(groups).ToLookup(row =>
                (int)row.Second, row => row.First);
            return u.Select((effect, group) => rows[group].Sum() + Link.Probit.LogDensity(effect / sd) - Math.Log(sd)).ToArray();
        }).ToArray();
        var expected = modes.Select((mode, group) =>
            logs[16][group] + Math.Log(Step * Math.Sqrt(mode.Variance) * logs.Sum(node => Math.Exp(node[group] - logs[16][group])))).Sum();
        Assert.True(fit.Converged);
        Assert.Equal(expected, fit.LogLikelihood, 1e-7);
    }

    [Fact]
    public void RelabellingGroupsAndReorderingTermsOrRowsChangeNothing()
    {
        var fit = MixedModel.Fit(Data, "y ~ x + (1 + x | a) + (1 | b) + (1 | c)");
        var relabelled = Data.With(Column.Of("a", Data.Numbers("a").Select(level => $"group {(level * 7) % 31}")))
            .With(Column.Of("b", Data.Numbers("b").Select(level => -level))).Rows(Enumerable.Range(0, Data.RowCount).Reverse());
        AssertSame(fit, MixedModel.Fit(relabelled, "y ~ (1 | c) + (1 | b) + (1 + x | a) + x"));
    }

    [Fact]
    public void WeightsAreRepeatedRowsAndNestingIsAnInteraction()
    {
        int[] counts = [.. Enumerable.Range(0, Data.RowCount).Select(row => row % 3)];
        var repeated = Data.Rows(counts.SelectMany((count, row) => Enumerable.Repeat(row, count)));
        AssertSame(
            MixedModel.Fit(Data.With(Column.Of("w", counts)), GroupedSample.Specify("y ~ x + (1 | a/c); weights=w")),
            MixedModel.Fit(repeated, "y ~ x + (1 | a) + (1 | a:c)"));
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e9, 1e12)]
    public void TheUnitsOfARandomSlopeChangeOnlyItsOwn(double unit, double origin)
    {
        var fit = MixedModel.Fit(Data, "y ~ x + (1 + x | a)");
        var moved = MixedModel.Fit(Data.With(Column.Of("x", Data.Numbers("x").Select(x => origin + (unit * x)))), "y ~ x + (1 + x | a)");
        Assert.Equal(fit.LogLikelihood, moved.LogLikelihood, 1e-7);
        Assert.Equal(fit.RandomEffects[1].StandardDeviation, unit * moved.RandomEffects[1].StandardDeviation, 1e-5);
    }

    private static void AssertSame(MixedFit expected, MixedFit actual)
    {
        static IEnumerable<double> Numbers(MixedFit fit) =>
            [fit.LogLikelihood, .. fit.Coefficients.SelectMany(c => (double[])[c.Estimate, c.StandardError]),
            .. fit.RandomEffects.OrderBy(effect => effect.Group, StringComparer.Ordinal).Select(effect => effect.StandardDeviation)];
        Assert.True(expected.Converged && actual.Converged);
        Assert.Equal(Numbers(expected), Numbers(actual), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    /// <summary>Each row's log-probability by the route that predictions take, which shares no derivative with the fit.</summary>
    private static double[] LogProbabilities(MixedFit fit, Table data, double[] shift)
    {
        var probabilities =
            fit.Structure.Probabilities(fit.Structure.Predictors(data, [.. fit.Coefficients.Select(c => c.Estimate)], shift));
        return [.. data.Numbers("y").Select((y, row) => Math.Log(probabilities[(int)y - 1][row]))];
    }

    /// <summary>Z, the covariance of u and its modes, in full, from what the fit reports.</summary>
    private static (Matrix<double> Z, Matrix<double> Covariance, Vector<double> Modes) Effects(MixedFit fit)
    {
        var all = fit.RandomTerms.SelectMany(term =>
            term.Modes.Select((mode, k) => (Term: term, Mode: mode, Effect: k % term.Terms.Count))).ToArray();
        var z = Matrix<double>.Build.Dense(Data.RowCount, all.Length, (row, k) =>
            Data[all[k].Term.Group].Label(row) != all[k].Mode.Level ? 0 : all[k].Effect == 0 ? 1 : Data.Numbers(all[k].Mode.Term)[row]);
        var covariance = Matrix<double>.Build.Dense(all.Length, all.Length, (j, k) =>
            all[j].Term is var term && term == all[k].Term && all[j].Mode.Level == all[k].Mode.Level
                ? term.StandardDeviations[all[j].Effect] * term.StandardDeviations[all[k].Effect]
                    * term.Correlation(all[j].Effect, all[k].Effect)
                : 0);
        return (z, covariance, Vector<double>.Build.DenseOfEnumerable(all.Select(effect => effect.Mode.Mode)));
    }
}
