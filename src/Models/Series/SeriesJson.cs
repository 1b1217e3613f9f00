using System.Text.Json;

namespace Cutpoint.Series;

/// <summary>The fields of a fitted series in JSON.</summary>
internal static class SeriesJson
{
    public static void Write(SeriesFit fit, Utf8JsonWriter json)
    {
        var model = fit.Specification;
        json.WriteString("probabilities", ModelOption.NameOf(model.Probabilities));
        json.WriteString("correlation", ModelOption.NameOf(model.Correlation));
        json.Numbers("values", fit.Values);
        (string, double)[] numbers =
        [
            ("observations", fit.Observations), ("patients", fit.Patients), ("parameterCount", fit.ParameterCount),
            ("logLikelihood", fit.LogLikelihood), ("aic", fit.Aic), ("bic", fit.Bic), ("autocorrelation", fit.Autocorrelation),
            ("autocorrelationStandardError", fit.AutocorrelationStandardError), ("ridge", model.EffectiveRidge),
            ("iterations", fit.Convergence.Iterations), ("largestGradient", fit.Convergence.LargestGradient),
            ("conditionNumber", fit.Convergence.ConditionNumber),
        ];
        Array.ForEach(numbers, field => json.Number(field.Item1, field.Item2));
        json.WriteBoolean("converged", fit.Converged);
        json.WriteString("status", ModelOption.NameOf(fit.Convergence.Status));
        json.Objects("coefficients", fit.Coefficients, coefficient =>
        {
            json.WriteString("name", coefficient.Name);
            json.Number("estimate", coefficient.Estimate);
            json.Number("standardError", coefficient.StandardError);
        });
        if (model.EffectiveFolds is { } folds)
        {
            json.WriteNumber("folds", folds);
            json.WriteNumber("seed", model.Seed);
            json.Number("lcv", fit.CrossValidationScore);
        }
        if (model.Adaptive is not null)
        {
            json.WriteNumber("modelsScored", fit.ModelsScored);
            json.WriteNumber("modelsFailed", fit.ModelsFailed);
            json.Objects("path", fit.Path, step =>
            {
                json.WriteString("phase", step.Phase);
                json.WriteString("change", step.Change);
                json.WriteString("probabilities", step.Probabilities);
                json.WriteString("dispersion", step.Dispersion);
                json.Number("lcv", step.Score);
            });
        }
        json.Warnings(fit.Notices);
    }
}
