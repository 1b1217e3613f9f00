using System.Text.Json;

namespace Cutpoint;

/// <summary>One model on the path of a stepwise search.</summary>
/// <param name="Term">The term that moved, or null for the start.</param>
/// <param name="Added">Whether it entered, not left.</param>
/// <param name="ParameterCount">The model's free parameters.</param>
/// <param name="LogLikelihood">Its log-likelihood.</param>
/// <param name="Criterion">Its AIC or BIC.</param>
public sealed record SelectionStep(string? Term, bool Added, int ParameterCount, double LogLikelihood, double Criterion);

/// <summary>The end of a stepwise search, and its path.</summary>
public sealed class StepwiseResult
{
    internal StepwiseResult(FittedModel fit, Criterion criterion, IReadOnlyList<SelectionStep> steps, IReadOnlyList<Notice> notices) =>
        (Fit, Criterion, Steps, Notices) = (fit, criterion, steps, notices);

    /// <summary>The chosen model, fitted to the rows that the largest model could use.</summary>
    public FittedModel Fit { get; }

    /// <summary>What the search lowered.</summary>
    public Criterion Criterion { get; }

    /// <summary>The start, and then each move.</summary>
    public IReadOnlyList<SelectionStep> Steps { get; }

    /// <summary>What the reader should know about the search. The fit has its own.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The path for people.</summary>
    public string Summary() => $"Stepwise selection by {Criterion.Label()}\n\n" + TextTable.Write(
        ["Step", "Parameters", "Log-likelihood", Criterion.Label()],
        Steps.Select(step => new[]
        {
            step.Term is null ? "start" : (step.Added ? "+ " : "- ") + step.Term,
            Text.Number(step.ParameterCount),
            TextTable.Fixed(step.LogLikelihood, 4),
            TextTable.Fixed(step.Criterion, 2),
        }))
        + "\nThe chosen model's standard errors and p-values take no account of the search.\n" + FitSummary.Notices(Notices);

    internal void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("selection");
        json.WriteString("criterion", ModelOption.NameOf(Criterion));
        json.Objects("steps", Steps, step =>
        {
            json.WriteString("move", step.Term is null ? "start" : step.Added ? "add" : "drop");
            json.WriteString("term", step.Term);
            json.WriteNumber("parameterCount", step.ParameterCount);
            json.Number("logLikelihood", step.LogLikelihood);
            json.Number("criterion", step.Criterion);
        });
        json.Warnings(Notices);
        json.WriteEndObject();
    }
}
