namespace Cutpoint.Replications.Papers.BoerschSupan;

/// <summary>What sections 3.3 and 4.3 say of the sequential model.</summary>
internal static class SequentialStages
{
    /// <summary>R's glm warns of fitted probabilities within ten machine epsilons of 0 or 1.</summary>
    private const double NumericallyZero = 2.220446049250313e-15;

    public static void Replicate(StudyRun run, Budworms budworms)
    {
        var joint = FitEstimates.Of(run.Fit("sequential logit, glm")!);
        int[] cuts = [.. Enumerable.Range(0, Budworms.Stages - 1)];
        var separate = Array.ConvertAll(cuts, cut => FitEstimates.Of(StopsOrGoesOn(budworms, cut)));
        run.ClaimEqual("sequential", "binary", "the joint and the six separate fits' estimates", joint,
            [.. separate.Select(fit => fit[0]), .. separate.Select(fit => fit[1])]);

        var least = cuts.SelectMany(cut => budworms.Occasions.Where(each => each.Counts[cut..].Sum() > 0),
            (cut, each) => Math.Exp(Link.Logit.LogCdf(-Math.Abs(joint[cut] + (joint[cuts.Length + cut] * each.Time))))).Min();
        run.Claim("sequential", "extreme", least < NumericallyZero, $"the smallest is {Text.Number(least, "0e0")}; glm warns below 2e-15");
    }

    /// <summary>The binary regression, among insects that reached a stage, of being in it and not beyond it.</summary>
    private static RegressionFit StopsOrGoesOn(Budworms budworms, int cut)
    {
        var reached = Table.FromRecords(budworms.Occasions.SelectMany(each => new[]
        {
            new { each.Time, Beyond = 0, Count = each.Counts[cut] },
            new { each.Time, Beyond = 1, Count = each.Counts[(cut + 1)..].Sum() },
        }));
        return RegressionModel.Fit(reached, new ModelSpecification("Beyond ~ Time") { Weights = "Count", Sign = Sign.Plus });
    }
}
