using Cutpoint.Numerics;

namespace Cutpoint.Replications.Papers.LeonVelasco.Travel;

/// <summary>Section 3.5: 210 travellers choose among air, bus, car and train.</summary>
[Paper("leon-velasco-2022/travel")]
internal sealed class TravelPaper : Paper
{
    private const string Full = "Student", TimeOnly = "Student, time only";

    public override void Replicate(StudyRun run)
    {
        var (full, timeOnly) = ((ChoiceFit)run.Fit(Full)!, (ChoiceFit)run.Fit(TimeOnly)!);
        var normalised = full.Normalise();
        run.Supply(Full, "s0", "", normalised.Scale);
        var replay = Compare(run, Full, full, normalised.Scale);
        NotMaxima(run, full, normalised.Scale, replay, timeOnly, Compare(run, TimeOnly, timeOnly, normalised.Scale));
        var survives = WhatMatters(run, full, timeOnly);
        TravelProfiles.Replicate(run, full);
        WaitingTimes.Replicate(run, full);
        run.Conclusion = "The logit fits reproduce, but the two Student(0.496) fits are points where the thesis's algorithm stopped short "
            + $"of a maximum; its conclusion that waiting time alone explains the choice {(survives ? "survives" : "does not survive")} "
            + "in likelihood-ratio tests at the true maxima.";
    }

    private static Coefficient[] Scaled(IEnumerable<Coefficient> coefficients, double scale) =>
        [.. coefficients.Select(c => new Coefficient(c.Name, scale * c.Estimate, scale * c.StandardError))];

    // Each printed value is compared with the maximum. A difference is explained only if the replay gives that very value.
    private static ScoringReplay Compare(StudyRun run, string name, ChoiceFit fit, double scale)
    {
        FitValues Values(IEnumerable<Coefficient> coefficients, double logLikelihood) =>
            new(Scaled(coefficients, scale), [], new Dictionary<string, double> { [Quantities.LogLikelihood] = logLikelihood });
        var replay = ScoringReplay.Of(fit.Problem, fit.Specification.Link);
        var (maximum, replayed) = (Values(fit.Coefficients, fit.LogLikelihood), Values(replay.Coefficients, replay.LogLikelihood));
        var rows = run.Rows.Where(row => row.Fit == name && (row.Quantity == Quantities.LogLikelihood || row.Term != "")).ToList();
        rows.ForEach(row => run.Supply(name, row.Quantity, row.Term, maximum.Judge(row, run)!.Computed!.Value));
        var matched = rows.Where(row => replayed.Judge(row, run)!.Verdict.IsAgreement()).Select(row => row.Key).ToHashSet();
        run.Explain(row => matched.Contains(row.Key), replay.LogLikelihood < fit.LogLikelihood - 1e-3,
            $"Fisher scoring from zero, stopped when the log-likelihood first falls (after {Text.Count(replay.Steps, "step")}), gives "
            + $"{Text.Number(matched.Count)} of the {Text.Count(rows.Count, "printed value")}. It reaches "
            + $"{Text.Number(replay.LogLikelihood, "F4")}, and the maximum is {Text.Number(fit.LogLikelihood, "F4")}.");
        return replay;
    }

