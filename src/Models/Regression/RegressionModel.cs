using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Fits (r, F, Z) models without random effects by maximum likelihood.</summary>
/// <example><code>
/// var wine = Table.Read("wine.csv");
/// var fit = RegressionModel.Fit(wine, "rating ~ temp + contact");
/// Console.WriteLine(fit.Summary());
/// </code></example>
public static class RegressionModel
{
    /// <summary>Fits the proportional-odds model.</summary>
    /// <exception cref="InputException">The formula does not fit the data.</exception>
    [OverloadResolutionPriority(-1)] // So that new("y ~ x") { ... } means a specification.
    public static RegressionFit Fit(Table data, string formula) => Fit(data, new ModelSpecification(formula), null, default);

    /// <summary>Fits a model. One with no trustworthy maximum is still returned: see <see cref="FittedModel.Converged"/>.</summary>
    /// <exception cref="InputException">The specification does not fit the data.</exception>
    public static RegressionFit Fit(
        Table data, ModelSpecification specification, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var formula = specification.ParseFormula(data);
        if (formula.Right.RandomTerms is [var random, ..])
        {
            throw new InputException(
                $"{Text.Quote(random.Source)} is a random term, which this model cannot hold. Use Model.Fit, or remove it.");
        }
        if (specification.Quadrature != 1)
        {
            throw new InputException(
                "--quadrature applies to random effects, and the formula has none. Add a term such as (1 | g), or leave it out.");
        }
        return Fit(Problem.Prepare(data, specification, formula), data, progress, cancellation);
    }

    /// <summary>This family's <see cref="Fitter"/>.</summary>
    internal static RegressionFit Refit(Table data, ModelSpecification specification, CancellationToken cancellation) =>
        Fit(data, specification, null, cancellation);

    /// <summary>Fits a prepared problem, which came from <paramref name="data"/>.</summary>
    internal static RegressionFit Fit(
        Problem problem, Table data, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        if (problem.Structure.Specification.Link is UnknownLink request)
        {
            var underLogit = problem.WithLink(Link.Logit);
            var logit = Maxima(underLogit, underLogit.CreateLikelihood(), Link.Logit, progress, cancellation)[0];
            var (link, maxima, estimate) = LinkSearch.Choose(request, Family(problem, logit, cancellation), progress);
            return new RegressionFit(problem.WithLink(link), data, problem.CreateLikelihood(link), maxima, estimate);
        }
        var likelihood = problem.CreateLikelihood();
        return new RegressionFit(
            problem, data, likelihood, Maxima(problem, likelihood, problem.Structure.Specification.Link, progress, cancellation));
    }

    /// <summary>The best end point, followed by any other maxima.</summary>
    internal static List<Maximum> Maxima(
        Problem problem, Likelihood likelihood, Link link, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var ordering = problem.OrderingConstraint();
        var newton = new Newton(likelihood, ordering, cancellation)
        {
            OnStep = (step, _) => progress?.Report(new WorkProgress("Newton steps", step)),
        };
        var first = problem.Structure.Specification.Start is { } given
            ? newton.Maximise(StartingValues.Given(problem, given, likelihood, newton))
            : StartingValues.FromSample(problem, link) is { } rough && newton.Maximise(rough) is { Settled: true } refined
                ? refined
                : newton.Maximise(StartingValues.Null(problem, link));
        if (!double.IsFinite(first.Value))
        {
            throw new InputException(problem.Structure.Specification.Thresholds == Thresholds.Common
                ? "With common thresholds, a cumulative model gives the middle categories no probability. "
                    + "Use another ratio or --thresholds flexible."
                : "The offsets are so large that an observed category has no probability. Check their units, or add --scale 1.");
        }
        if (link.IsLogConcave)
        {
            return [first];
        }
        var logit = new Newton(problem.CreateLikelihood(Link.Logit), ordering, cancellation)
            .Maximise(StartingValues.Null(problem, Link.Logit));
        return Family(problem, logit, cancellation).Search(link, first);
    }

    /// <summary>A problem's likelihoods under every link, given its maximum under the logit.</summary>
    internal static LinkFamily Family(Problem problem, Maximum logit, CancellationToken cancellation) =>
        new(problem.CreateLikelihood, logit, problem.Design.FirstScale, problem.OrderingConstraint(), cancellation)
        {
            Starts = LinkFamily.StartsFor(problem.Structure.Specification, (double)problem.Design.Rows * problem.Design.Size),
        };
}
