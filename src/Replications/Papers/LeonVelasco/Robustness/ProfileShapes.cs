using Cutpoint.Numerics;

namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>Figure 8: profiles of the degrees of freedom on simulated data, and how well Algorithm 1 does without them.</summary>
internal static class ProfileShapes
{
    private const string Fit = "profiles";
    private static readonly double[] Truths = [0.3, 1.5, 6];
    private static readonly string[] Shapes = ["falling", "peaked", "rising"];

    public static void Replicate(StudyRun run)
    {
        // The thesis's steps of 0.05 from 8 down to 0.25. The flat part needs fewer.
        double[] grid = [.. Enumerable.Range(5, 156).Where(k => run.Full || k <= 20 || k % 20 == 0 || k == 30)
            .Select(k => k / 20.0).Reverse()];
        var count = run.Full ? 100 : 30;
        var all = run.Replicates("Figure 8", count * Truths.Length, i => Trial.Of(Truths[i / count], i % count, grid, run.Cancellation));
        var trials = all.Chunk(count).ToList();

        run.Claim(Fit, "flat", Simulated.Mean(all.Select(t => Math.Abs(t.AtThirty - t.Profile[0]))),
            "mean absolute difference", below: 0.5);
        foreach (var shape in Shapes)
        {
            run.Claim(Fit, shape, Simulated.Share(all.Select(t => t.Shape == shape)), "share of the samples", above: 0.05);
        }
        run.Claim(Fit, "algorithm", Simulated.Mean(all.Select(t => t.Profile.Max() - t.ByAlgorithm)), "mean shortfall", below: 0.5);

        var figure = new Figure(columns: 3, panelHeight: 300);
        foreach (var (truth, samples) in Truths.Zip(trials))
        {
            var panel = figure.Panel("Degrees of freedom", "Log-likelihood less that at 1", $"True value {Text.Number(truth)}")
                .VerticalRule(1);
            foreach (var profile in samples.Take(6).Select(trial => trial.Profile))
            {
                panel.Line(grid, profile.Select(value => Math.Round(value - profile[Array.IndexOf(grid, 1)], 3)), thickness: 1.2);
            }
        }
        run.Report.Heading("Profiles of the degrees of freedom")
            .Paragraph($"The thesis draws one sample of 100 rows for each true value, and finds one shape in each. Here are "
                + $"{Text.Number(count)} for each. A profile is *falling* if it is highest at the grid's end, 0.25, *peaked* if it is "
                + "highest after that but below 0.8, and *rising* if it is highest above 1. The table gives their shares, with Monte Carlo "
                + "errors. A true value does not fix the shape.")
            .Table(["True value", .. Shapes], Truths.Zip(trials, (truth, samples) =>
                Shapes.Select(shape => Simulated.Share(samples.Select(t => t.Shape == shape)).ToString()).Prepend(Text.Number(truth))))
            .Figure("figure-8", figure, "Figure 8, redrawn with the first six samples for each true value.");
    }

    private sealed record Trial(double[] Profile, string? Shape, double AtThirty, double ByAlgorithm)
    {
        public static Trial Of(double truth, int number, double[] grid, CancellationToken cancellation)
        {
            var sample = BinarySample.Draw(new RandomStream(8, (1000 * Array.IndexOf(Truths, truth)) + number), [1], 1,
                Link.Student(truth));
            var logit = sample.Fit(Link.Logit);
            var profile = new StudentProfile(RegressionModel.Family(logit.Problem, logit.Maxima[0], cancellation));
            profile.Trace(grid);
            profile.Search(grid[^1]);
            var values = Array.ConvertAll(grid, nu => profile.At(nu).Value);
            var shape = grid[Array.IndexOf(values, values.Max())] switch
            {
                0.25 => Shapes[0],
                < 0.8 => Shapes[1],
                > 1 => Shapes[2],
                _ => null
            };
            return new Trial(values, shape, profile.At(30).Value, sample.Fit(Link.Auto).LogLikelihood);
        }
    }
}
