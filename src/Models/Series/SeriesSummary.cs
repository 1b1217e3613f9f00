using System.Text;

namespace Cutpoint.Series;

/// <summary>A fitted series as plain text for a terminal.</summary>
internal static class SeriesSummary
{
    private const int TimesShown = 7;

    public static string Write(SeriesFit fit)
    {
        var (model, dispersions) = (fit.Specification, fit.Problem.Parts[1].Names.Length + (fit.Problem.Parts[1].Intercept ? 1 : 0));
        var text = new StringBuilder($"Series with {Kind(model)} probabilities: {Text.Printable(model.Formula)}\n\n");
        text.Append(Equations(fit)).Append(Search(fit)).Append('\n').Append(TextTable.Write(
            ["Observations", "Patients", "Parameters", "Log-likelihood-like", "AIC", "BIC"],
            [[Text.Number(fit.Observations, "N0"), Text.Number(fit.Patients, "N0"), Text.Number(fit.ParameterCount),
                TextTable.Fixed(fit.LogLikelihood, 4), TextTable.Fixed(fit.Aic, 2), TextTable.Fixed(fit.Bic, 2)]],
            textColumns: 0));
        if (model.EffectiveFolds is { } folds)
        {
            text.Append(($"\nLCV score {Score(fit.CrossValidationScore)} from {Text.Count(folds, "fold")} with seed "
                + $"{Text.Number(model.Seed, "F0")}; larger is better.\n").AsSpan());
        }
        text.Append(FitSummary.Table("Probabilities", fit.Coefficients.SkipLast(dispersions)));
        text.Append(FitSummary.Table("Log dispersion", fit.Coefficients.TakeLast(dispersions)));
        var rho = new Coefficient("rho", fit.Autocorrelation, fit.AutocorrelationStandardError);
        text.Append(FitSummary.Table("Correlation", fit.Data.Lags.AreCorrelated ? [rho] : []));
        return text.Append(Glimpse(fit)).Append(Evidence(fit)).Append(FitSummary.Notices(fit.Notices)).ToString();
    }

    public static string Kind(SeriesSpecification model) =>
        model.Probabilities == SeriesProbabilities.CensoredPoisson ? "censored Poisson" : ModelOption.NameOf(model.Probabilities);

    private static string Score(double score) => double.IsNaN(score) ? "NA" : Text.Number(score, "G5");

    private static string Equations(SeriesFit fit)
    {
        var (data, outcome, y) = (fit.Data, fit.Data.Outcome, fit.Data.Formula.Response.Name);
        string Predictor(int part, string text) => fit.Problem.Parts[part].Offset is null ? text : $"({text} + offset)";
        var values = outcome.Labels.Zip(outcome.Values, (label, value) =>
            Factor.Find([Text.Number(value)], label) == 0 ? label : $"{label} = {Text.Number(value)}").ToArray();
        string[] lines =
        [
            data.Specification.Probabilities switch
            {
                SeriesProbabilities.CensoredPoisson =>
                    $"P({y} = v_u) = exp(-lambda) lambda^u / u!, with the rest at the top value; log lambda = {Predictor(0, "x'beta")}",
                SeriesProbabilities.Ordinal => $"logit P({y} <= v_u) = theta_u - {Predictor(0, "x'beta")}"
                    + (fit.Problem.Parts[0].Intercept ? "" : ", with theta_0 = 0"),
                _ => $"log(P({y} = v_u) / P({y} = v_0)) = {Predictor(0, "x'beta_u")}",
            },
            $"Values from v_0: {string.Join(", ", values.Length <= 14 ? values : [.. values[..3], "...", .. values[^3..]])}",
            $"The variance is multiplied by a dispersion phi, with log phi = {Predictor(1, "z'gamma")}.",
            data.Specification.Correlation switch
            {
                SeriesCorrelation.Ar1 => $"Outcomes that are d apart in {data.TimeScale.Name} have correlation rho^d.",
                SeriesCorrelation.Exchangeable => "Any two outcomes of a patient have correlation rho.",
                _ => "Outcomes are independent.",
            } + (data.TimeScale.FirstDay is null ? "" : $" Dates count days, and {data.TimeScale.Label(1)} is day 1."),
            data.Specification.Probabilities == SeriesProbabilities.Multinomial
                ? $"A positive slope makes v_u more likely relative to {outcome.Labels[0]}."
                : $"A positive slope makes higher values of {y} more likely.",
        ];
        return string.Concat(lines.Select(line => $"  {Text.Printable(line)}\n"));
    }

    private static string Search(SeriesFit fit) => fit.Path.Count == 0 ? "" :
        $"\nThe adaptive search tried {Text.Count(fit.ModelsScored, "model")}"
        + (fit.ModelsFailed > 0 ? $", of which {Text.Number(fit.ModelsFailed, "N0")} broke down in some fold" : "")
        + ". Its path:\n\n" + TextTable.Write(
            ["Step", "Probabilities", "Log dispersion", "LCV"],
            fit.Path.Select(step => (string[])[step.Change, step.Probabilities, step.Dispersion, Score(step.Score)]),
            textColumns: 3);

    // A few of the first patient's rows, evenly spread.
    private static string Glimpse(SeriesFit fit)
    {
        var (data, last) = (fit.Data, Array.LastIndexOf(fit.Data.Patients, 0));
        int[] rows = [.. Enumerable.Range(0, TimesShown).Select(k => (int)((long)k * last / (TimesShown - 1))).Distinct()];
        var curves = new SeriesCurves(fit, data.Table.Rows(rows));
        var high = data.Outcome.Labels.Length / 2;
        double[][] columns = [curves.Mean, curves.Sd, curves.Dispersion, curves.AtLeast(high)];
        return "\n" + TextTable.Write(
            [$"Fitted at {data.TimeScale.Name}{(fit.Patients > 1 ? " (first patient)" : "")}", "Mean", "SD", "Dispersion",
                $"P(>={data.Outcome.Labels[high]})"],
            rows.Select((row, k) =>
                (string[])[data.TimeScale.Label(data.Times[row]), .. columns.Select(column => TextTable.Estimate(column[k]))]));
    }

    private static string Evidence(SeriesFit fit)
    {
        var (ridge, end) = (fit.Specification.EffectiveRidge, fit.Convergence);
        return $"\n{(fit.Converged ? "Converged in" : "No trustworthy maximum after")} {Text.Count(end.Iterations, "step")}, with largest "
            + $"gradient {Text.Number(end.LargestGradient, "0e+0")} and condition number {Text.Number(end.ConditionNumber, "0.0e+0")}.\n"
            + "Standard errors are from the Hessian of the normal objective.\n"
            + (ridge > 0 ? $"A ridge of {Text.Number(ridge)} steadies the probabilities; the standard errors include it.\n" : "")
            + (fit.Path.Count > 0 ? "These data also chose the terms, so the p-values and the LCV score flatter them.\n" : "");
    }
}
