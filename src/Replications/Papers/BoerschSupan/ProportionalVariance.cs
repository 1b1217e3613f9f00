namespace Cutpoint.Replications.Papers.BoerschSupan;

/// <summary>Equation 6: development at time t is logistic with mean t and scale sqrt(b² t), and moults happen at a_1 to a_6.</summary>
internal sealed record ProportionalVariance(double[] Moults, double BSquared)
{
    private const string Claims = "proportional variance", LogB = "scale((Intercept))";
    private const string Original = "Kemp, Dennis and Beckwith (1986)", Refitted = "Cutpoint";

    public static void Replicate(StudyRun run, Budworms budworms)
    {
        run.Transformations["b^2"] = new Transformation(LogB, logB => Math.Exp(2 * logB), squared => Math.Log(squared) / 2);
        var estimates = FitEstimates.Of(run.Fit("variance, SAS")!);
        var printed = Budworms.PrintedEstimates(run, "variance, Kemp");
        var (ours, kemp) = (new ProportionalVariance(estimates[..^1], Math.Exp(2 * estimates[^1])),
            new ProportionalVariance(printed[..^1], printed[^1]));

        var b = Math.Sqrt(ours.BSquared);
        run.ClaimEqual(Claims, "same", "the two fits' estimates, so converted,", [.. ours.Moults.Select(a => a / b), -1 / b],
            FitEstimates.Of(run.Fit("rescaled, Candy")!));
        var moults = ours.Moults.Zip(kemp.Moults, (a, theirs) => 100 * Math.Abs((a / theirs) - 1)).Max();
        run.Claim(Claims, "thresholds", moults < 1, $"at most {Text.Number(moults, "F2")}%");
        var variance = 100 * Math.Abs((ours.BSquared / kemp.BSquared) - 1);
        run.Claim(Claims, "variance", Math.Round(variance) == 9, $"{Text.Number(variance, "F1")}%");

        run.Report.Heading("Figures 1 and 2")
            .Figure("figure-1", Densities(ours, kemp), "Figure 1, redrawn. The density of development at five times. The area between "
                + "two of the refitted thresholds (vertical rules) is the share of insects in that stage.")
            .Figure("figure-2", Shares(ours, kemp, budworms), "Figure 2, redrawn. The expected share of each stage, with the observed "
                + "shares added as points. The original estimates (dashed) and the refitted ones (solid) nearly coincide.");
    }

    private static Figure Densities(ProportionalVariance ours, ProportionalVariance kemp)
    {
        var figure = new Figure();
        var panel = figure.Panel("Development (degree days)", "Density").XRange(0, 750).YRange(0, 0.028);
        foreach (var time in (double[])[100, 225, 350, 475, 600])
        {
            panel.Curve(time - 200, time + 200, s => ours.Density(s, time), Refitted, Palette.Vermilion)
                .Curve(time - 200, time + 200, s => kemp.Density(s, time), Original, Palette.Black, dashed: true)
                .Label(time, ours.Density(time, time), $"t = {Text.Number(time)}");
        }
        foreach (var (at, moult) in ours.Moults.Index())
        {
            panel.VerticalRule(moult, $"a{Text.Number(at + 1)}");
        }
        return figure;
    }

    private static Figure Shares(ProportionalVariance ours, ProportionalVariance kemp, Budworms budworms)
    {
        var figure = new Figure(panelHeight: 380);
        var panel = figure.Panel("Degree days", "Share of insects");
        foreach (var stage in Enumerable.Range(1, Budworms.Stages))
        {
            var seen = budworms.Occasions.Where(each => each.Counts[stage - 1] > 0).ToList();
            panel.Curve(1, 750, t => ours.Share(stage, t), $"stage {Text.Number(stage)}", stage - 1)
                .Curve(1, 750, t => kemp.Share(stage, t), colour: stage - 1, dashed: true)
                .Points(seen.Select(each => each.Time), seen.Select(each => each.Counts[stage - 1] / each.Counts.Sum()), colour: stage - 1);
        }
        return figure;
    }

    private double Scale(double time) => Math.Sqrt(BSquared * time);

    private double Density(double development, double time) =>
        Math.Exp(Link.Logit.LogDensity((development - time) / Scale(time))) / Scale(time);

    private double Share(int stage, double time) => Budworms.Share(Link.Logit, stage, cut => (Moults[cut] - time) / Scale(time));
}
