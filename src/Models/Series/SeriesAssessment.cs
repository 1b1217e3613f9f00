using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>The codes of the notices that only a series gives.</summary>
public static class SeriesNoticeCodes
{
    /// <summary>The objective has reached its height, but some coefficients can move with little or no change in it.</summary>
    public const string FlatDirections = "flat-directions";

    /// <summary>The dispersion is far from one, so the fitted probabilities do not have the fitted variance.</summary>
    public const string Dispersion = "dispersion";

    /// <summary>The fit without some fold reached no maximum, so there is no LCV score.</summary>
    public const string NoScore = "no-score";

    /// <summary>The fit without some fold gives an outcome so small a variance that it can decide the LCV score.</summary>
    public const string InflatedScore = "inflated-score";
}

/// <summary>Turns the end of a climb into estimates, standard errors, a status and notices.</summary>
internal sealed class SeriesAssessment
{
    private readonly SeriesProblem problem;
    private readonly Maximum end;

    public SeriesAssessment(SeriesProblem problem, SeriesLikelihood likelihood, Maximum end, CrossValidated? score)
    {
        (this.problem, this.end) = (problem, end);
        var data = problem.Data;
        LogLikelihood = likelihood.Value(end.Point) + (data.Rows * SeriesLikelihood.ConstantPerRow(data.Outcome.Range));
        var covariance = new Covariance(end.Evaluation.Information, end.Active);
        var forms = problem.Coefficients().ToList();
        (Coefficients, Covariance) = FitAssessment.Coefficients(
            forms.ConvertAll(c => c.Name), forms.ConvertAll(c => c.Form), end.Point, covariance);
        var x = data.Lags.AreCorrelated ? end.Point[^1] : 0;
        Autocorrelation = IsCorrelationHeld ? 0 : Math.Tanh(x);
        AutocorrelationError = !data.Lags.AreCorrelated || IsCorrelationHeld
            ? double.NaN
            : covariance.StandardError(new LinearForm([end.Point.Length - 1], [Math.Pow(Math.Cosh(x), -2)]));

        var narrowest = likelihood.LogSds.Index().MinBy(row => row.Item);
        var status = narrowest.Item < data.Outcome.CollapsedLogSd ? FitStatus.Separated
            : end.Converged ? FitStatus.Converged
            : FitStatus.NotConverged;
        Convergence = new Convergence(status, end.Iterations, Lanes.Largest(end.Evaluation.Gradient), covariance.ConditionNumber);
        Notices = [.. data.Notices, .. Ending(narrowest.Index, covariance), .. Boundaries(), .. Dispersion(), .. Omissions(score)];
    }

    public double LogLikelihood { get; }

    public Coefficient[] Coefficients { get; }

    public Func<int, int, double> Covariance { get; }

    public double Autocorrelation { get; }

    public double AutocorrelationError { get; }

    public Convergence Convergence { get; }

    public IReadOnlyList<Notice> Notices { get; }

    private bool IsCorrelationHeld => problem.Data.Lags.AreCorrelated && end.Active.Any(form => form[^1] != 0);

    private IEnumerable<Notice> Ending(int narrowest, Covariance covariance)
    {
        var remedy = problem.Design.Kind == SeriesProbabilities.CensoredPoisson
            ? "Use fewer terms."
            : "Use fewer terms, --ridge 1 or censored Poisson probabilities.";
        if (Convergence.Status == FitStatus.Separated)
        {
            yield return new Notice(NoticeCodes.Separation, $"The model makes the outcome at {problem.Data.Describe(narrowest)} all but "
                + "certain. The objective rewards a vanishing variance without limit, so that outcome outweighs the others and the "
                + $"estimates cannot be trusted. {remedy}");
        }
        else if (!end.Converged)
        {
            yield return new Notice(NoticeCodes.NotConverged, $"The climb stopped after {Text.Count(end.Iterations, "step")} "
                + $"without reaching a maximum. Do not trust these estimates. {remedy}");
        }
        else if (Loose(covariance) is var loose and > 0)
        {
            yield return new Notice(SeriesNoticeCodes.FlatDirections, "Only each outcome's mean and variance enter the objective, and they "
                + $"leave {Text.Number(loose)} of the {Text.Count(problem.Size, "parameter")} nearly or wholly free. Trust the fitted "
                + $"means and standard deviations, but not single coefficients, probabilities or dispersions. {remedy}");
        }
    }

