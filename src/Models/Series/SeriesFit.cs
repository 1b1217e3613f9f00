using System.Text.Json;

namespace Cutpoint.Series;

/// <summary>A fitted series, with the evidence that it is a maximum and the path of any search that chose it.</summary>
public sealed class SeriesFit
{
    private readonly SeriesAssessment assessment;

    internal SeriesFit(SeriesProblem problem, Choice choice, SeriesAssessment assessment)
    {
        (Problem, Choice, this.assessment) = (problem, choice, assessment);
        Coefficients = new CoefficientList(assessment.Coefficients);
    }

    /// <summary>The model that was asked for.</summary>
    public SeriesSpecification Specification => Data.Specification;

    /// <summary>The outcome's values v_0 to v_K.</summary>
    public IReadOnlyList<double> Values => Array.AsReadOnly(Data.Outcome.Values);

    /// <summary>The number of outcomes used.</summary>
    public int Observations => Data.Rows;

    /// <summary>The number of patients.</summary>
    public int Patients => Data.Patients[^1] + 1;

    /// <summary>The number of estimated parameters. Unlike the paper's counts, it includes the correlation.</summary>
    public int ParameterCount => Problem.Size;

    /// <summary>The log of the likelihood-like function, without any ridge penalty. It is a normal density, not a probability.</summary>
    public double LogLikelihood => assessment.LogLikelihood;

    /// <summary>-2 <see cref="LogLikelihood"/> + 2 <see cref="ParameterCount"/>. It compares series of the same outcomes only.</summary>
    public double Aic => 2 * (ParameterCount - LogLikelihood);

    /// <summary>As <see cref="Aic"/>, with log N for each parameter.</summary>
    public double Bic => (ParameterCount * Math.Log(Observations)) - (2 * LogLikelihood);

    /// <summary>The probabilities' coefficients, then those of the log dispersion, named like <c>dispersion(day)</c>.</summary>
    public CoefficientList Coefficients { get; }

    /// <summary>rho: under AR(1), the correlation of outcomes one unit of time apart. Zero under independence.</summary>
    public double Autocorrelation => assessment.Autocorrelation;

    /// <summary>The standard error of <see cref="Autocorrelation"/>, or NaN where it is fixed or at its limit.</summary>
    public double AutocorrelationStandardError => assessment.AutocorrelationError;

    /// <summary>The LCV score; larger is better. NaN without cross-validation, or if a fold could not be fitted.</summary>
    public double CrossValidationScore { get; internal init; }

    /// <summary>The models that an adaptive search passed through. The last is this one.</summary>
    public IReadOnlyList<AdaptiveStep> Path { get; internal init; } = [];

    /// <summary>How many models an adaptive search cross-validated.</summary>
    public int ModelsScored { get; internal init; }

    /// <summary>How many of those were passed over because the fit without some fold had no maximum or a vanishing variance.</summary>
    public int ModelsFailed { get; internal init; }

    /// <summary>How the climb ended.</summary>
    public Convergence Convergence => assessment.Convergence;

    /// <summary>Whether the objective is at a maximum, which need not be a unique one: see <see cref="Notices"/>.</summary>
    public bool Converged => Convergence.Status == FitStatus.Converged;

    /// <summary>What the reader should know.</summary>
    public IReadOnlyList<Notice> Notices => assessment.Notices;

    internal SeriesProblem Problem { get; }

    internal SeriesData Data => Problem.Data;

    internal Choice Choice { get; }

    internal int[]? FoldOfRow { get; init; }

    /// <summary>The covariance of two coefficients, by position, from the inverse of minus the Hessian.</summary>
    public double Covariance(int first, int second) => assessment.Covariance(first, second);

    /// <summary>
    /// The rows used, in order of patient and time: the patient, time and outcome, any fold, and the columns of <see cref="Predict"/>.
    /// </summary>
    public Table Fitted() => SeriesCurves.Fitted(this);

    /// <summary>
    /// For rows that hold the predictors: <c>mean</c>, <c>dispersion</c>, <c>sd</c> (with the dispersion), and for each value v
    /// <c>P(=v)</c> and <c>P(&gt;=v)</c>. They do not depend on neighbouring outcomes, and are missing where a predictor is.
    /// </summary>
    /// <exception cref="InputException">A predictor is absent, or has a level that the fit has not seen.</exception>
    public Table Predict(Table rows) => new(new SeriesCurves(this, rows).Columns());

    /// <summary>The fit as text, as the command prints it.</summary>
    public string Summary() => SeriesSummary.Write(this);

    /// <summary>The fit as one JSON document.</summary>
    public string ToJson() => Json.Document(WriteJson);

    /// <inheritdoc/>
    public override string ToString() => Summary();

    internal void WriteJson(Utf8JsonWriter json) => SeriesJson.Write(this, json);
}
