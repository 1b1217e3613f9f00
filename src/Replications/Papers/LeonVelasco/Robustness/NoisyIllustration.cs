using Cutpoint.Numerics;

namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>Section 2.5.1, Figure 16: how outliers move and tilt the boundary between the classes.</summary>
internal static class NoisyIllustration
{
    private const string Fit = "illustration";
    private const int Outliers = 5;
    private static readonly string[] Titles = ["x1 alone", "With the noisy x2", "Outliers in x1", "Outliers in x1 and x2"];

    public static void Replicate(StudyRun run)
    {
        var trials = run.Replicates("Figure 16", 100, i =>
        {
            var random = new RandomStream(16, i);
            var clean = BinarySample.Draw(random, [1, 0], 0.1, Link.Logit);
            BinarySample[] samples = [clean.FirstColumn(), clean, clean.WithOutliers(random, Outliers, [2, 0]),
                clean.WithOutliers(random, Outliers, [2, 2])];
            return Array.ConvertAll(samples, sample =>
                (Sample: sample, Logit: sample.Fit(Link.Logit), Student: sample.Fit(BinaryFit.Heavy, RobustnessPaper.Starts)));
        });
        static double Tilt(RegressionFit fit) => Math.Abs(double.RadiansToDegrees(Math.Atan2(fit.Slope(1), fit.Slope(0))));

        // A separated sample has a whole range of boundaries.
        var unique = Array.FindAll(trials, trial => trial.All(fits => fits.Logit.Converged));
        run.Claim(Fit, "same", Simulated.Mean(unique.Select(t => Math.Abs(t[0].Logit.Crossing() - t[0].Student.Crossing()))),
            "mean distance between the boundaries", below: 0.1);
        run.Claim(Fit, "upright", Simulated.Mean(unique.Select(t => Math.Max(Tilt(t[1].Logit), Tilt(t[1].Student)))),
            "mean of the larger tilt, in degrees", below: 10);
        run.Claim(Fit, "shift", Simulated.Mean(unique.Select(t =>
                Math.Abs(t[2].Logit.Crossing() - t[1].Logit.Crossing()) - Math.Abs(t[2].Student.Crossing() - t[1].Student.Crossing()))),
            "mean excess of the logit's move", above: 0);
        run.Claim(Fit, "tilt", Simulated.Mean(unique.Select(t => Tilt(t[3].Logit) - Tilt(t[3].Student))),
            "mean excess, in degrees", above: 0);

        var figure = new Figure(columns: 2, panelHeight: 300);
        foreach (var (title, (sample, logit, student)) in Titles.Zip(unique[0]))
        {
            var alone = sample.Columns == 1;
            double[] ends = alone ? [0, 1] : [-3.5, 3.5];
            var panel = figure.Panel("x1", alone ? "y" : "x2", title).XRange(-3.5, 3.5)
                .Scatter(sample, row => alone ? (row.Y ? 1 : 0) : row.X[1]);
            IEnumerable<double> Boundary(RegressionFit fit) =>
                ends.Select(x2 => fit.Crossing() - (alone ? 0 : x2 * fit.Slope(1) / fit.Slope(0)));
            panel.Line(Boundary(logit), ends, alone ? "logit" : null, Palette.Orange)
                .Line(Boundary(student), ends, alone ? "Student(0.6)" : null, Palette.Blue, dashed: true);
        }
        run.Report.Heading("A noisy variable")
            .Paragraph($"The thesis shows one sample at d = 0.1, with \"a few\" outliers. The checks use {Text.Number(Outliers)} outliers, "
                + $"and the {Text.Number(unique.Length)} of {Text.Count(trials.Length, "sample")} that are not separated.")
            .Figure("figure-16", figure, "Figure 16, redrawn with the first of those samples. Filled points are successes.");
    }
}
