namespace Cutpoint;

/// <summary>A fit's coefficients on a scale that all links share.</summary>
/// <param name="Probability">The p at whose quantile the link was matched to the logit.</param>
/// <param name="Location">m0, which is added to the thresholds.</param>
/// <param name="Scale">s0, which multiplies thresholds and slopes.</param>
/// <param name="Coefficients">The normalised coefficients. Scale terms are as they were.</param>
public sealed record NormalisedCoefficients(double Probability, double Location, double Scale, CoefficientList Coefficients);

/// <summary>Makes the coefficients of different links comparable (León Velasco 2022, 3.2.2.1, after Bouscasse and others 2019).</summary>
public static class Normalisation
{
    /// <summary>
    /// The coefficients for G(eta) = F((eta - m0) / s0), which agrees with the logistic distribution at its median and at its
    /// p-quantile: s0 = logit(p) / (F⁻¹(p) - F⁻¹(1/2)) and m0 = -s0 F⁻¹(1/2). Thresholds become m0 + s0 theta, and slopes s0 beta.
    /// </summary>
    /// <remarks>The thesis prints m0 without the minus sign, which would not give G(0) = 1/2 for an asymmetric link.</remarks>
    /// <exception cref="InputException">p is not between 1/2 and 1, or an asymmetric link has scale terms or no intercepts.</exception>
    public static NormalisedCoefficients Normalise(this FittedModel fit, double probability = 0.95)
    {
        var (link, source) = (fit.Specification.Link, fit.Source);
        if (probability is not (> 0.5 and < 1) || !double.IsFinite(link.Quantile(probability)))
        {
            throw new InputException(
                $"Cannot normalise at the quantile {Text.Number(probability)}. Give one between 0.5 and 1, such as 0.95.");
        }
        var median = link is SymmetricLink ? 0 : link.Quantile(0.5);
        if (median != 0 && (source.Problem?.Structure.HasScale == true || source.Roles.All(role => role.Kind != CoefficientKind.Intercept)))
        {
            throw new InputException(
                $"With scale terms or without intercepts, no coefficients can move the {Text.Printable(link.Name)} link's "
                + "median to zero. Leave out --normalise, or use a symmetric link.");
        }
        var scale = Link.Logit.Quantile(probability) / (link.Quantile(probability) - median);
        var location = 0 - (scale * median);
        return new NormalisedCoefficients(probability, location, scale, new CoefficientList(fit.Coefficients.Zip(source.Roles, (c, role) =>
            role.Kind is CoefficientKind.Intercept or CoefficientKind.Slope
                ? new Coefficient(c.Name, (scale * c.Estimate) + (role.Kind == CoefficientKind.Intercept ? location : 0),
                    scale * c.StandardError)
                : c)));
    }
}
