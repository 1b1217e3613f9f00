using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Turns the end of a search into estimates, standard errors, a status and notices.</summary>
internal static class FitAssessment
{
    public static FitOutcome Assess(Problem problem, Likelihood likelihood, IReadOnlyList<Maximum> maxima)
    {
        var (best, structure) = (maxima[0], problem.Structure);
        var notices = problem.Notices.ToList();

        // A strict maximum proves that the data overlap, so only an unsettled search needs the exact test.
        var separation = best.Settled ? null : Separation.Find(problem, likelihood, best);
        var information = structure.Specification.Information == Information.Expected
            ? likelihood.ExpectedInformation(best.Point)!
            : best.Evaluation.Information;
        var covariance = new Covariance(information, best.Active);
        var (coefficients, between) = Coefficients(structure.Names, problem.Map.Forms, best.Point, covariance);
        for (var index = 0; separation is not null && index < coefficients.Length; index++)
        {
            // What grows without bound has lost its curvature, and its standard error only measures where the search stopped.
            var usual = Lanes.Largest(problem.Map.Forms[index]?.Factors) / Math.Sqrt(problem.Design.Observations);
            if (!(coefficients[index].StandardError < 1e4 * usual))
            {
                coefficients[index] = coefficients[index] with { StandardError = double.NaN };
            }
        }

        var status = best.Settled ? FitStatus.Converged
            : separation is { Evidence: not SeparationEvidence.DataOnly } ? FitStatus.Separated
            : FitStatus.NotConverged;
        if (separation is not null)
        {
            notices.Add(separation.Notice(
                c => structure.Location.Columns[c].Name, "Merge levels, drop the term, or use a prior ('cutpoint bayes')."));
        }
        if (status == FitStatus.NotConverged)
        {
            notices.Add(NotConverged(
                best, coefficients.Where(c => !double.IsNaN(c.Estimate) && double.IsNaN(c.StandardError)).Select(c => c.Name)));
        }
        if (best.Active.Count > 0)
        {
            notices.Add(OrderingConstraint(best));
        }
        notices.AddRange(Multimodal(maxima));
        var convergence = new Convergence(status, best.Iterations, Lanes.Largest(best.Evaluation.Gradient), covariance.ConditionNumber);
        var parameters = problem.Design.Size + structure.Specification.Link.EstimatedParameters;
        return new FitOutcome(coefficients, best.Value, problem.Design.Observations, parameters, convergence, notices, between)
        {
            Root = index => problem.Map.Forms[index] is { } form ? covariance.Root(form) : null,
        };
    }

    /// <summary>Coefficients that are linear forms of the parameters, with their covariance. A null form is aliased.</summary>
    public static (Coefficient[] Coefficients, Func<int, int, double> Covariance) Coefficients(
        IReadOnlyList<string> names, IReadOnlyList<LinearForm?> forms, double[] parameters, Covariance covariance)
    {
        Coefficient[] coefficients = [.. forms.Select((form, index) => form is { } known
            ? new Coefficient(names[index], known.At(parameters), covariance.StandardError(known))
            : new Coefficient(names[index], double.NaN, double.NaN))];
        var roots = new Lazy<double[]?[]>(() => [.. forms.Select(form => form is { } known ? covariance.Root(known) : null)]);
        return (coefficients, (i, j) => roots.Value[i] is { } a && roots.Value[j] is { } b ? Lanes.Dot(a, b) : double.NaN);
    }

    /// <summary>The notice for a maximum that the ordering of the curves holds back.</summary>
    public static Notice OrderingConstraint(Maximum best) => new(NoticeCodes.OrderingConstraint,
        "The non-parallel cumulative curves would cross within the data and give negative probabilities, so this is the maximum among "
        + $"curves that at most touch ({Text.Count(best.Active.Count, "constraint")} active). "
        + "Standard errors hold the curves together there, and tests are approximate. "
        + "The adjacent and sequential ratios need no such constraint.");

    /// <summary>The notice, if a search found more than one maximum.</summary>
    public static IEnumerable<Notice> Multimodal(IReadOnlyList<Maximum> maxima) => maxima.Count < 2 ? [] : [new Notice(
        NoticeCodes.Multimodal,
        $"The likelihood has several maxima. This is the highest found, at {Text.Number(maxima[0].Value, "F4")}; the next is at "
        + $"{Text.Number(maxima[1].Value, "F4")}. A higher one may exist (--starts searches harder), "
        + "and the standard errors describe this one only.")];

    /// <summary>The notice for a search that did not settle, naming the coefficients that the data leave free.</summary>
    public static Notice NotConverged(Maximum end, IEnumerable<string> undetermined) => new(NoticeCodes.NotConverged, end.Converged
        ? "The likelihood is flat, or still rising ever more slowly, in some direction"
            + $"{(Text.List(undetermined) is { Length: > 0 } names ? $" that involves {names}" : "")}. "
            + "These estimates are not a unique maximum. Simplify the scale or non-parallel terms, or merge sparse levels."
        : $"The search stopped after {Text.Count(end.Iterations, "step")} without reaching a maximum. Do not trust these estimates. "
            + "Simplify the model, or try another link.");
}