    private static void NotMaxima(StudyRun run, ChoiceFit fit, double scale, ScoringReplay replay, ChoiceFit timeOnly,
        ScoringReplay timeReplay)
    {
        var there = fit.Likelihood.Evaluate(replay.Point);
        var nearby = new Newton(fit.Likelihood, null, run.Cancellation).Maximise(replay.Point);
        var (atNearby, _) = FitAssessment.Coefficients(
            fit.Structure.Names, fit.Problem.Forms, nearby.Point, new Covariance(fit.Likelihood.ExpectedInformation(nearby.Point), []));
        run.Record("nearby maximum", nearby.Value);
        run.Record("log-likelihood at the printed estimates", there.Value);

        Coefficient[][] points = [Scaled(replay.Coefficients, scale), Scaled(atNearby, scale), Scaled(fit.Coefficients, scale)];
        run.Report.Heading("The Student fits are not maxima")
            .Paragraph("The thesis fits by Fisher scoring from zero, with full steps. Under this link the steps overshoot, and the "
                + $"log-likelihood first falls at step {Text.Number(replay.Steps + 1)}. Replaying that gives the printed table: its "
                + $"estimates are those after the fall, and its log-likelihood ({Text.Number(replay.LogLikelihood, "F4")}) and standard "
                + $"errors are those before it. At the printed estimates the log-likelihood is {Text.Number(there.Value, "F3")}, and its "
                + $"largest derivative, for standardised columns, is {Text.Number(Lanes.Largest(there.Gradient), "F1")} where a maximum "
                + "has zero.")
            .Paragraph($"Climbing from there leads to a maximum at {Text.Number(nearby.Value, "F4")}. A search from several starts finds a "
                + $"higher one at {Text.Number(fit.LogLikelihood, "F4")}, which is the fit compared above. With waiting time alone, the "
                + $"replay stops at {Text.Number(timeReplay.LogLikelihood, "F4")} and the maximum is "
                + $"{Text.Number(timeOnly.LogLikelihood, "F4")}. The table gives normalised estimates, with standard errors from the "
                + "expected information.")
            .Table(["Term", "Replay of the thesis", "Nearby maximum", "Highest maximum"], [
                .. fit.Structure.Names.Select((name, k) => points.Select(point =>
                    $"{Text.Number(point[k].Estimate, "F4")} ({Text.Number(point[k].StandardError, "F4")})").Prepend(name)),
                new[] { there.Value, nearby.Value, fit.LogLikelihood }.Select(value => Text.Number(value, "F3"))
                    .Prepend("log-likelihood")]);
    }

    private static bool WhatMatters(StudyRun run, ChoiceFit full, ChoiceFit timeOnly)
    {
        var significant = full.Coefficients.Where(c => c.P < 0.05 && !c.Name.StartsWith(Coding.InterceptName, StringComparison.Ordinal))
            .ToList();
        run.Claim("selection", "wald", significant is [{ Name: "ttme" }],
            $"p is below 0.05 for {string.Join(", ", significant.Select(c => $"{c.Name} ({Text.Number(c.P, "F3")})"))}");
        var joint = new NestedComparison(timeOnly, full).LikelihoodRatio;
        var evidence = $"likelihood ratio {Text.Number(joint.Statistic, "F2")} on {Text.Number(joint.DegreesOfFreedom)} degrees of "
            + $"freedom, p = {Text.Number(joint.P, "F2")}";
        run.Claim("selection", "time alone", joint.P > 0.05, evidence);

        var (student, logit) = (full.TestTerms(cancellation: run.Cancellation),
            run.Fit("logit")!.TestTerms(cancellation: run.Cancellation));
        var survives = joint.P > 0.05 && student.All(test => test.P < 0.05 == (test.Name == "ttme"));
        run.Report.Heading("Does only waiting time matter?")
            .Paragraph($"{(survives ? "Yes" : "No")}, by likelihood ratios. Dropping the other three variables together ({evidence}) "
                + $"moves AIC from {Text.Number(full.Aic, "F1")} to {Text.Number(timeOnly.Aic, "F1")}. Wald tests describe the curvature "
                + "at one maximum only, so they are a poor guide to a likelihood that has several. The table drops one variable at a time.")
            .Table(["Variable", "df", "Student(0.496): ratio", "p", "Logit: ratio", "p"], student.Zip(logit, (s, l) => (string[])[
                s.Name, Text.Number(s.DegreesOfFreedom), Text.Number(s.Statistic, "F2"), Rounded(s.P), Text.Number(l.Statistic, "F2"),
                Rounded(l.P)]));
        return survives;

        static string Rounded(double p) => p < 0.001 ? "< 0.001" : Text.Number(p, "F3");
    }
}
