using Cutpoint.Numerics;

namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>Section 2.4.3, Figures 15 and 41: one covariate, with more and more outliers.</summary>
internal static class OutlierSimulation
{
    private const string Fit = "outliers";
    private const double Clear = 2;

    /// <summary>Checks the section, and returns Student's lead at low overlap with 6% of outliers.</summary>
    public static Simulated Replicate(StudyRun run)
    {
        int[] counts = run.Full ? [.. Enumerable.Range(0, 21)] : [0, 1, 3, 6, 10, 15, 20];
        var replicates = run.Full ? 100 : 30;
        var trials = Cell.Run(run, "outliers", 15, counts, replicates, Trial.Of);
        Simulated Mean(Func<Cell, bool> where, Func<Trial, double> value) =>
            Simulated.Mean(trials.Where(t => where(t.Cell)).Select(t => value(t.Trial)));
        Simulated Lead(Func<Cell, bool> where) => Mean(where, trial => trial.Student.LogLikelihood - trial.Logit.LogLikelihood);
        Simulated LowLead(int count) => Lead(cell => cell.IsLow && cell.Outliers == count);
        static bool IsTypical(Cell cell) => cell is { Overlap: 0.1, Outliers: >= 1 and <= 10 };

        run.Claim(Fit, "range", counts.Where(count => count is >= 1 and <= 15).Select(LowLead).MinBy(lead => lead.Value),
            "smallest mean lead", above: Clear);
        run.Claim(Fit, "rises", LowLead(6) - LowLead(1), "difference of the mean leads at low overlap", above: 0);
        run.Claim(Fit, "falls", LowLead(6) - LowLead(15), "difference of the mean leads at low overlap", above: 0);
        run.Claim(Fit, "none", LowLead(0), "mean lead at low overlap", -Clear, Clear);
        run.Claim(Fit, "many", Lead(cell => cell.IsLow && cell.Outliers > 18), "mean lead at low overlap", -Clear, Clear);
        var byOverlap = Array.ConvertAll(RobustnessPaper.Overlaps, d => Lead(cell => cell.Overlap == d && cell.Outliers is >= 1 and <= 15));
        run.Claim(Fit, "overlap", byOverlap.Zip(byOverlap.Skip(1), (lower, higher) => lower - higher).MinBy(step => step.Value),
            "smallest fall in the mean lead from one overlap to the next, with 1% to 15% of outliers", above: 0);
        run.Claim(Fit, "fades", byOverlap[^1], "mean lead with 1% to 15% of outliers", -Clear, Clear);
        run.Claim(Fit, "prevails", Mean(IsTypical, t => t.Student.LogLikelihood > t.Logit.LogLikelihood + 1e-6 ? 1 : 0),
            "share of samples", above: 0.9);
        run.Claim(Fit, "training", Mean(IsTypical, t => t.Student.Training - t.Logit.Training), "mean gain in accuracy", above: 0);
        run.Claim(Fit, "testing", Mean(IsTypical, t => t.Student.Testing - t.Logit.Testing),
            "mean gain in accuracy on 30 new rows", above: 0);
        Simulated Heavy(double overlap) => Mean(cell => cell.Overlap == overlap && cell.Outliers <= 10, t => t.IsHeavy ? 1 : 0);
        run.Claim(Fit, "indicator", Heavy(0.05) - Heavy(0.8),
            "share of estimates below 0.5 at d = 0.05, less that at d = 0.8, with up to 10% of outliers", above: 0);

        Figure Boxes(string label, Func<Outcome, double> value)
        {
            var figure = new Figure(columns: 2, width: 900, panelHeight: 300);
            foreach (var alike in trials.GroupBy(t => t.Cell.Overlap))
            {
                var panel = figure.Panel("Outliers (%)", label, $"d = {Text.Number(alike.Key)}");
                foreach (var cell in alike.GroupBy(t => t.Cell.Outliers, t => t.Trial))
                {
                    var labelled = cell.Key == 0 && alike.Key == RobustnessPaper.Overlaps[0];
                    panel.Box(cell.Key - 0.2, cell.Select(t => Math.Round(value(t.Logit), 3)), labelled ? "logit" : null,
                        Palette.Orange, 0.36)
                        .Box(cell.Key + 0.2, cell.Select(t => Math.Round(value(t.Student), 3)), labelled ? "Student" : null,
                            Palette.Blue, 0.36);
                }
            }
            return figure;
        }
        run.Report.Heading("Outliers")
            .Paragraph($"Each setting has {Text.Count(replicates, "sample")}{(run.Full ? "" : "; the thesis has 100")}. The table gives "
                + "Student's mean lead in log-likelihood over the logit.")
            .Table(["Outliers", .. RobustnessPaper.Overlaps.Select(d => $"d = {Text.Number(d)}")], counts.Select(count =>
                RobustnessPaper.Overlaps.Select(d => Lead(cell => cell == new Cell(d, count)).ToString())
                    .Prepend($"{Text.Number(count)}%")))
            .Figure("figure-15", Boxes("Log-likelihood", outcome => outcome.LogLikelihood), "Figure 15, redrawn.")
            .Figure("figure-41", Boxes("Accuracy on the training rows", outcome => outcome.Training), "Figure 41, redrawn.");
        return LowLead(6);
    }

    private readonly record struct Outcome(double LogLikelihood, double Training, double Testing);

    private sealed record Trial(Outcome Logit, Outcome Student, bool IsHeavy)
    {
        public static Trial Of(Cell cell, RandomStream random)
        {
            double[] delta = [1];
            var training = BinarySample.Draw(random, delta, cell.Overlap, Link.Logit)
                .WithOutliers(random, cell.Outliers, BinarySample.OutlierCentre(delta));
            var testing = BinarySample.Draw(random, delta, cell.Overlap, Link.Logit, size: 30);
            Outcome Measure(RegressionFit fit) => new(fit.LogLikelihood, fit.Accuracy(training), fit.Accuracy(testing));
            var student = training.Fit(Link.Auto, RobustnessPaper.Starts);
            return new Trial(Measure(training.Fit(Link.Logit)), Measure(student), student.LinkEstimate!.DegreesOfFreedom < 0.5);
        }
    }
}
