namespace Cutpoint.Mixed;

/// <summary>Fits (r, F, Z) models with crossed or nested normal random effects by maximum likelihood.</summary>
/// <remarks>
/// The effects u join the slopes: eta_j = (theta_j ∓ (x'beta_j + z'u + offset)) / exp(scale). They are integrated out by the
/// Laplace approximation or, for one term, by adaptive Gauss-Hermite quadrature.
/// </remarks>
/// <example><code>
/// var fit = MixedModel.Fit(Table.Read("wine.csv"), "rating ~ temp + contact + (1 | judge)");
/// Console.WriteLine(fit.RandomEffects[0].StandardDeviation);
/// </code></example>
public static class MixedModel
{
    /// <summary>Fits the cumulative logit model by the Laplace approximation.</summary>
    /// <exception cref="InputException">The formula does not fit the data.</exception>
    public static MixedFit Fit(Table data, string formula) => Fit(data, new ModelSpecification(formula), null, default);

    /// <summary>Fits a model. One with no trustworthy maximum is still returned: see <see cref="FittedModel.Converged"/>.</summary>
    /// <exception cref="InputException">The specification does not fit the data, or the fit would not fit in memory.</exception>
    public static MixedFit Fit(
        Table data, ModelSpecification specification, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var formula = specification.ParseFormula(data);
        if (formula.Right.RandomTerms.Count == 0)
        {
            throw new InputException("The formula has no random term. Add one such as (1 | g), or use Model.Fit.");
        }
        progress?.Report(new WorkProgress("Arranging rows", 0, data.RowCount));
        var problem = new MixedProblem(data, specification, formula);
        if (problem.Bytes > 1e9)
        {
            // Arranging the rows leaves gigabytes of scratch, which would otherwise lie beside the fit's own arrays.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        var fixedLikelihood = problem.Fixed.CreateLikelihood();
        var fixedMaxima = RegressionModel.Maxima(problem.Fixed, fixedLikelihood, specification.Link, progress, cancellation);
        var separation = fixedMaxima[0].Settled
            ? null
            : FitAssessment.Assess(problem.Fixed, fixedLikelihood, fixedMaxima).Notices
                .FirstOrDefault(n => n.Code == NoticeCodes.Separation);
        var search = new MixedSearch(problem, progress, cancellation);
        var maximum = search.Maximise(fixedMaxima[0]);
        return new MixedFit(problem, maximum, MixedAssessment.Assess(problem, maximum, separation, search.Modes));
    }
}
