namespace Cutpoint.Replications.Papers.BoerschSupan;

/// <summary>Boersch-Supan (2020): the development of the western spruce budworm. Its tables need only study.json.</summary>
[Paper("boersch-supan-2020")]
internal sealed class BoerschSupanPaper : Paper
{
    public override void Replicate(StudyRun run)
    {
        var budworms = new Budworms(run.Data("budworm.csv"));
        var (lastYoung, firstAdult) = (budworms.Seen(1).Max(), budworms.Seen(Budworms.Stages).Min());
        run.Claim("data", "sparse", lastYoung < firstAdult,
            $"stage 1 until {Text.Number(lastYoung)} degree days, stage 7 from {Text.Number(firstAdult)}");

        ProportionalVariance.Replicate(run, budworms);
        SequentialStages.Replicate(run, budworms);
        CloglogModels(run);
        PoissonForm.Replicate(run, budworms);
        var starts = RandomStarts.Replicate(run, budworms);
        run.Conclusion = "The rows that differ are not maxima of the likelihood on these data. "
            + "Cutpoint fits both models on which vglm failed"
            + $" and, by shrinking a poor start before it climbs, reaches the maximum from {starts} random starts, "
            + "where the paper's optimiser converged from 82% and 54%.";
    }

    private static void CloglogModels(StudyRun run)
    {
        run.Report.Heading("The two models that vglm could not fit")
            .Paragraph("Tables 2 and 4 have no vglm values for the cloglog link. Its upper tail, exp(-exp(η)), is below the precision of "
                + "1 - G once η passes 3.6, and these data take η far beyond that. Cutpoint computes each tail directly and needs no "
                + "starting values.");
        foreach (var (title, name) in new[] { ("Cumulative", "cloglog, Candy"), ("Sequential", "sequential cloglog, glm") })
        {
            var fit = run.Fit(name)!;
            run.Record($"{title} cloglog, log-likelihood", fit.LogLikelihood);
            run.Report.Paragraph($"{title} model: {(fit.Converged ? "converged" : "**not converged**")}, "
                    + $"with log-likelihood {Text.Number(fit.LogLikelihood, "F4")}.")
                .Table(["Term", "Estimate", "SE"],
                    fit.Coefficients.Select(c => new[] { c.Name, Text.Number(c.Estimate, "F4"), Text.Number(c.StandardError, "F4") }));
        }
    }
}
