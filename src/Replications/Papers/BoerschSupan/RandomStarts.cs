using Cutpoint.Numerics;
using MathNet.Numerics.Statistics;

namespace Cutpoint.Replications.Papers.BoerschSupan;

/// <summary>Appendix A: the cumulative model fitted from random starting values, for one link.</summary>
internal sealed class RandomStarts
{
    private const string Claims = "starting values";
    private const int Plotted = 100;
    private readonly RegressionFit best;
    private readonly Trial[] trials;

    private RandomStarts(StudyRun run, Budworms budworms, string link)
    {
        best = (RegressionFit)run.Fit($"{link}, Candy")!;
        trials = run.Replicates($"random starts, {link}", run.Full ? 10_000 : 1000, i =>
            Try(budworms, Draw(new RandomStream(seed: 1, stream: i))));
    }

    private string LinkName => best.Specification.Link.Name;

    /// <returns>How many of the starts reached the maximum, in words.</returns>
    public static string Replicate(StudyRun run, Budworms budworms)
    {
        RandomStarts[] links = [new(run, budworms, "logit"), new(run, budworms, "cloglog")];
        foreach (var (starts, bound) in links.Zip([0.5, 2]))
        {
            var largest = starts.Variation().Max();
            run.Claim(Claims, starts.LinkName, largest < bound, $"largest coefficient of variation: {Percent(largest)}%");
            run.Record($"share of starts that reach the maximum, {starts.LinkName}", starts.trials.Average(trial => trial.Reached ? 1 : 0));
        }
        var elsewhere = links[1].trials.Count(trial => trial.Converged && !trial.Reached);
        run.Claim(Claims, "local", elsewhere > 0,
            $"{Text.Number(elsewhere)} of {Text.Count(links[1].trials.Length, "start")} end at another optimum");
        run.Explain(row => row.Key == (Claims, Quantities.Claim, "local"), links[1].trials.All(trial => trial.Reached),
            "Every start leads to the same maximum, as it must: with a log-concave density the log-likelihood is concave.");

        Write(run, links);
        var (reached, all) = (links.Sum(starts => starts.trials.Count(trial => trial.Reached)), links.Sum(starts => starts.trials.Length));
        return $"{(reached == all ? "all" : Text.Number(reached, "N0") + " of")} {Text.Number(all, "N0")}";
    }

    /// <summary>Thresholds that add up six draws from U(1, 20), and a slope from U(-1, 1).</summary>
    private static double[] Draw(RandomStream random)
    {
        var sum = 0.0;
        return [.. Enumerable.Range(1, Budworms.Stages - 1).Select(_ => sum += random.Uniform(1, 20)), random.Uniform(-1, 1)];
    }

    private static string Percent(double variation) => variation < 1e-5 ? "< 0.00001" : Text.Number(variation, "G2");

