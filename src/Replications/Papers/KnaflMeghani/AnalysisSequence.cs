using Cutpoint.Series;

namespace Cutpoint.Replications;

/// <summary>The searches of Table 1 and sections 3.1 to 3.7, on any series with one more predictor.</summary>
internal sealed class AnalysisSequence
{
    private readonly (string Name, SeriesFit Fit)[] rows;

    public AnalysisSequence(StudyRun run, Table data, SeriesSpecification inTime, string predictor)
    {
        var additive = inTime with { Formula = $"{inTime.Formula} + {predictor}" };
        (string Name, SeriesSpecification Model)[] searches =
        [
            ("Table 1, censored Poisson", inTime),
            ("Table 1, ordinal", inTime with { Probabilities = SeriesProbabilities.Ordinal }),
            ("Table 1, multinomial", inTime with { Probabilities = SeriesProbabilities.Multinomial }),
            ("3.1, 10 folds", inTime with { Folds = 10 }),
            ("3.1, 15 folds", inTime with { Folds = 15 }),
            ("3.2, independence", inTime with { Correlation = SeriesCorrelation.Independent }),
            ("3.3, constant dispersion", inTime with { Dispersion = "1" }),
            ("3.4, linear in time", inTime with { Adaptive = new() { Hold = SeriesPart.Probabilities } }),
            ("3.6, additive", additive),
            ("3.7, moderation", additive with { Adaptive = new() { Moderation = true } }),
        ];
        rows = run.Replicates("the paper's searches", searches.Length, k =>
            (searches[k].Name, SeriesModel.Fit(data, searches[k].Model, cancellation: run.Cancellation)));
    }

    /// <summary>The censored Poisson model in time, which section 3.5 describes.</summary>
    public SeriesFit InTime => rows[0].Fit;

    /// <summary>The ordinal and multinomial models.</summary>
    public SeriesFit[] Rivals => [rows[1].Fit, rows[2].Fit];

    /// <summary>A gain to one decimal, with no sign on a zero.</summary>
    public static string Show(double gain) => TextTable.Fixed(Math.Round(gain, 1) + 0.0, 1);

    /// <summary>How much better a model scores than <see cref="InTime"/>, in N log LCV.</summary>
    public double Gain(SeriesFit fit) => fit.Observations * Math.Log(fit.CrossValidationScore / InTime.CrossValidationScore);

    /// <summary>Writes the table of searches, and what each of the paper's comparisons gives.</summary>
    public void Write(StudyRun run, string predictor)
    {
        run.Report.Table(
            ["Analysis", "Probabilities", "Log dispersion", "Parameters", "rho", "LCV", "Gain"],
            rows.Select(row => (string[])[
                row.Name + (row.Fit.Converged ? "" : " (no maximum)"), row.Fit.Path[^1].Probabilities, row.Fit.Path[^1].Dispersion,
                Text.Number(row.Fit.Coefficients.Count), TextTable.Fixed(row.Fit.Autocorrelation, 2),
                TextTable.Fixed(row.Fit.CrossValidationScore, 3), Show(Gain(row.Fit))]));
        var tolerance = InTime.Specification.Adaptive!.ContractionTolerance;
        string Verdict(double gain) => (gain > tolerance ? "yes" : gain < -tolerance ? "no" : "undecided") + $" ({Show(gain)})";
        run.Report.Paragraph("Gain is the change in N log LCV from the first row. Parameters leave out rho, as the paper's do. The paper "
            + $"answers yes to each question below whenever the score is larger; here a gain within {Text.Number(tolerance)} of zero, "
            + "the search's own tolerance, decides nothing.").Bullets(
            $"Is AR(1) better than independence? {Verdict(-Gain(rows[5].Fit))}",
            $"Does the dispersion change over time? {Verdict(-Gain(rows[6].Fit))}",
            $"Are the probabilities nonlinear in time? {Verdict(-Gain(rows[7].Fit))}",
            $"Does {predictor} have an additive effect? {Verdict(Gain(rows[8].Fit))}",
            $"Does it moderate the effect of time? {Verdict(Gain(rows[9].Fit) - Gain(rows[8].Fit))}");
    }
}
