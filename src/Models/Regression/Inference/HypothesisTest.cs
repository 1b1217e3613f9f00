using Cutpoint.Numerics;
using MathNet.Numerics;

namespace Cutpoint;

/// <summary>How a restriction is tested.</summary>
public enum TestMethod
{
    /// <summary>Twice the gain in log-likelihood.</summary>
    LikelihoodRatio,

    /// <summary>The squared distance of the larger model's estimates from the restriction, in standard errors.</summary>
    Wald,

    /// <summary>The squared gradient of the larger model's log-likelihood at the smaller fit, in its standard errors.</summary>
    Score,
}

/// <summary>A test whose statistic is chi-squared under the restriction.</summary>
/// <param name="Name">What is tested.</param>
/// <param name="Method">How.</param>
/// <param name="Statistic">NaN when there is no test; <paramref name="Note"/> then says why.</param>
/// <param name="DegreesOfFreedom">The number of restrictions.</param>
/// <param name="Note">Why there is no test, or a caution.</param>
public sealed record HypothesisTest(string Name, TestMethod Method, double Statistic, int DegreesOfFreedom, string? Note = null)
{
    /// <summary>The chance of a larger statistic under the restriction.</summary>
    public double P => !(Statistic >= 0) || DegreesOfFreedom < 1 ? double.NaN
        : Statistic > 1e12 ? 0 : SpecialFunctions.GammaUpperRegularized(DegreesOfFreedom / 2.0, Statistic / 2);

    internal const string NothingToTest = "nothing to test: its columns are constant or combinations of others";

    internal static HypothesisTest Unavailable(string name, TestMethod method, string reason) => new(name, method, double.NaN, 0, reason);

    /// <summary>The likelihood-ratio test between fits that are known to be nested.</summary>
    internal static HypothesisTest Between(string name, FittedModel smaller, FittedModel larger)
    {
        var (gain, restrictions) = (2 * (larger.LogLikelihood - smaller.LogLikelihood), larger.ParameterCount - smaller.ParameterCount);
        bool Either(string code) => smaller.Notices.Concat(larger.Notices).Any(notice => notice.Code == code);
        var obstacle = restrictions < 1 ? NothingToTest
            : larger.Convergence.Status == FitStatus.NotConverged ? "the larger model did not converge"
            : smaller.Convergence.Status == FitStatus.NotConverged ? "the smaller model did not converge"
            : gain < -1e-4 ? "the larger model's fit is the lower, so it is not at its highest maximum"
            : null;
        var caution = Either(NoticeCodes.Separation) ? "separation: the test uses the likelihood's limit, and p is approximate"
            : Either(NoticeCodes.OrderingConstraint) ? "the cumulative curves touch within the data, so p is approximate"
            : Either(NoticeCodes.Multimodal) ? "the likelihood has several maxima; the test uses the highest found"
            : null;
        return obstacle is null
            ? new HypothesisTest(name, TestMethod.LikelihoodRatio, Math.Max(gain, 0), restrictions, caution)
            : Unavailable(name, TestMethod.LikelihoodRatio, obstacle);
    }

    /// <summary>
    /// The Wald test that some linear forms of a fit's coefficients are zero, less the statistic of the first <paramref name="given"/>.
    /// </summary>
    internal static HypothesisTest Wald(string name, FittedModel fit, IReadOnlyList<LinearForm> forms, int given = 0)
    {
        int[] indices = [.. forms.SelectMany(form => form.Indices).Distinct()];
        var roots = indices.Zip(Estimates.RootOf(fit, indices)).ToDictionary(pair => pair.First, pair => pair.Second);
        if (fit.Convergence.Status == FitStatus.NotConverged || roots.ContainsValue(null))
        {
            return Unavailable(name, TestMethod.Wald, fit.Convergence.Status == FitStatus.NotConverged
                ? "the fit did not converge"
                : "a coefficient has no standard error; a likelihood-ratio test needs none");
        }

        // Gram-Schmidt on the forms' roots turns their estimates into independent standard normal variables.
        List<double[]> basis = [];
        List<double> normals = [];
        var (statistic, restrictions, negligible) = (0.0, 0, fit.Outcome.Sandwich is null ? 1e-10 : 1e-6);
        foreach (var (k, (coefficients, factors)) in forms.Index())
        {
            var size = coefficients.Max(c => fit.Coefficients[c].StandardError) is var largest and > 0 ? largest : 1;
            var (root, value) = (new double[roots[coefficients[0]]!.Length], 0.0);
            foreach (var (c, factor) in coefficients.Zip(factors))
            {
                Lanes.AddScaled(root, factor / size, roots[c]);
                value += factor / size * fit.Coefficients[c].Estimate;
            }
            value -= Lanes.Dot(ConeProjection.Orthogonalise(root, basis), [.. normals]);
            if (Estimates.Norm(root) is var spread && spread > negligible)
            {
                Lanes.ShiftAndScale(root, 0, 1 / spread);
                basis.Add(root);
                normals.Add(value / spread);
                (statistic, restrictions) = k < given ? (0, 0) : (statistic + (normals[^1] * normals[^1]), restrictions + 1);
            }
            else if (Math.Abs(value) > 1e-4)
            {
                return Unavailable(
                    name, TestMethod.Wald, "the covariance is singular, as it is with too few clusters or where curves touch");
            }
        }
        return restrictions == 0
            ? Unavailable(name, TestMethod.Wald, NothingToTest)
            : new HypothesisTest(name, TestMethod.Wald, statistic, restrictions);
    }

    internal HypothesisTest Noting(string? note) => note is null ? this : this with { Note = Note is null ? note : $"{Note}; {note}" };
}
