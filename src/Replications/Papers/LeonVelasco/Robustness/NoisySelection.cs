using Cutpoint.Numerics;

namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>Section 2.5.2 and appendix A.2, Figures 17 and 42 to 44: which variables backward selection keeps.</summary>
internal static class NoisySelection
{
    private static readonly (int Figure, double[] Delta)[] Designs =
        [(17, [1, 0]), (42, [0.8, -0.6, 0, 0]), (43, [0.8, 0.4, -0.4, 0.2, 0, 0]), (44, [0.8, 0.4, -0.4, 0.2, 0, 0, 0, 0])];

    /// <summary>
    /// Checks the section, and returns how often each link keeps the one noisy variable, at low overlap with 2% to 15% of outliers.
    /// </summary>
    public static (Simulated Logit, Simulated Student) Replicate(StudyRun run)
    {
        int[] counts = run.Full ? [0, 2, 4, 6, 8, 10, 12, 15, 20] : [0, 2, 6, 10, 15, 20];
        int Replicates(double[] delta) => run.Full ? 100 : delta.Length == 2 ? 30 : 8;
        var studies = Array.ConvertAll(Designs, design => Cell.Run(run, $"Figure {Text.Number(design.Figure)}", design.Figure, counts,
            Replicates(design.Delta), (cell, random) => Trial.Of(design.Delta, cell, random, run.Cancellation)));
        Simulated Mean(int design, Func<Cell, bool> where, Func<Trial, double> value) =>
            Simulated.Mean(studies[design].Where(t => where(t.Cell)).Select(t => value(t.Trial)));
        static bool IsPronounced(Cell cell) => cell is { IsLow: true, Outliers: >= 2 and <= 15 };
        static bool HasFew(Cell cell) => cell is { IsLow: true, Outliers: < 10 };
        Simulated NoiseGap(int design) => Mean(design, IsPronounced, t => t.Logit.Noisy - t.Student.Noisy);
        Simulated RealGap(int design, Func<Cell, bool> where) => Mean(design, where, t => t.Student.Real - t.Logit.Real);

        const string One = "selection", More = "more variables";
        run.Claim(One, "real alike", RealGap(0, cell => cell.IsLow), "Student's share less the logit's", -0.1, 0.1);
        run.Claim(One, "real at high overlap", RealGap(0, cell => cell is { Overlap: 0.8, Outliers: > 5 }),
            "Student's share less the logit's", above: 0);
        run.Claim(One, "noise", NoiseGap(0), "the logit's share less Student's", above: 0.2);
        run.Claim(One, "student rarely", Mean(0, HasFew, t => t.Student.Noisy), "share by AIC", below: 0.1);
        run.Claim(One, "logit always", Mean(0, cell => cell is { IsLow: true, Outliers: 15 }, t => t.Logit.Noisy),
            "share with 15% of outliers", above: 0.9);
        run.Claim(More, "narrower", NoiseGap(0) - NoiseGap(3),
            "the gap in noisy variables kept with 2 variables, less that with 8", above: 0);
        for (var design = 1; design < Designs.Length; design++)
        {
            var size = Text.Number(Designs[design].Delta.Length);
            run.Claim(More, $"noise {size}", NoiseGap(design), "the logit's share less Student's, with 2% to 15% of outliers", above: 0);
            run.Claim(More, $"real {size}", RealGap(design, IsPronounced),
                "Student's share less the logit's, with 2% to 15% of outliers", above: 0);
        }

        run.Report.Heading("Selection")
            .Paragraph($"Each setting has {Text.Count(Replicates(Designs[0].Delta), "sample")}"
                + (run.Full ? "" : $" with two variables and {Text.Number(Replicates(Designs[1].Delta))} with more; the thesis has 100")
                + ". The table gives the share of noisy variables kept, at low overlap with 2% to 15% of outliers.")
            .Table(["Variables", "Logit, AIC", "Student, AIC", "Logit, BIC", "Student, BIC"], Designs.Select((design, k) =>
                new Func<Trial, Kept>[] { t => t.Logit, t => t.Student, t => t.LogitByBic, t => t.StudentByBic }
                    .Select(kept => Mean(k, IsPronounced, t => kept(t).Noisy).ToString()).Prepend(Text.Number(design.Delta.Length))))
            .Paragraph($"With two variables, low overlap and under 10% of outliers, Student keeps the noisy one in "
                + $"{Mean(0, HasFew, t => t.Student.Noisy)} of samples by AIC and {Mean(0, HasFew, t => t.StudentByBic.Noisy)} by BIC. The "
                + "thesis reports under a tenth, which is less than the 16% at which AIC keeps a useless variable in a true model.");
        foreach (var ((number, delta), trials) in Designs.Zip(studies))
        {
            run.Report.Figure($"figure-{Text.Number(number)}", Draw(trials), $"Figure {Text.Number(number)}, redrawn by AIC, for delta = "
                + $"({string.Join(", ", delta.Select(Text.Number))}). Dashed lines are real variables, and solid lines noisy ones.");
        }
        return (Mean(0, IsPronounced, t => t.Logit.Noisy), Mean(0, IsPronounced, t => t.Student.Noisy));
    }

