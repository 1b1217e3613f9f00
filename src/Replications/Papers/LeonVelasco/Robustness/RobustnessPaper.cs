namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>Sections 2.4.3 and 2.5, and appendix A: the Student link against the logit, with outliers and noisy variables.</summary>
[Paper("leon-velasco-2022/robustness")]
internal sealed class RobustnessPaper : Paper
{
    /// <summary>The degrees of overlap d. The first two are the low ones.</summary>
    public static readonly double[] Overlaps = [0.05, 0.1, 0.3, 0.8];

    /// <summary>Few starts keep many thousands of fits affordable. The thesis uses one.</summary>
    public const int Starts = 3;

    public override void Replicate(StudyRun run)
    {
        run.Method.Paragraph("The chapter prints figures and no tables, so each statement of its text is turned into a check. Where it "
                + "says \"clearly\" or \"about\", the bound is ours and stands beside the result, as does the Monte Carlo error. "
                + "Log-likelihoods differ *clearly* when they are more than 2 apart, which is about the 5% point of a test of one "
                + "parameter. A sample has 100 rows of standard normal covariates with P(y = 1) = logistic(x'delta / d); *low overlap* "
                + "means d = 0.05 or 0.1.")
            .Paragraph("The thesis leaves these details open:")
            .Bullets(
                "Outliers are failures, added to the 100 rows. Section 2.5.2 places them at N(2 delta, 0.5) in a real variable and N(2, "
                    + "0.5) in a noisy one. We read 0.5 as the standard deviation, and use the same outliers in section 2.4.3.",
                $"*Student* is the link that Algorithm 1 chooses, from {Text.Count(Starts, "start")}. It may be the logit or probit. In a "
                    + "selection it is chosen for the full model and then held.",
                "Selection is backward by AIC, the default of the procedure that the thesis's package adapts. BIC is shown beside it.",
                "A sample that is separated counts at the limit of its log-likelihood, under the logit for both. Test rows have no "
                    + "outliers.");
        var lead = OutlierSimulation.Replicate(run);
        NoisyIllustration.Replicate(run);
        var (logit, student) = NoisySelection.Replicate(run);
        run.Conclusion = $"At low overlap, with 6% of outliers Student gains about {Text.Number(lead.Value, "F0")} in log-likelihood over "
            + $"the logit, and with 2% to 15% it keeps a noisy variable in about {Text.Number(student.Value, "0%")} of samples against the "
            + $"logit's {Text.Number(logit.Value, "0%")}.";
    }
}

/// <summary>One setting of a simulation.</summary>
/// <param name="Overlap">d.</param>
/// <param name="Outliers">Their number, which is also their percentage of the clean rows.</param>
internal readonly record struct Cell(double Overlap, int Outliers)
{
    public bool IsLow => Overlap <= 0.1;

    /// <summary>
    /// Runs every setting. A replicate's stream depends on its setting and number alone, so a short run is part of the full one.
    /// </summary>
    public static (Cell Cell, T Trial)[] Run<T>(
        StudyRun run, string stage, long seed, IEnumerable<int> outliers, int replicates, Func<Cell, Numerics.RandomStream, T> trial)
    {
        Cell[] cells = [.. RobustnessPaper.Overlaps.SelectMany(_ => outliers, (overlap, count) => new Cell(overlap, count))];
        return run.Replicates(stage, cells.Length * replicates, i =>
        {
            var cell = cells[i / replicates];
            var stream = (((Array.IndexOf(RobustnessPaper.Overlaps, cell.Overlap) * 100) + cell.Outliers) * 1000) + (i % replicates);
            return (cell, trial(cell, new Numerics.RandomStream(seed, stream)));
        });
    }
}