    // On standardised columns, a standard error of ten spans every probability from nearly none to nearly all.
    private int Loose(Covariance covariance) => Enumerable.Range(0, problem.Design.Coefficients.Length).Count(p =>
        covariance.StandardError(new LinearForm([p], [1])) is var error
        && (double.IsNaN(error) || (error > 10 && (!end.Settled || problem.Design.Kind != SeriesProbabilities.CensoredPoisson))));

    private IEnumerable<Notice> Boundaries()
    {
        var data = problem.Data;
        if (end.Active.Count - (IsCorrelationHeld ? 1 : 0) is var touching and > 0)
        {
            yield return new Notice(NoticeCodes.OrderingConstraint, $"Neighbouring thresholds coincide in {Text.Count(touching, "place")}, "
                + "so the values between them get no probability although they occur. The objective allows that, since it sees only "
                + "means and variances. Standard errors hold those thresholds together.");
        }
        if (IsCorrelationHeld)
        {
            yield return new Notice(NoticeCodes.Boundary, "The exchangeable correlation is at its lower limit of zero."
                + (data.Patients[^1] == 0 ? " One patient's data cannot tell it from a shift in the mean: use several, or AR(1)." : ""));
        }
        else if (data.Lags.AreCorrelated && !end.Converged && Math.Pow(Math.Abs(Autocorrelation), data.Lags.Median) > 1 - 1e-6)
        {
            yield return new Notice(NoticeCodes.Boundary, "The correlation runs to its limit: each residual repeats or mirrors the last.");
        }
    }

    private IEnumerable<Notice> Dispersion()
    {
        var design = problem.Design;
        var logs = new double[design.Rows];
        var terms = design.Coefficients.Zip(end.Point).Concat(design.Offsets.Select(offset => (offset, 1.0)));
        foreach (var ((_, column), coefficient) in terms.Where(term => term.Item1.Slot == design.DispersionSlot))
        {
            Lanes.AddScaled(logs, coefficient, design.Columns[column].AsSpan(0, design.Rows));
        }
        if (Convergence.Status == FitStatus.Converged && logs.MaxBy(Math.Abs) is var furthest && Math.Abs(furthest) > LogMath.LogTwo)
        {
            yield return new Notice(SeriesNoticeCodes.Dispersion, $"The dispersion reaches {Text.Number(Math.Exp(furthest), "G2")}. Where "
                + "it is so far from 1, the fitted probabilities give the right mean but are too "
                + $"{(furthest < 0 ? "spread out" : "concentrated")} to be read as the outcome's chances.");
        }
    }

    private IEnumerable<Notice> Omissions(CrossValidated? score)
    {
        if (Coefficients.Where(c => double.IsNaN(c.Estimate)).Select(c => c.Name).ToList() is { Count: > 0 } aliased)
        {
            yield return new Notice(NoticeCodes.Aliased, $"No estimate for {Text.List(aliased)}, which the other columns already span.");
        }
        if (problem.Data is { Lags.AreCorrelated: false, Specification.Correlation: not SeriesCorrelation.Independent })
        {
            yield return new Notice(NoticeCodes.Aliased, "No patient has two outcomes, so there is no correlation to estimate.");
        }
        if (score is { LogScore: double.NegativeInfinity })
        {
            yield return new Notice(SeriesNoticeCodes.NoScore, "There is no LCV score, because the fit without one of the folds reached "
                + "no maximum. Use more --folds, fewer terms or --ridge 1.");
        }
        else if (score is { IsInflated: true })
        {
            yield return new Notice(SeriesNoticeCodes.InflatedScore, "Without one of the folds, the fit makes some outcome nearly certain. "
                + "A normal density has no upper bound, so that one outcome can decide the LCV score. Use gentler powers or fewer terms.");
        }
    }
}