    private static Figure Draw((Cell Cell, Trial Trial)[] trials)
    {
        var figure = new Figure(columns: 4, width: 1000, panelHeight: 280);
        foreach (var alike in trials.GroupBy(t => t.Cell.Overlap))
        {
            var cells = alike.GroupBy(t => (double)t.Cell.Outliers, t => t.Trial).ToList();
            var panel = figure.Panel("Outliers (%)", "Share kept", $"d = {Text.Number(alike.Key)}").YRange(-0.02, 1.02);
            void Lines(Func<Trial, Kept> kept, string name, int colour) => panel
                .Line(cells.Select(cell => cell.Key), cells.Select(cell => cell.Average(t => kept(t).Noisy)), name, colour)
                .Line(cells.Select(cell => cell.Key), cells.Select(cell => cell.Average(t => kept(t).Real)), colour: colour, dashed: true);
            Lines(t => t.Logit, "logit", Palette.Orange);
            Lines(t => t.Student, "Student", Palette.Blue);
        }
        return figure;
    }

    /// <summary>The shares of the real and of the noisy variables that a selection keeps.</summary>
    private readonly record struct Kept(double Real, double Noisy);

    private sealed record Trial(Kept Logit, Kept Student, Kept LogitByBic, Kept StudentByBic)
    {
        public static Trial Of(double[] delta, Cell cell, RandomStream random, CancellationToken cancellation)
        {
            var sample = BinarySample.Draw(random, delta, cell.Overlap, Link.Logit)
                .WithOutliers(random, cell.Outliers, BinarySample.OutlierCentre(delta));
            var (logit, student) = (sample.Fit(Link.Logit), sample.Fit(Link.Auto, RobustnessPaper.Starts));

            // The two criteria walk the same path and stop at different places, and Algorithm 1 may choose the logit.
            Dictionary<(Link, string), FittedModel> known = [];
            Array.ForEach([logit, student], fit => known.TryAdd((fit.Specification.Link, fit.Specification.Formula), fit));
            FittedModel Refit(Table data, ModelSpecification model, CancellationToken token)
            {
                lock (known)
                {
                    return known.GetValueOrDefault((model.Link, model.Formula))
                        ?? (known[(model.Link, model.Formula)] = RegressionModel.Refit(data, model, token));
                }
            }
            Kept Select(RegressionFit full, Criterion criterion)
            {
                var options = new StepwiseOptions { Criterion = criterion, Direction = StepDirection.Backward };
                var chosen = Stepwise.Select(new Submodels(full.Data, full.Specification, Refit), options, null, cancellation)
                    .Fit.Coefficients;
                double Share(bool noisy) =>
                    delta.Index().Where(x => x.Item == 0 == noisy).Average(x => chosen.IndexOf(BinaryFit.Name(x.Index)) < 0 ? 0 : 1);
                return new Kept(Share(noisy: false), Share(noisy: true));
            }
            return new Trial(Select(logit, Criterion.Aic), Select(student, Criterion.Aic), Select(logit, Criterion.Bic),
                Select(student, Criterion.Bic));
        }
    }
}
