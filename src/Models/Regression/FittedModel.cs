using System.Text.Json;

namespace Cutpoint;

/// <summary>The standard deviation of one random effect.</summary>
/// <param name="Group">The grouping factor.</param>
/// <param name="Term"><c>(Intercept)</c>, or the column that has a random slope.</param>
/// <param name="StandardDeviation">Its estimate.</param>
public sealed record RandomEffect(string Group, string Term, double StandardDeviation);

/// <summary>The numbers that every maximum-likelihood fit reports.</summary>
/// <param name="Coefficients">In the order in which they are printed.</param>
/// <param name="LogLikelihood">Without multinomial coefficients.</param>
/// <param name="Observations">The sum of the weights.</param>
/// <param name="ParameterCount">The free parameters.</param>
/// <param name="Convergence">The evidence.</param>
/// <param name="Notices">What the reader should know.</param>
/// <param name="Covariance">Of two coefficients, by position.</param>
internal sealed record FitOutcome(
    IReadOnlyList<Coefficient> Coefficients,
    double LogLikelihood,
    double Observations,
    int ParameterCount,
    Convergence Convergence,
    IReadOnlyList<Notice> Notices,
    Func<int, int, double> Covariance)
{
    /// <summary>Where it is at hand, a coefficient's row of a root of the covariance: see <see cref="Estimates"/>.</summary>
    public Func<int, double[]?>? Root { get; init; }

    /// <summary>Set when the standard errors are robust.</summary>
    public Sandwich? Sandwich { get; init; }

    public LinkEstimate? LinkEstimate { get; private init; }

    /// <summary>This outcome with the evidence for its link, if that was estimated.</summary>
    public FitOutcome With(LinkEstimate? estimate) =>
        estimate is null ? this : this with { LinkEstimate = estimate, Notices = [.. Notices, .. estimate.Notices] };
}

/// <summary>An immutable maximum-likelihood fit, with the evidence that it is one.</summary>
public abstract class FittedModel
{
    private protected FittedModel(ModelSpecification specification, FitOutcome outcome) =>
        (Specification, Outcome, Coefficients) = (specification, outcome, new CoefficientList(outcome.Coefficients));

    /// <summary>The model that was fitted.</summary>
    public ModelSpecification Specification { get; }

    /// <summary>The thresholds, slopes and scale terms, in the user's units.</summary>
    public CoefficientList Coefficients { get; private set; }

    /// <summary>The standard deviations of the random effects, if there are any.</summary>
    public virtual IReadOnlyList<RandomEffect> RandomEffects => [];

    /// <summary>The log-likelihood, without multinomial coefficients.</summary>
    public double LogLikelihood => Outcome.LogLikelihood;

    /// <summary>The sum of the weights of the rows used.</summary>
    public double Observations => Outcome.Observations;

    /// <summary>The number of free parameters.</summary>
    public int ParameterCount => Outcome.ParameterCount;

    /// <summary>-2 log L.</summary>
    public double Deviance => -2 * LogLikelihood;

    /// <summary>-2 log L + 2 k.</summary>
    public double Aic => Deviance + (2 * ParameterCount);

    /// <summary>-2 log L + k log n.</summary>
    public double Bic => Deviance + (ParameterCount * Math.Log(Observations));

    /// <summary>How the search ended.</summary>
    public Convergence Convergence => Outcome.Convergence;

    /// <summary>Whether the estimates are a maximum that can be trusted.</summary>
    public bool Converged => Convergence.Status == FitStatus.Converged;

    /// <summary>What the reader of this fit should know.</summary>
    public IReadOnlyList<Notice> Notices => Outcome.Notices;

    /// <summary>How the link was chosen, or null if it was given.</summary>
    public LinkEstimate? LinkEstimate => Outcome.LinkEstimate;

    internal FitOutcome Outcome { get; private set; }

    /// <summary>What tests, profiles and robust errors need from this fit's family.</summary>
    internal virtual FitSource Source => throw new InputException("This kind of fit has only its estimates and their Wald intervals.");

    /// <summary>The covariance of the coefficients, in their order.</summary>
    public double[,] Covariance()
    {
        var size = Coefficients.Count;
        ModelLimits.RequireMemory(
            16.0 * size * size, "The whole covariance matrix", "Use the standard errors, or merge levels of the response.");
        var matrix = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = Outcome.Covariance(i, j);
            }
        }
        return matrix;
    }

    /// <summary>The part of this fit that predicts, simulates and can be saved.</summary>
    public virtual Predictor ToPredictor() => throw new InputException("This kind of fit cannot predict or be saved.");

    /// <summary>The fit for people: its equation, what a positive slope means, the estimates and any notices.</summary>
    public abstract string Summary();

    /// <summary>The fit for programs, as <c>cutpoint fit --json</c> prints it.</summary>
    public string ToJson() => Json.Document(WriteJson);

    /// <inheritdoc/>
    public override string ToString() => Summary();

    /// <summary>A copy of this fit with other standard errors or notices.</summary>
    internal FittedModel With(FitOutcome outcome)
    {
        var copy = (FittedModel)MemberwiseClone();
        (copy.Outcome, copy.Coefficients) = (outcome, new CoefficientList(outcome.Coefficients));
        return copy;
    }

    /// <summary>Writes the fields of the JSON object. A family that has more adds them after these.</summary>
    internal virtual void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("formula", Specification.Formula);
        json.WriteString("ratio", ModelOption.NameOf(Specification.Ratio));
        json.WriteString("link", Specification.Link.Name);
        json.WriteString("sign", ModelOption.NameOf(Specification.EffectiveSign));
        json.Number("observations", Observations);
        json.WriteNumber("parameterCount", ParameterCount);
        json.WriteBoolean("converged", Converged);
        json.Number("logLikelihood", LogLikelihood);
        json.Number("aic", Aic);
        json.Number("bic", Bic);
        json.WriteString("standardErrors", Outcome.Sandwich is { } sandwich
            ? sandwich.Cluster is null ? "robust" : "cluster-robust"
            : ModelOption.NameOf(Specification.Information));
        json.Objects("coefficients", Coefficients, json.Estimate);
        json.Objects("randomEffects", RandomEffects, effect =>
        {
            json.WriteString("group", effect.Group);
            json.WriteString("term", effect.Term);
            json.Number("standardDeviation", effect.StandardDeviation);
        });
        LinkEstimate?.WriteJson(json);
        json.WriteStartObject("convergence");
        json.WriteString("status", ModelOption.NameOf(Convergence.Status));
        json.WriteNumber("iterations", Convergence.Iterations);
        json.Number("largestGradient", Convergence.LargestGradient);
        json.Number("conditionNumber", Convergence.ConditionNumber);
        json.WriteEndObject();
        json.Warnings(Notices);
    }
}
