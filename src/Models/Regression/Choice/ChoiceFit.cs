using System.Text.Json;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>A discrete choice model, fitted by <see cref="ChoiceModel"/>. Its observations are the cases.</summary>
public sealed class ChoiceFit : FittedModel
{
    internal ChoiceFit(ChoiceProblem problem, Table data, Link link, Maximum logit, IReadOnlyList<Maximum> maxima,
        LinkEstimate? estimate = null)
        : base(problem.Structure.Specification with { Link = link }, Assess(problem, link, logit, maxima).With(estimate))
    {
        (Problem, Data, Structure, Maxima) = (problem, data, problem.Structure.WithLink(link), maxima);
        (Likelihood, LogitLogLikelihood) = (new ChoiceLikelihood(problem, link, Structure.Nests), logit.Value);
    }

    /// <summary>The alternatives, in sorted order.</summary>
    public IReadOnlyList<string> Alternatives => Array.AsReadOnly(Structure.Alternatives);

    /// <summary>
    /// The log-likelihood of the multinomial logit with the same utilities, against which nests or another link can be judged.
    /// </summary>
    public double LogitLogLikelihood { get; }

    internal ChoiceProblem Problem { get; }

    /// <summary>The user's whole table.</summary>
    internal Table Data { get; }

    internal ChoiceStructure Structure { get; }

    internal ChoiceLikelihood Likelihood { get; }

    internal override FitSource Source => ChoiceSource.Of(this);

    /// <summary>The end of the search that is reported, followed by any other maxima.</summary>
    internal IReadOnlyList<Maximum> Maxima { get; }

    /// <summary>The log-likelihood of the same data with some coefficients, by name, moved from their estimates.</summary>
    public double LogLikelihoodAt(IReadOnlyDictionary<string, double> coefficients) =>
        Likelihood.Value(Problem.ToParameters(Coefficients.Select(coefficient => coefficient.Estimate), coefficients));

    /// <inheritdoc/>
    public override Predictor ToPredictor() =>
        new ChoicePredictor(Structure, Estimates.Of(this, Coefficients.Count), RegressionPredictor.LastingNotices(this));

    /// <inheritdoc/>
    public override string Summary() => ChoiceSummary.Write(this);

    internal override void WriteJson(Utf8JsonWriter json)
    {
        base.WriteJson(json);
        ChoicePredictor.WriteLayout(json, Structure);
        json.WriteString("reference", Specification.Reference);
        json.Number("logitLogLikelihood", LogitLogLikelihood);
    }

    private static FitOutcome Assess(ChoiceProblem problem, Link link, Maximum logit, IReadOnlyList<Maximum> maxima)
    {
        var (best, structure) = (maxima[0], problem.Structure);
        var likelihood = new ChoiceLikelihood(problem, link, structure.Nests);
        var information = structure.Specification.Information == Information.Expected
            ? likelihood.ExpectedInformation(best.Point)
            : best.Evaluation.Information;
        var covariance = new Covariance(information, []);
        var (coefficients, between) = FitAssessment.Coefficients(structure.Names, problem.Forms, best.Point, covariance);

        // Nests do not change which utilities can be driven apart.
        var separation = best.Settled && logit.Settled ? null : ChoiceSeparation.Find(
            problem, link, new ChoiceLikelihood(problem, link, null), structure.Nests is null ? best : logit);
        foreach (var index in separation?.Columns ?? [])
        {
            coefficients[index] = coefficients[index] with { StandardError = double.NaN };
        }
        var status = separation is not null ? FitStatus.Separated : best.Settled ? FitStatus.Converged : FitStatus.NotConverged;
        List<Notice> notices = [.. problem.Notices, .. status switch
        {
            FitStatus.Separated => [separation!.Notice(c => structure.Names[c], "Drop the term, or merge alternatives or levels.")],
            FitStatus.NotConverged => [Unsettled(best, coefficients, structure)],
            _ => Dissimilarities(coefficients[structure.Slopes.Count..]),
        }, .. FitAssessment.Multimodal(maxima)];
        var convergence = new Convergence(status, best.Iterations, Lanes.Largest(best.Evaluation.Gradient), covariance.ConditionNumber);
        return new FitOutcome(coefficients, best.Value, problem.Observations, best.Point.Length + link.EstimatedParameters, convergence,
            notices, between)
        {
            Root = index => problem.Forms[index] is { } form ? covariance.Root(form) : null,
        };
    }

    private static Notice Unsettled(Maximum end, Coefficient[] coefficients, ChoiceStructure structure) => structure.Nests is null
        ? FitAssessment.NotConverged(end,
            coefficients.Where(c => !double.IsNaN(c.Estimate) && double.IsNaN(c.StandardError)).Select(c => c.Name))
        : new Notice(NoticeCodes.NotConverged, "The nested logit has no unique maximum: a lambda runs to zero or infinity, or the data "
            + "cannot tell it from the slopes. Do not trust these estimates. Add a term that varies within the nests, or group the "
            + "alternatives otherwise.");

    private static Notice[] Dissimilarities(Coefficient[] lambdas) =>
        Text.List(lambdas.Where(lambda => lambda.Estimate is <= 0 or > 1).Select(lambda => lambda.Name)) is { Length: > 0 } names
            ? [new Notice(NoticeCodes.Dissimilarity, $"{names} lies outside (0, 1], so the model does not describe people who maximise "
                + "utility at all values of the covariates. That often means that the alternatives are grouped wrongly.")]
            : [];
}
