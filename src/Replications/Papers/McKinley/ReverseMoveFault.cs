using Cutpoint.Bayesian;

namespace Cutpoint.Replications.McKinley;

/// <summary>Measures how far the missing refusal in the authors' package moves the choice towards proportional odds.</summary>
internal static class ReverseMoveFault
{
    private const int PriorChains = 10, PriorIterations = 20_000;

    /// <summary>Writes the section, and returns the mean fall in a column's probability of non-proportional odds.</summary>
    public static Simulated Report(StudyRun run, Trial[] trials)
    {
        var (each, iterations) = run.Full ? (20, 20_000) : (3, 5_000);
        var chosen = Array.FindAll(trials, trial => trial.Number < each);
        var results = run.Replicates("the authors' sampler", chosen.Length, i =>
        {
            var problem = new BayesianProblem(chosen[i].Data.Table, Trial.Model, Trial.Priors with { Seed = chosen[i].Seed });
            double[] Run(bool isFaulty) =>
                new AuthorsSampler(problem, chosen[i].ProportionalFit, isFaulty).Run(iterations, run.Cancellation);
            return (Trial: chosen[i], Repaired: Run(false), Faulty: Run(true));
        });
        var shift = Simulated.Mean(results.Select(r => r.Repaired.Average() - r.Faulty.Average()));
        var gap = Simulated.Mean(results.Select(r => r.Repaired.Average() - r.Trial.NonProportional.Average()));
        var (repairedPrior, faultyPrior) = (WithoutLikelihood(run, isFaulty: false), WithoutLikelihood(run, isFaulty: true));
        var flips =
            Simulated.Mean(results.Select(r => r.Repaired.Zip(r.Faulty, (a, b) => (a >= 0.5 ? 1.0 : 0) - (b >= 0.5 ? 1 : 0)).Average()));
        run.Record("fault: fall in P(NPO)", shift);
        run.Record("fault: repaired sampler less ours", gap);
        run.Record("fault: prior P(NPO), faulty", faultyPrior);
        run.Record("fault: prior P(NPO), repaired", repairedPrior);

        run.Report.Heading("A fault in the authors' package")
            .Paragraph("A reversible jump must be refused when the opposite jump could not have reached the present state. BayesOrd 1.1 "
                + "omits that refusal in its move from NPO to PO. We wrote the paper's sampler, with the package's step of 1, and ran it "
                + "with and without the refusal. Whether the published runs had the fault is not known.")
            .Paragraph($"With the likelihood off, one binary column and slope SDs up to 5, P(NPO) must be one half. It is {repairedPrior} "
                + $"with the refusal and {faultyPrior} without it.")
            .Paragraph($"The table is from the first {each} data sets of each scenario, with {Text.Count(iterations, "iteration")} a run.")
            .Table(["Scenario", "Sampler", "Mean P(NPO)", "Share misclassified"],
                results.GroupBy(r => r.Trial.Scenario.Name).SelectMany(group =>
            {
                string[] Row(string sampler, IEnumerable<double[]> runs) =>
                [
                    $"({group.Key})", sampler, Simulated.Mean(runs.Select(p => p.Average())).ToString(),
                    Simulated.Mean(group.Zip(runs, (r, p) => r.Trial.MisclassifiedShare(p))).ToString(),
                ];
                return new[]
                {
                    Row("Cutpoint", group.Select(r => r.Trial.NonProportional)),
                    Row("authors', repaired", group.Select(r => r.Repaired)),
                    Row("authors', faulty", group.Select(r => r.Faulty)),
                };
            }))
            .Paragraph($"On the same data, the fault lowers a column's P(NPO) by {shift} on average, and the share of columns classified "
                + $"as NPO by {flips}. The repaired sampler shares no move with Cutpoint's, "
                + $"and its mean P(NPO) differs from ours by {gap}.");

        var figure = new Figure(columns: 2);
        double[] ours = [.. results.SelectMany(r => r.Trial.NonProportional)];
        void Draw(string title, IEnumerable<double> theirs, int colour) =>
            figure.Panel("P(NPO), Cutpoint", "P(NPO), the authors' sampler", title).XRange(-0.02, 1.02).YRange(-0.02, 1.02)
                .Line([0, 1], [0, 1], colour: Palette.Grey, dashed: true).Points(ours, theirs, colour: colour, size: 2.5);
        Draw("With the refusal", results.SelectMany(r => r.Repaired), Palette.Blue);
        Draw("Without it, as in the package", results.SelectMany(r => r.Faulty), Palette.Vermilion);
        run.Report.Figure("fault", figure, "A point for each column of each data set. A correct sampler scatters about the dashed line.");
        return shift;
    }

    // The prior probability of non-proportional odds, as the paper's sampler finds it.
    private static Simulated WithoutLikelihood(StudyRun run, bool isFaulty)
    {
        var table = new Table(Column.Of("y", [1, 2, 3]), Column.Of("x", [0, 1, 0]));
        return Simulated.Mean(run.Replicates("the prior", PriorChains, seed =>
        {
            var problem = new BayesianProblem(table, new("y ~ x"), Trial.Priors with { SlopeSdMax = 5, PriorOnly = true, Seed = seed });
            return new AuthorsSampler(problem, [-1, 1, 0], isFaulty).Run(PriorIterations, run.Cancellation)[0];
        }));
    }
}
