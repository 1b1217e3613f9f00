namespace Cutpoint.Replications.Papers.LeonVelasco.Travel;

/// <summary>Figure 23: the log-likelihood against the degrees of freedom, for each reference alternative.</summary>
internal static class TravelProfiles
{
    private const string Fit = "profiles";

    // The thesis's grid, from the top, where the likelihood has one maximum.
    private static readonly double[] Grid = [.. Enumerable.Range(3, 18).Select(k => (double)k)
        .Concat(Enumerable.Range(4, 37).Select(k => k / 20.0)).OrderDescending()];

    public static void Replicate(StudyRun run, ChoiceFit full)
    {
        var references = full.Alternatives;
        var curves = run.Replicates("Figure 23", references.Count, k =>
        {
            var logit = ChoiceModel.Fit(full.Data, full.Specification with { Reference = references[k], Link = Link.Logit }, null,
                run.Cancellation);
            var profile = new StudentProfile(ChoiceModel.Family(logit.Problem, logit.Maxima[0], run.Cancellation));
            profile.Trace(Grid);
            Array.ForEach(run.Full ? Grid : [1, 0.5, 0.3], nu => profile.Search(nu));
            return (Best: Array.ConvertAll(Grid, nu => profile.At(nu).Value),
                Replayed: Array.ConvertAll(Grid, nu => ScoringReplay.Of(logit.Problem, Link.Student(nu)).LogLikelihood));
        });
        static double Peak(double[] curve) => Grid[Array.IndexOf(curve, curve.Max())];
        static string Coarse(double value) => Text.Number(value, "F0");

        double[] atEight = [.. curves.Select(curve => curve.Best[Array.IndexOf(Grid, 8)])];
        run.Claim(Fit, "alike at 8", atEight.All(value => Math.Abs(value + 177) < 1.5),
            $"they lie between {Text.Number(atEight.Min(), "F1")} and {Text.Number(atEight.Max(), "F1")} (claimed: within 1.5 of -177)");
        var ranked = references.Zip(curves, (name, curve) => (Name: name, curve.Best, curve.Replayed))
            .OrderByDescending(c => c.Best.Max()).ToList();
        run.Claim(Fit, "car", ranked[0].Name == "car",
            $"{ranked[0].Name} reaches {Coarse(ranked[0].Best.Max())}, and the next best, {ranked[1].Name}, "
                + $"{Coarse(ranked[1].Best.Max())}");
        var (_, best, replayed) = ranked[0];
        static bool PeaksAsPrinted(double[] curve) => Math.Abs(Peak(curve) - 0.5) < 0.11 && Math.Abs(curve.Max() + 147) < 2;
        run.Claim(Fit, "peak", PeaksAsPrinted(best),
            $"it is highest at {Text.Number(Peak(best))} degrees of freedom, at {Coarse(best.Max())}");
        run.Explain(row => row.Key == (Fit, Quantities.Claim, "peak"), PeaksAsPrinted(replayed),
            $"The replay of the thesis's algorithm does peak there, at {Text.Number(Peak(replayed))} degrees of freedom and "
            + $"{Coarse(replayed.Max())}, because it stops ever further from a maximum as the tails grow heavier.");

        var figure = new Figure(columns: 2);
        var (left, right) = (Panel("Highest maxima found"), Panel("Replay of the thesis's algorithm"));
        Panel Panel(string title) =>
            figure.Panel("Degrees of freedom", "Log-likelihood", title).LogX().YRange(-200, -125).VerticalRule(0.496);
        int[] colours = [Palette.Blue, Palette.Orange, Palette.Green, Palette.Vermilion];
        foreach (var (k, curve) in curves.Index())
        {
            left.Line(Grid, curve.Best.Select(value => Math.Round(value, 1)), references[k], colours[k]);
            right.Line(Grid, curve.Replayed.Select(value => Math.Round(value, 1)), references[k], colours[k]);
        }
        run.Report.Heading("The reference and the degrees of freedom")
            .Paragraph("Under any link but the logit, each reference alternative gives another model. Each curve on the left follows the "
                + "best maximum found from one value to the next, with searches from several starts "
                + (run.Full ? "at every value" : "at 1, 0.5 and 0.3") + ". It is a lower bound on the profile.")
            .Figure("figure-23", figure, "Figure 23, redrawn for each reference. The rule marks the thesis's 0.496.");
    }
}
