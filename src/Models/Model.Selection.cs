namespace Cutpoint;

public static partial class Model
{
    /// <summary>Chooses among the formula's fixed terms by AIC or BIC, one at a time and respecting marginality.</summary>
    /// <param name="data">The table. Every model uses the rows that are complete for the largest.</param>
    /// <param name="largest">The model with every candidate term. Its offsets, scale and random terms always stay.</param>
    /// <param name="options">By default, AIC in both directions from the largest model.</param>
    /// <param name="progress">Hears of the models tried.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InputException">The first model does not fit the data.</exception>
    public static StepwiseResult SelectStepwise(
        Table data, ModelSpecification largest, StepwiseOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Stepwise.Select(new Submodels(data, largest, Refit), options ?? new StepwiseOptions(), progress, cancellation);

    /// <summary>Fits the same terms and rows under each ratio and link, and ranks the fits.</summary>
    /// <param name="data">The table.</param>
    /// <param name="specification">The model, whose own ratio and link are ignored.</param>
    /// <param name="ratios">By default all four. A choice model has only the reference ratio.</param>
    /// <param name="links">By default logit, probit, cloglog, loglog, cauchit and laplace.</param>
    /// <param name="criterion">What to rank by.</param>
    /// <param name="progress">Hears of the models fitted.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">None of the models can be fitted.</exception>
    public static Ranking Rank(
        Table data, ModelSpecification specification, IEnumerable<Ratio>? ratios = null, IEnumerable<Link>? links = null,
        Criterion criterion = Criterion.Aic, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        new(new Submodels(data, specification, Refit), ratios, links, criterion, progress, cancellation);

    /// <summary>
    /// Fits two nested models, given in either order, to the rows that both can use, and tests the smaller against the larger.
    /// </summary>
    /// <remarks>
    /// One specification's options may serve both: a non-parallel term, or quadrature, applies where the formula has a use for it.
    /// </remarks>
    /// <exception cref="InputException">A model does not fit the data, or neither is a special case of the other.</exception>
    public static NestedComparison Compare(
        Table data, ModelSpecification one, ModelSpecification other, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var (first, second) = (one.ParseFormula(data), other.ParseFormula(data));
        if (one.Weights != other.Weights || one.Case != other.Case || one.Alternative != other.Alternative)
        {
            throw new InputException(
                "The models have different weights or cases, so their likelihoods cannot be compared. Give both the same.");
        }
        var union = first with
        {
            Right = first.Right with
            {
                Terms = [.. first.Right.Terms.UnionBy(second.Right.Terms, term => term.Key)],
                Offsets = [.. first.Right.Offsets.Union(second.Right.Offsets)],
            },
        };
        var rows = Submodels.UsableRows(data, one, union, [.. second.Columns, .. one.ParseScale().Columns, .. other.ParseScale().Columns]);
        FittedModel FitOwn(ModelSpecification model, Formula own, Formula rival) => Fit(rows, model with
        {
            NonParallel = new Submodels(rows, model with { Formula = union.Source }, Refit).With(own.Right.Terms).NonParallel,
            Quadrature = own.Right.RandomTerms.Count == 0 && rival.Right.RandomTerms.Count > 0 ? 1 : model.Quadrature,
        }, progress, cancellation);
        return new NestedComparison(FitOwn(one, first, second), FitOwn(other, second, first));
    }

    private static FittedModel Refit(Table data, ModelSpecification specification, CancellationToken cancellation) =>
        Fit(data, specification, null, cancellation);
}
