namespace Cutpoint.Series;

/// <summary>Fits correlated discrete outcomes over time, as <c>cutpoint series</c> does.</summary>
/// <example><code>
/// var fit = SeriesModel.Fit(diary, new SeriesSpecification("pain ~ day", Time: "day") { Adaptive = new() });
/// </code></example>
public static class SeriesModel
{
    /// <summary>Maximises the likelihood-like function, after an adaptive search if the specification asks for one.</summary>
    /// <exception cref="InputException">The specification does not fit the data.</exception>
    public static SeriesFit Fit(
        Table data, SeriesSpecification specification, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var series = new SeriesData(data, specification);
        var written = series.Written(series.Table);
        var validation = specification.EffectiveFolds is { } folds ? new LikelihoodCrossValidation(series, folds) : null;
        var search = specification.Adaptive is null ? null : new AdaptiveSearch(series, written, validation!, progress, cancellation);
        var found = search?.Run();
        var choice = found?.Choice ?? Choice.AsWritten;

        var problem = new SeriesProblem(series, choice.Apply(written));
        if (problem.Size > Math.Min(series.Rows, ModelLimits.Parameters))
        {
            throw new InputException($"The model has {Text.Count(problem.Size, "parameter")} for {Text.Count(series.Rows, "outcome")}. "
                + $"It can have one for each outcome, up to {Text.Number(ModelLimits.Parameters, "N0")}. "
                + "Use fewer terms or values, or censored Poisson probabilities.");
        }
        var climb = new SeriesClimb(problem.Design, series.Lags, specification.EffectiveRidge);
        var end = climb.Maximise(SeriesClimb.MostIterations, cancellation, (step, _) =>
            progress?.Report(new WorkProgress("Fitting", step)));
        var score = found is { } best ? new CrossValidated(best.Score) : validation?.Run(problem, cancellation, progress);
        return new SeriesFit(problem, choice, new SeriesAssessment(problem, climb.Likelihood, end, score))
        {
            CrossValidationScore = score is { } known ? validation!.Score(known.LogScore) : double.NaN,
            Path = search?.Path ?? [],
            ModelsScored = search?.ModelsScored ?? 0,
            ModelsFailed = search?.ModelsFailed ?? 0,
            FoldOfRow = validation?.FoldOfRow,
        };
    }
}
