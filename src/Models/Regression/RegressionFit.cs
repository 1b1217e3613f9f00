using System.Text.Json;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>An (r, F, Z) model without random effects, fitted by <see cref="RegressionModel"/>.</summary>
public sealed class RegressionFit : FittedModel
{
    internal RegressionFit(Problem problem, Table data, Likelihood likelihood, IReadOnlyList<Maximum> maxima, LinkEstimate? link = null)
        : base(problem.Structure.Specification, FitAssessment.Assess(problem, likelihood, maxima).With(link))
    {
        (Problem, Data, Likelihood, Maxima) = (problem, data, likelihood, maxima);
        Estimates = [.. Coefficients.Select(coefficient => coefficient.Estimate)];
    }

    /// <summary>The response's levels, in order.</summary>
    public IReadOnlyList<string> Levels => Array.AsReadOnly(Structure.Levels);

    internal Problem Problem { get; }

    /// <summary>The user's whole table.</summary>
    internal Table Data { get; }

    internal Likelihood Likelihood { get; }

    /// <summary>The end of the search that is reported, followed by any other maxima.</summary>
    internal IReadOnlyList<Maximum> Maxima { get; }

    internal ModelStructure Structure => Problem.Structure;

    internal double[] Estimates { get; }

    internal override FitSource Source => RegressionSource.Of(this);

    /// <summary>
    /// The fitted probabilities, as [row][level]. A row is NaN where a predictor is missing, or where it lies so far outside
    /// the data that non-parallel cumulative curves have crossed.
    /// </summary>
    /// <exception cref="InputException">A column is absent, or a factor has a level that the fit has not seen.</exception>
    public double[][] Probabilities(Table data)
    {
        var byLevel = Structure.Probabilities(Structure.Predictors(data, Estimates));
        return [.. Enumerable.Range(0, data.RowCount).Select(row => Array.ConvertAll(byLevel, level => level[row]))];
    }

    /// <summary>The log-likelihood of the same data with some coefficients, by name, moved from their estimates.</summary>
    public double LogLikelihoodAt(IReadOnlyDictionary<string, double> coefficients) =>
        Likelihood.Value(
            Problem.Map.ToParameters(Problem.Map.Replace(Array.ConvertAll(Estimates, e => double.IsNaN(e) ? 0 : e), coefficients)));

    /// <inheritdoc/>
    public override Predictor ToPredictor() => new RegressionPredictor(this, Structure);

    /// <inheritdoc/>
    public override string Summary() => FitSummary.Write(this, Structure);

    internal override void WriteJson(Utf8JsonWriter json)
    {
        base.WriteJson(json);
        json.Strings("levels", Levels);
    }
}
