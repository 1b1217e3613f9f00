using MathNet.Numerics;

namespace Cutpoint;

/// <summary>A choice model as plain text for a terminal.</summary>
internal static class ChoiceSummary
{
    public static string Write(ChoiceFit fit)
    {
        var (model, structure) = (fit.Specification, fit.Structure);
        var (intercepts, slopes) = (structure.Slopes.Count(slope => slope.Column < 0), structure.Slopes.Count);
        var (smallest, largest) = (fit.Problem.Design.Blocks[0].Size, fit.Problem.Design.Blocks[^1].Size);
        var title = structure.Nests is null ? $"Choice model with the {Text.Printable(model.Link.Name)} link" : "Nested logit model";
        var reference = Text.Printable(model.Reference!);
        return $"{title}: {Text.Printable(model.Formula)}\n\n"
            + (structure.Nests is { } nests ? NestedEquation(model,
                nests) : $"  P(j | j or {reference} is chosen) = F(V_j - V_{reference})\n")
            + $"  V_j = {Utility(structure)}\n"
            + $"  Alternatives: {Text.List(structure.Alternatives)}; the reference is {reference}."
            + (smallest == structure.Alternatives.Length ? "\n" : $" A case has from {Text.Number(smallest)} to {Text.Number(largest)} "
                + "of them.\n")
            + "  A positive slope makes an alternative more likely; name@j applies to alternative j alone.\n\n"
            + FitSummary.Measures(fit)
            + FitSummary.Table("Slopes", fit.Coefficients.Take(intercepts..slopes))
            + FitSummary.Table("Intercepts", fit.Coefficients.Take(intercepts))
            + Dissimilarities(fit, [.. fit.Coefficients.Skip(slopes)])
            + FitSummary.Evidence(fit) + FitSummary.Notices(fit.Notices);
    }

    private static string Utility(ChoiceStructure structure) => string.Join(" + ", [
        .. structure.Slopes.Select(slope => slope.Column < 0 ? "alpha_j" : slope.Alternative < 0 ? "w_j'gamma" : "x'delta_j").Distinct(),
        .. structure.Coding.Terms.Offsets.Take(1).Select(_ => "offset_j")]);

    private static string NestedEquation(ModelSpecification model, NestTree nests) =>
        $"  P(j | nest l) = exp({(nests.IsScaled ? "V_j / lambda_l" : "V_j")} - I_l), and P(nest l) is proportional to exp(lambda_l I_l)\n"
        + $"  Nests: {string.Join("; ", model.Nests!.Select(nest => $"{Text.Printable(nest.Name)}: {Text.List(nest.Alternatives)}"))}. "
        + "Any other alternative is alone.\n";

    // The hypothesis of interest is lambda = 1, where the nests vanish, not zero.
    private static string Dissimilarities(ChoiceFit fit, Coefficient[] lambdas)
    {
        if (lambdas.Length == 0)
        {
            return "";
        }
        var statistic = Math.Max(0, 2 * (fit.LogLikelihood - fit.LogitLogLikelihood));
        return "\n" + TextTable.Write(["Dissimilarities", "Estimate", "Std. error", "z against 1", "p"], lambdas.Select(lambda =>
            lambda with { Estimate = lambda.Estimate - 1 } is var test
                ? (string[])[lambda.Name, TextTable.Estimate(lambda.Estimate), TextTable.Estimate(lambda.StandardError),
                    TextTable.Fixed(test.Z, 2), TextTable.PValue(test.P)]
                : []))
            + (!fit.Converged ? "" : $"Against the multinomial logit: likelihood ratio {Text.Number(statistic, "F2")} on "
                + $"{Text.Count(lambdas.Length, "degree")} of freedom, p-value "
                + $"{TextTable.PValue(SpecialFunctions.GammaUpperRegularized(lambdas.Length / 2.0, statistic / 2))}.\n");
    }
}
