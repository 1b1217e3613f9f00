using Cutpoint.Bayesian;

namespace Cutpoint.Replications.McKinley;

/// <summary>An analysis of real clustered ratings by the paper's whole method, in the place of its dog study.</summary>
internal static class SoupAnalysis
{
    private const string Formula = "SURENESS ~ PROD + factor(DAY) + SOUPTYPE + COLD + GENDER + (1 | RESP)";

    public static void Report(StudyRun run)
    {
        var options = new BayesianOptions { Select = true, Draws = run.Full ? 2500 : 600, Warmup = 300 };
        var posterior = BayesianModel.Sample(run.Data("soup.csv"), new(Formula), options, run.Progress, run.Cancellation);
        foreach (var column in posterior.Structures)
        {
            run.Record($"soup: P(excluded) of {column.Name}", new Simulated(column.Excluded, column.MonteCarloError));
        }
        var sd = posterior.ClusterSd!;
        run.Record("soup: SD of respondents", new Simulated(sd.Mean, sd.MonteCarloError));

        static string Two(double value) => TextTable.Fixed(value, 2);
        static string Interval(Marginal m) => $"{Two(m.Median)} ({Two(m.Lower)} to {Two(m.Upper)})";
        var odds = posterior.OddsRatios();
        string OddsAt(int column, int cut) => Interval(odds[posterior.Layout.Slope(column, cut) - posterior.Problem.Cuts]);
        string Names(Func<StructureProbabilities, bool> holds) =>
            posterior.Structures.Where(holds).Select(s => Markdown.Code(s.Name)).ToList() is [_, ..] names
                ? string.Join(", ", names) : "none";
        run.Report.Heading("In place of the dog study: ratings of soup")
            .Paragraph("**This analysis is ours, and replicates nothing.** It has the dog study's form: repeated ordinal ratings, a random "
                + "intercept, selection of terms, and a choice of structure for each column. "
                + $"{posterior.Problem.ClusterCount} respondents tasted {Text.Number(posterior.Observations, "N0")} samples of a reference "
                + "or a test soup, and rated from 1 to 6 how sure they were that it was not the reference (Christensen, Cleaver and "
                + "Brockhoff 2011). The priors are Cutpoint's defaults.")
            .CodeBlock($"cutpoint bayes soup.csv \"{Formula}\" --select --draws {options.Draws} --warmup {options.Warmup} --by PROD")
            .Table(
                ["Column", "Excluded", "PO", "NPO", "Odds ratio, lowest cut", "Odds ratio, highest cut"],
                posterior.Structures.Select((s, k) => new[]
                {
                    s.Name, Two(s.Excluded), Two(s.Proportional), Two(s.NonProportional), OddsAt(k, 0),
                        OddsAt(k, posterior.Problem.Cuts - 1),
                }))
            .Paragraph("Odds ratios are of a higher rating, averaged over models: medians with 95% intervals. "
                + $"More likely in the model than out: {Names(s => s.Excluded < 0.5)}. More likely NPO than PO, if included: "
                + $"{Names(s => s.ProportionalIfIncluded < 0.5)}. The respondents' SD is {Interval(sd)}. "
                + $"The best model has probability {Two(posterior.BestModels(1)[0].Probability)}. "
                + (posterior.HasMixed ? "The chains have mixed." : "**The chains have not mixed by the usual limits.**"));

        var figure = new Figure(columns: 2);
        foreach (var group in posterior.FittedShares("PROD", run.Cancellation).GroupBy(share => share.Group))
        {
            double[] at = [.. group.Select((_, level) => (double)level)];
            figure.Panel("Sureness", "Share of ratings", $"PROD = {group.Key}").Categories(posterior.Levels).YRange(0, 0.7)
                .Bars(at, group.Select(share => share.Observed), "observed", Palette.Sky)
                .Intervals(at, group.Select(share => share.Fitted.Lower), group.Select(share => share.Fitted.Upper), Palette.Black)
                .Points(at, group.Select(share => share.Fitted.Mean), "fitted", Palette.Black);
        }
        run.Report.Figure("soup", figure, "Observed shares, and the model-averaged fitted shares with 95% intervals.");
    }
}
