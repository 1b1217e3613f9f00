using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Fits discrete choice models to long data, which have a row for each case and each alternative that it could choose.</summary>
/// <remarks>
/// Alternative j has the utility V_j = alpha_j + x'delta_j + w_j'gamma, and p_j / (p_j + p_ref) = F(V_j - V_ref) (León Velasco 2022,
/// section 3.5). Under the logit this is McFadden's conditional logit, which <see cref="ModelSpecification.Nests"/> makes a nested logit.
/// </remarks>
/// <example><code>
/// var model = new ModelSpecification("choice ~ hinc[air] + gc + ttme") { Case = "indv", Alternative = "mode", Reference = "car" };
/// var fit = ChoiceModel.Fit(Table.Read("travel.csv"), model);
/// </code></example>
public static class ChoiceModel
{
    /// <summary>Fits a model. One with no trustworthy maximum is still returned: see <see cref="FittedModel.Converged"/>.</summary>
    /// <exception cref="InputException">The specification does not fit the data.</exception>
    public static ChoiceFit Fit(
        Table data, ModelSpecification specification, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var problem = new ChoiceProblem(data, specification);
        var (link, nests) = (specification.Link, problem.Structure.Nests);
        Newton Climber(Link under, NestTree? nested = null) => new(new ChoiceLikelihood(problem, under, nested), null, cancellation)
        {
            OnStep = (step, _) => progress?.Report(new WorkProgress("Newton steps", step)),
        };
        double[]? Given(double[] usual) => specification.Start is not { } start
            ? null
            : problem.ToParameters(problem.Forms.Select(form => form?.At(usual) ?? 0), start);

        var zero = new double[problem.SlopeCount];
        var logit = Climber(Link.Logit).Maximise(zero);
        if (!double.IsFinite(logit.Value))
        {
            throw new InputException("The offsets are so large that a chosen alternative has no probability. Check their units.");
        }
        if (nests is not null)
        {
            double[] Start(double lambda) =>
                [.. logit.Point.Select(slope => slope * (nests.IsScaled ? lambda : 1)), .. nests.Names.Select(_ => lambda)];
            var newton = Climber(link, nests);
            var first = newton.Maximise(Start(1));
            return new ChoiceFit(problem, data, link, logit, !logit.Settled ? [first] : MultiStart.Search(
                newton, first, [Start(0.5), Start(0.2), Start(2), .. Given(Start(1)) is { } own ? [own] : (double[][])[]], 0));
        }

        var family = Family(problem, logit, cancellation);
        if (link is UnknownLink)
        {
            var chosen = LinkSearch.Choose(link, family, progress);
            return new ChoiceFit(problem, data, chosen.Link, logit, chosen.Maxima, chosen.Estimate);
        }

        // Only the logit's likelihood is sure to be concave: with three alternatives or more, not even the probit's is.
        var given = Given(zero); // A misspelt name is an error even where no start is needed.
        if (link is LogitLink)
        {
            return new ChoiceFit(problem, data, link, logit, [logit]);
        }
        var end = given is not null && Climber(link).IsPossible(given)
            ? Climber(link).Maximise(given)
            : family.Follow(link, Link.Logit, logit);
        return new ChoiceFit(problem, data, link, logit, family.Search(link, end));
    }

    /// <summary>A problem's likelihoods under every link, given its maximum under the logit.</summary>
    internal static LinkFamily Family(ChoiceProblem problem, Maximum logit, CancellationToken cancellation) =>
        new(link => new ChoiceLikelihood(problem, link, null), logit, problem.SlopeCount, null, cancellation)
        {
            Starts = LinkFamily.StartsFor(problem.Structure.Specification, (double)problem.Design.Rows * problem.SlopeCount),
        };
}
