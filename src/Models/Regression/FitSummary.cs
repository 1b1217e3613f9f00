using System.Text;

namespace Cutpoint;

/// <summary>A fit as plain text for a terminal. The families that print differently share its parts.</summary>
internal static class FitSummary
{
    private const int MostThresholds = 30;

    /// <summary>The whole summary. <paramref name="details"/> stands before the coefficients, as random effects do.</summary>
    public static string Write(FittedModel fit, ModelStructure structure, string? details = null)
    {
        var (model, all) = (fit.Specification, fit.Coefficients);
        var text = new StringBuilder();
        text.Append($"{model.Ratio} model with the {Text.Printable(model.Link.Name)} link: {Text.Printable(model.Formula)}\n\n".AsSpan());
        text.Append(Equation(structure)).Append('\n').Append(Measures(fit)).Append(details);
        text.Append(Table("Slopes", all.Take(structure.Cuts..structure.FirstScale)));
        text.Append(Table("Scale", all.Skip(structure.FirstScale)));
        var title = (model.Ratio == Ratio.Reference ? "Intercepts" : "Thresholds")
            + (model.Thresholds == Thresholds.Flexible ? "" : $" ({ModelOption.NameOf(model.Thresholds)})");
        text.Append(structure.Cuts <= MostThresholds
            ? Table(title, all.Take(structure.Cuts))
            : $"\nThe {Text.Count(structure.Cuts, "threshold")} are too many to print; --json has them.\n");
        return text.Append(Evidence(fit)).Append(Notices(fit.Notices)).ToString();
    }

    /// <summary>The model's equation, its levels, and what a positive slope means.</summary>
    public static string Equation(ModelStructure structure)
    {
        var model = structure.Specification;
        var y = Text.Printable(structure.Formula.Response.Name);
        var reference = Text.Printable(structure.Label(structure.Cuts));
        var left = model.Ratio switch
        {
            Ratio.Cumulative => $"P({y} <= j)",
            Ratio.Sequential => $"P({y} = j | {y} >= j)",
            Ratio.Adjacent => $"P({y} = j | {y} is j or the next)",
            _ => $"P({y} = j | {y} is j or {reference})",
        };
        var sign = structure.SlopeSign > 0 ? " + " : " - ";
        var predictor = "theta_j" + (structure.Location.Columns.Count == 0 ? "" : sign + (structure.HasNonParallel ? "x'beta_j" : "x'beta"))
            + (structure.Formula.Right.RandomTerms.Count > 0 ? sign + "u" : "")
            + (structure.Location.Terms.Offsets.Count > 0 ? sign + "offset" : "");
        if (structure.HasScale)
        {
            predictor = $"({predictor}) / exp(z'zeta{(structure.Scale.Terms.Offsets.Count > 0 ? " + scale offset" : "")})";
        }
        var meaning = model.Ratio == Ratio.Reference
            ? $"makes j {(structure.SlopeSign > 0 ? "more" : "less")} likely relative to {reference}"
            : $"makes {(structure.SlopeSign > 0 ? "lower" : "higher")} levels of {y} more likely";
        var levels = structure.Levels.Length <= 12 ? structure.Levels : [.. structure.Levels[..3], "...", .. structure.Levels[^3..]];
        return $"  {left} = F({predictor})\n"
            + $"  Levels: {Text.Printable(string.Join(model.Ratio == Ratio.Reference ? ", " : " < ", levels))}\n"
            + $"  A positive slope {meaning}.\n";
    }

    /// <summary>The size of the data and model, the log-likelihood, AIC and BIC.</summary>
    public static string Measures(FittedModel fit) => Measures(fit.Observations, fit.ParameterCount, fit.LogLikelihood, fit.Aic, fit.Bic);

    public static string Measures(double observations, int parameters, double logLikelihood, double aic, double bic) => TextTable.Write(
        ["Observations", "Parameters", "Log-likelihood", "AIC", "BIC"],
        [[Text.Number(observations, "#,0.###"), Text.Number(parameters), Text.Number(logLikelihood, "F4"),
            Text.Number(aic, "F2"), Text.Number(bic, "F2")]],
        textColumns: 0);

    /// <summary>A titled table of coefficients after a blank line, or nothing if there are none.</summary>
    public static string Table(string title, IEnumerable<Coefficient> coefficients)
    {
        List<string[]> rows = [.. coefficients.Select(c =>
            (string[])[c.Name, TextTable.Estimate(c.Estimate), TextTable.Estimate(c.StandardError), TextTable.Fixed(c.Z, 2),
                TextTable.PValue(c.P)])];
        return rows.Count == 0 ? "" : "\n" + TextTable.Write([title, "Estimate", "Std. error", "z", "p"], rows);
    }

    /// <summary>How the search ended, after a blank line.</summary>
    public static string Evidence(FittedModel fit)
    {
        var (status, iterations, gradient, condition) = fit.Convergence;
        var errors = fit.Outcome.Sandwich?.Description ?? $"from the {ModelOption.NameOf(fit.Specification.Information)} information";
        return $"\n{(status == FitStatus.Converged ? "Converged in" : "No trustworthy maximum after")} {Text.Count(iterations, "step")} "
            + $"(largest gradient {Text.Number(gradient, "0e+0")}, condition number {Text.Number(condition, "0.0e+0")}).\n"
            + $"Standard errors are {errors}.\n{fit.LinkEstimate?.Describe()}";
    }

    /// <summary>Each notice as a paragraph.</summary>
    public static string Notices(IEnumerable<Notice> notices) =>
        string.Concat(notices.Select(notice => $"\n{TextTable.Wrap($"Notice ({notice.Code}): {Text.Printable(notice.Message)}")}\n"));
}
