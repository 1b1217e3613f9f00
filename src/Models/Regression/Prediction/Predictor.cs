using System.Text.Json;

namespace Cutpoint;

/// <summary>What a fit needs in order to predict, without its data. It can be saved, and <see cref="Model.Load"/> reads it back.</summary>
/// <example><code>
/// fit.ToPredictor().Save("wine.json");
/// var prediction = Model.Load("wine.json").Predict(newRows);
/// </code></example>
public abstract class Predictor
{
    private protected Predictor()
    {
    }

    /// <summary>The family of the model, as the saved file names it: <c>regression</c>, for one.</summary>
    public abstract string Kind { get; }

    /// <summary>The categories that it gives probabilities to, in order.</summary>
    public abstract IReadOnlyList<string> Levels { get; }

    /// <summary>The columns that <see cref="Predict"/> reads.</summary>
    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>The left side of the formula, if each row of data holds one of <see cref="Levels"/> there.</summary>
    internal virtual Variable? Response => null;

    /// <summary>The column of frequency weights that the fit used.</summary>
    internal virtual string? Weights => null;

    /// <summary>The probability of each level for each row, with confidence intervals where the model has them.</summary>
    /// <param name="data">The rows. They need not hold the response.</param>
    /// <param name="confidence">The level of the intervals, or null to skip them.</param>
    /// <param name="progress">Hears of the rows done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A column is absent, or a factor has a level that the fit has not seen.</exception>
    public Prediction Predict(
        Table data, double? confidence = Confidence.Usual, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new(this, data, confidence, Compute(data, confidence is not null, progress, cancellation));

    /// <summary>The model as versioned JSON, which <see cref="Model.FromJson"/> reads.</summary>
    public string ToJson() => Json.Document(json =>
    {
        json.WriteString("kind", Kind);
        Write(json);
    });

    /// <summary>Writes <see cref="ToJson"/> to a file. A failure leaves any earlier file whole.</summary>
    public void Save(string path) => AtomicFile.WriteText(path, ToJson() + "\n");

    /// <summary>The probabilities, with their standard errors if those are wanted and the model has any.</summary>
    internal abstract LevelProbabilities Compute(
        Table data, bool withErrors, IProgress<WorkProgress>? progress, CancellationToken cancellation);

    /// <summary>Writes the fields that follow <c>kind</c>.</summary>
    internal abstract void Write(Utf8JsonWriter json);

    /// <summary>The index of each predicted row's observed level, or -1 where it is missing.</summary>
    internal virtual int[] Observed(Table data)
    {
        var response = Response ?? throw new InputException($"A {Kind} model has no residuals. Leave out --residuals.");
        return Factor.Of(response with { IsFactor = true }, data).CodesIn(Levels, (label, row) =>
            $"The response {Text.Quote(response.Name)} is {Text.Quote(label)} at {data.Locate(row)}, a level that the model has not seen. "
            + $"{Text.Suggest(label, Levels)}Use one of {Text.List(Levels)}, or refit with that level.");
    }
}

/// <summary>What a <see cref="Predictor"/> computes.</summary>
/// <param name="Values">The probabilities as [level][row], all NaN in a row that has none.</param>
internal sealed record LevelProbabilities(double[][] Values)
{
    /// <summary>The standard errors of log(p / (1 - p)) as [level][row], from which the intervals are made; or null.</summary>
    public double[][]? LogOddsErrors { get; init; }

    /// <summary>Where several rows of data give one prediction, as a case's alternatives do, the first of them.</summary>
    public int[]? SourceRows { get; init; }

    /// <summary>The columns of the data that identify a prediction, such as the case. They lead its table.</summary>
    public IReadOnlyList<string> Identifiers { get; init; } = [];

    public IReadOnlyList<Notice> Notices { get; init; } = [];
}
