namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>Section 2.4.1: one outlier added to Finney's data, Figures 11 to 13.</summary>
internal static class VasoConstriction
{
    /// <summary>Checks the section, and says whether the Student slopes outlast those of the logit.</summary>
    public static bool Replicate(StudyRun run)
    {
        var table = run.Data("vaso.csv");
        var data = new BinarySample([.. table.Numbers("Volume").Zip(table.Numbers("Rate"), table.Numbers("Y"))
            .Select(row => ((double[])[Math.Log(row.First), Math.Log(row.Second)], row.Third == 1))]);
        run.Report.Heading("One outlier in the vaso-constriction data");
        var resists = MovingPoint(run, data);
        OneVariable(run, data.FirstColumn());
        return resists;
    }

    private static string Two(double value) => Text.Number(value, "F2");

    private static bool MovingPoint(StudyRun run, BinarySample data)
    {
        const string Fit = "one outlier";
        double[] positions = [.. Enumerable.Range(-40, 81).Select(k => k / 4.0)];
        (double S, double[] Slopes, double[] Kept, int Correct)[] Path(Link link)
        {
            var clean = data.Fit(link);
            run.Record($"vaso-constriction under {link.Name}", clean.LogLikelihood);
            return run.Replicates("Figure 12", positions.Length, i =>
            {
                var sample = data.WithSuccessAt(positions[i], positions[i]);
                var fit = sample.Fit(link);
                return (positions[i], fit.Normalise().Coefficients.Skip(1).Select(slope => slope.Estimate).ToArray(),
                    (double[])[fit.Slope(0) / clean.Slope(0), fit.Slope(1) / clean.Slope(1)], fit.Correct(sample));
            });
        }
        var (logit, student) = (Path(Link.Logit), Path(BinaryFit.Heavy));

        var least = student.Where(at => at.S > -7).Min(at => at.Kept.Min());
        var most = logit.Where(at => at.S < -3).Max(at => at.Kept.Max(Math.Abs));
        run.Claim(Fit, "student slopes", least > 0.5,
            $"each keeps at least {Two(least)} of its size without the point (claimed: above 0.5)");
        run.Claim(Fit, "logit slopes", most < 0.25, $"each keeps at most {Two(most)} of its size without the point (claimed: below 0.25)");
        int[] leads = [.. student.Zip(logit, (s, l) => s.Correct - l.Correct)];
        run.Claim(Fit, "accuracy", leads.Count(lead => lead > 0) > 0.8 * leads.Length, $"of {Text.Count(leads.Length, "position")}, it is "
            + $"ahead at {Text.Number(leads.Count(lead => lead > 0))} and behind at {Text.Number(leads.Count(lead => lead < 0))} (claimed: "
            + "ahead at over 80%)");
        int[] jumps =
            [.. new[] { student, logit }.Select(path => path.Zip(path.Skip(1)).Count(pair => pair.First.Correct != pair.Second.Correct))];
        run.Claim(Fit, "jumps", jumps[0] < jumps[1], $"{Text.Count(jumps[0], "jump")} against {Text.Number(jumps[1])}");

        var figure = new Figure(columns: 2);
        var (slopes, accuracy) = (figure.Panel("s", "Normalised slope"), figure.Panel("s", "Rows of the 40 classified correctly"));
        foreach (var (path, name, colour) in new[] { (logit, "logit", Palette.Orange), (student, "Student(0.6)", Palette.Blue) })
        {
            slopes.Line(positions, path.Select(at => Math.Round(at.Slopes[0], 3)), name, colour)
                .Line(positions, path.Select(at => Math.Round(at.Slopes[1], 3)), colour: colour, dashed: true);
            accuracy.Line(positions, path.Select(at => (double)at.Correct), name, colour);
        }
        run.Report.Paragraph("A success is added at (s, s). For negative s it lies ever deeper among the failures. Even at s = -10, the "
                + $"highest maximum under Student(0.6) keeps {Two(student[0].Kept.Min())} of each slope. The thesis finds such slopes only "
                + "above s = -7.")
            .Figure("figure-12", figure, "Figure 12, redrawn. Solid slopes are those of log volume, and dashed ones those of log rate.");
        return least > most;
    }

    private static void OneVariable(StudyRun run, BinarySample data)
    {
        const string Fit = "one variable";
        double[] added = [-1, -3, -5], range = [.. Enumerable.Range(-50, 71).Select(k => k / 10.0)];
        RegressionFit[] Fits(Link link) => [data.Fit(link), .. added.Select(x => data.WithSuccessAt(x).Fit(link))];
        double Gap(RegressionFit a, RegressionFit b) => range.Max(x => Math.Abs(a.Probability(x) - b.Probability(x)));
        var (logit, student) = (Fits(Link.Logit), Fits(BinaryFit.Heavy));
        void Small(string term, double gap, double bound) =>
            run.Claim(Fit, term, gap < bound,
                $"probabilities differ by at most {Text.Number(gap, "F3")} (claimed: below {Text.Number(bound)})");
        void Falls(string term, Func<RegressionFit, double> value, string what) => run.Claim(
            Fit, term, value(logit[1]) >= value(logit[2]) && value(logit[2]) >= value(logit[3]) && value(logit[1]) > value(logit[3]),
            $"with the point at -1, -3 and -5, {what} {string.Join(", ", logit.Skip(1).Select(fit => Text.Number(value(fit), "0.##")))}");

        Small("near", Gap(logit[0], logit[1]), 0.1);
        Falls("flatter", fit => fit.Slope(0), "the slope is");
        Falls("crossing", fit => fit.Crossing(), "it crosses at");
        Falls("errors", fit => fit.Correct(data), "the original rows classified correctly number");
        Small("together", student.Skip(1).SelectMany(_ => student.Skip(1), Gap).Max(), 0.05);
        Small("unmoved", student.Max(fit => Gap(fit, student[0])), 0.1);

        var figure = new Figure(columns: 2);
        int[] colours = [Palette.Black, Palette.Vermilion, Palette.Green, Palette.Blue];
        foreach (var (fits, title) in new[] { (logit, "Logit"), (student, "Student(0.6)") })
        {
            var panel = figure.Panel("Log volume", "Probability", title).HorizontalRule(0.5).Scatter(data, row => row.Y ? 1 : 0);
            foreach (var (k, fit) in fits.Index())
            {
                panel.Curve(-5.2, 2, x => fit.Probability(x), k == 0 ? "no point" : $"point at {Text.Number(added[k - 1])}", colours[k]);
            }
            Array.ForEach([1, 2, 3], k => panel.Points([added[k - 1]], [1], colour: colours[k], size: 4));
        }
        run.Report.Figure("figure-13", figure, "Figure 13, redrawn.");
    }
}