    private static void Write(StudyRun run, RandomStarts[] links)
    {
        var paper = run.Data("table-s1.csv");
        string[] terms = [.. links[0].best.Coefficients.Select(c => c.Name)];
        string[] Row(string label, Func<RandomStarts, int, string?> cell) =>
            [label, .. links.Select((starts, at) => cell(starts, at) ?? "")];

        run.Report.Heading("Starting values")
            .Paragraph($"Each link was fitted from {Text.Number(links[0].trials.Length, "N0")} starts, "
                + "drawn as in appendix A.1: thresholds that "
                + "add up draws from U(1, 20), and a slope from U(-1, 1). "
                + "A start has reached the maximum if the fit reports convergence and "
                + "every estimate equals the default fit's to 7 digits. No run is filtered out and no probability is clamped.")
            .Paragraph("**The optimisers differ.** The paper used BFGS. "
                + "Cutpoint first halves all the starting values together for as long as "
                + "that raises the likelihood, and then takes Newton steps on exact derivatives, with a line search. Little of a start "
                + "survives so many halvings, so the last row shows the Newton steps alone, from the start as drawn. With the cloglog link "
                + "they need the halving: far out in its tail the log-likelihood falls like -exp(η), which a parabola cannot follow.")
            .Table(["", .. links.Select(starts => starts.LinkName)],
            [
                Row("Paper: converged", (_, at) => paper["converged"].Label(at)),
                Row("Paper: of those, near the best fit", (_, at) => paper["kept"].Label(at)),
                Row("Cutpoint: reached the maximum", (starts, _) => starts.Share(trial => trial.Reached, 0.1)),
                Row("Starts that were halved", (starts, _) => starts.Share(trial => trial.Halvings > 0, 1)),
                Row("Median number of halvings", (starts, _) =>
                    Text.Number(starts.trials.Select(trial => (double)trial.Halvings).Median())),
                Row("Reached it without halving (to the nearest 5%)", (starts, _) => starts.Share(trial => trial.ReachedUnaided, 5)),
            ])
            .Paragraph("Table S1's coefficients of variation, in percent, describe the paper's optimiser "
                + "and not the data, so they get no verdict. "
                + "Its correlations between starts and estimates have no counterpart here, where the estimates do not vary.")
            .Table(["Term", .. links.SelectMany(starts => new[] { $"Paper, {starts.LinkName}", "Cutpoint" })],
                terms.Select((term, k) => links
                    .SelectMany((starts, at) => new[] { Text.Number(paper.Numbers(term)[at], "F3"), Percent(starts.Variation()[k]) })
                    .Prepend(term)));

        var figure = new Figure(columns: 2, panelHeight: 320);
        Array.ForEach(links, starts => starts.Draw(figure, Budworms.PrintedEstimates(run, $"{starts.LinkName}, Candy")));
        run.Report.Figure("figure-s1", figure,
            $"Figure S1, redrawn for the first {Text.Number(Plotted)} starts: each estimate against its starting value. "
            + "Dashed lines are Candy's estimates, which are printed to two decimals.");
    }

    private Trial Try(Budworms budworms, double[] start)
    {
        var named = best.Coefficients.Select(c => c.Name).Zip(start).ToDictionary();
        var fit = RegressionModel.Fit(budworms.Table, best.Specification with { Start = named });

        var (newton, map) = (new Newton(fit.Likelihood), fit.Problem.Map);
        var drawn = map.ToParameters(start);
        var halvings = Math.Log2(Lanes.Largest(drawn) / Lanes.Largest(StartingValues.Given(fit.Problem, named, fit.Likelihood, newton)));
        var unaided = newton.Maximise(drawn);
        return new Trial(start, fit.Estimates, fit.Converged, fit.Converged && FitEstimates.AreEqual(fit.Estimates, best.Estimates),
            (int)Math.Round(halvings), unaided.Converged && FitEstimates.AreEqual(map.ToCoefficients(unaided.Point), best.Estimates));
    }

    private string Share(Func<Trial, bool> happened, double nearest) =>
        Text.Number(nearest * Math.Round(100.0 * trials.Count(happened) / trials.Length / nearest), "0.#") + "%";

    /// <summary>Each estimate's coefficient of variation over all the starts, in percent.</summary>
    private double[] Variation() => [.. best.Estimates.Select((estimate, k) =>
        100 * trials.Select(trial => trial.End[k]).StandardDeviation() / Math.Abs(estimate))];

    private void Draw(Figure figure, double[] candy)
    {
        var thresholds = figure.Panel("Starting threshold", "Estimate", $"{LinkName}: thresholds").YRange(0, 30);
        var slope = figure.Panel("Starting slope", "Estimate", $"{LinkName}: slope").YRange(-0.1, 0);
        foreach (var (k, coefficient) in best.Coefficients.Index())
        {
            (k < candy.Length - 1 ? thresholds : slope).HorizontalRule(candy[k])
                .Points(trials[..Plotted].Select(t => t.Start[k]), trials[..Plotted].Select(t => t.End[k]), coefficient.Name, size: 2);
        }
    }

    private sealed record Trial(double[] Start, double[] End, bool Converged, bool Reached, int Halvings, bool ReachedUnaided);
}
