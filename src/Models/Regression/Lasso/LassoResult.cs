using System.Text.Json;

namespace Cutpoint;

/// <summary>The penalised estimates at one penalty.</summary>
/// <param name="Penalty">lambda.</param>
/// <param name="Coefficients">In the user's units, and the order of <see cref="LassoResult.Names"/>.</param>
/// <param name="LogLikelihood">Without the penalty.</param>
/// <param name="HeldOutDeviance">-2 log L for each held-out observation.</param>
/// <param name="StandardError">Of that mean, over the folds.</param>
public sealed record LassoStep(double Penalty, IReadOnlyList<double> Coefficients, double LogLikelihood, double HeldOutDeviance,
    double StandardError);

/// <summary>A cross-validated lasso path, and the model that it selects.</summary>
public sealed class LassoResult
{
    private readonly int thresholds, folds;
    private readonly LassoRule rule;

    internal LassoResult(
        RegressionFit fit, ModelStructure structure, LassoStep[] path, LassoStep chosen, LassoRule rule, int folds, List<Notice> notices)
    {
        (Fit, Names, Path, Chosen, Notices) = (fit, [.. structure.Names], path.AsReadOnly(), chosen, notices.AsReadOnly());
        (thresholds, this.rule, this.folds) = (structure.Cuts, rule, folds);
    }

    /// <summary>The terms that have a slope at the chosen penalty, and those that they contain, refitted without the penalty.</summary>
    public RegressionFit Fit { get; }

    /// <summary>The names of the whole model's coefficients, thresholds first.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>From the largest penalty to the smallest.</summary>
    public IReadOnlyList<LassoStep> Path { get; }

    /// <summary>The step that cross-validation chose.</summary>
    public LassoStep Chosen { get; }

    /// <summary>What the reader should know about the path. The fit has its own.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>For people: the path wherever the number of slopes changes, and the penalised estimates at the chosen penalty.</summary>
    public string Summary()
    {
        var shown = Path.Where((step, k) => k == 0 || k == Path.Count - 1 || step == Chosen || Slopes(step) != Slopes(Path[k - 1]));
        var how = folds == 0 ? "with too few rows to cross-validate, so the largest penalty stands"
            : $"cross-validated in {Text.Count(folds, "fold")}; * has "
                + (rule == LassoRule.Minimum ? "the least held-out deviance" : "the largest penalty within one standard error of the best");
        return $"Lasso path, {how}\n\n"
            + TextTable.Write(["Penalty", "Slopes", "Log-likelihood", "Held-out deviance", "Std. error", ""], shown.Select(step => new[]
            {
                TextTable.Estimate(step.Penalty), Text.Number(Slopes(step)), TextTable.Fixed(step.LogLikelihood, 4),
                TextTable.Fixed(step.HeldOutDeviance, 4), TextTable.Fixed(step.StandardError, 4), step == Chosen ? "*" : "",
            }), textColumns: 0)
            + "\n" + TextTable.Write(["At the chosen penalty", "Estimate"], Names.Zip(Chosen.Coefficients)
                .Where((pair, k) => k < thresholds || pair.Second != 0)
                .Select(pair => new[] { pair.First, TextTable.Estimate(pair.Second) }))
            + "\nThe chosen terms are refitted without the penalty. Standard errors and p-values take no account of the selection.\n"
            + FitSummary.Notices(Notices);
    }

    internal void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("lasso");
        json.WriteString("rule", ModelOption.NameOf(rule));
        json.WriteNumber("folds", folds);
        json.Number("penalty", Chosen.Penalty);
        json.Strings("names", Names);
        json.Numbers("coefficients", Chosen.Coefficients);
        json.Objects("path", Path, step =>
        {
            json.Number("penalty", step.Penalty);
            json.Number("logLikelihood", step.LogLikelihood);
            json.Number("heldOutDeviance", step.HeldOutDeviance);
            json.Number("standardError", step.StandardError);
            json.Numbers("coefficients", step.Coefficients);
        });
        json.Warnings(Notices);
        json.WriteEndObject();
    }

    private int Slopes(LassoStep step) => step.Coefficients.Skip(thresholds).Count(slope => slope != 0);
}
