using Cutpoint.Mixed;

namespace Cutpoint.Replications;

/// <summary>
/// Grønberg, Jensen and Clemmensen: models 7 and 8 are simulated and refitted here; the peers' fits and all times are recorded.
/// </summary>
[Paper("gronberg-jensen-clemmensen")]
internal sealed class GronbergPaper : Paper
{
    private const int CoverageLevels = 40;
    private static readonly int[] TableOne = [5, 10, 20, 30, 40, 50, 75, .. Enumerable.Range(2, 17).Select(k => 50 * k)];

    public override void Replicate(StudyRun run)
    {
        var times = new RecordedTimes(run.Data("timings.csv"));
        run.Method.Paragraph("Both models are cumulative logit models of a five-level rating on a full crossing of two factors a and b. "
            + "In model 7, a is fixed and b is random; in model 8 both are random. The paper gives its sizes (Table 1) but not its true "
            + "values, so these are ours: thresholds -2.5, -1, 0.5 and 2, standard deviations 0.8 for a and 1.2 for b, and fixed effects "
            + "evenly spaced from -1.4 to 1.4. `cutpoint simulate` writes the data, and every program fits the same file.");

        run.Report.Heading("Three programs, one maximum").Paragraph("Cutpoint refits each simulated set now; the peers' estimates are "
            + "recorded. A peer's column gives its largest difference from Cutpoint in a threshold or standard deviation, and then in the "
            + "log-likelihood. The last column counts over every parameter."
            + (run.Full ? "" : " `--full` goes on to 900 levels."));
        Compare(run, times, model: 7, run.Full ? TableOne[^1] : 200);
        Compare(run, times, model: 8, run.Full ? TableOne[^1] : 450);
        run.Report.Paragraph("In model 8, clmm (ordinal 2022.11-16) reports each factor's standard deviation under the other's name, as it "
            + "does whenever they have equally many levels. Its two values are therefore compared in order of size.");
        new TimingSection(run, times).Write();
        Lectures(run);

        string Ratio(int model) => times.Ratios(RecordedTimes.Clmm, RecordedTimes.Tmb, model)[^1] is var (levels, ratio)
            ? $"{TimingSection.Short(ratio)} times for model {model} at {levels} levels" : "";
        run.Conclusion = $"TMB beats clmm here too, {Ratio(7)} and {Ratio(8)}; at the sizes of the printed ratios clmm needs more "
            + "than the ten minutes allowed, and the Netflix data cannot be had.";
    }

    private static Trial Fit(int model, int levels, long seed, CancellationToken cancellation)
    {
        var data = model == 7 ? SimulatedRatings.Model7(levels, seed) : SimulatedRatings.Model8(levels, seed);
        var fit = MixedModel.Fit(data.ToTable(), new ModelSpecification(data.Formula), null, cancellation);
        Coefficient[] all = [.. fit.Coefficients,
            .. fit.RandomTerms.Select(term => new Coefficient($"sd({term.Group})", term.StandardDeviations[0], term.StandardErrors[0]))];
        return fit.Converged
            ? new Trial(fit.LogLikelihood, all, Array.ConvertAll(all, c => (c.Estimate - data.Parameters[c.Name]) / c.StandardError))
            : throw new InvalidOperationException($"Model {model} did not converge at {levels} levels.");
    }

    private static void Compare(StudyRun run, RecordedTimes times, int model, int mostLevels)
    {
        var (name, sizes, deviations) = ($"model {model}", Array.FindAll(TableOne, levels => levels <= mostLevels), model - 6);
        var trials = run.Replicates($"Model {model}", sizes.Length, k => Fit(model, sizes[k], seed: 1, run.Cancellation));
        (double Estimate, double LogLikelihood)? Gap(string program, int k)
        {
            double[] own = [.. trials[k].Estimates[..4].Select(c => c.Estimate),
                .. trials[k].Estimates[^deviations..].Select(c => c.Estimate).Order()];
            return times.Fits.FirstOrDefault(fit => fit.IsMeasured && fit.Program.StartsWith(program, StringComparison.Ordinal)
                && fit.Model == model && fit.Levels == sizes[k]) is { } peer
                ? (own.Zip(peer.Estimates, (a, b) => Math.Abs(a - b)).Max(), Math.Abs(trials[k].LogLikelihood - peer.LogLikelihood))
                : null;
        }
        static string Small(double gap) => gap < 1e-4 ? "under 0.0001" : Text.Number(gap, "F4");

        string[] peers = ["clmm", "tmb"];
        var gaps = peers.SelectMany(peer => sizes.Select((_, k) => Gap(peer, k)))
            .OfType<(double Estimate, double LogLikelihood)>().ToList();
        var (estimate, logLikelihood) = (gaps.Max(gap => gap.Estimate), gaps.Max(gap => gap.LogLikelihood));
        run.Claim(name, "same estimates", estimate < 0.01 && logLikelihood < 0.01,
            $"Over {gaps.Count} fits by the peers, the largest difference "
            + $"from Cutpoint is {Small(estimate)} in an estimate and {Small(logLikelihood)} in the log-likelihood; 0.01 is allowed.");
        run.Record($"{name} log-likelihood at 150 levels", trials[Array.IndexOf(sizes, 150)].LogLikelihood);
        run.Report.Heading($"Model {model}", 3).Table(
            ["Levels", "Log-likelihood", "clmm", "TMB", .. trials[0].Estimates[^deviations..].Select(c => $"{c.Name} (error)"),
                "95% intervals that hold the truth"],
            trials.Select((trial, k) => (string[])[
                Text.Number(sizes[k]), Text.Number(trial.LogLikelihood, "F3"),
                .. peers.Select(peer => Gap(peer, k) is { } gap ? $"{Small(gap.Estimate)}; {Small(gap.LogLikelihood)}" : "-"),
                .. trial.Estimates[^deviations..].Select(c => $"{Text.Number(c.Estimate, "F3")} ({Text.Number(c.StandardError, "F2")})"),
                $"{trial.Covered} of {trial.Z.Length}"]));

        // One set's errors are strongly correlated, so coverage is judged over independent sets.
        var replicates = run.Replicates("Coverage", run.Full ? 1000 : 100, k => Fit(model, CoverageLevels, seed: 2 + k, run.Cancellation));
        run.Claim(name, "recovery", Simulated.Mean(replicates.Select(trial => (double)trial.Covered / trial.Z.Length)),
            $"share of 95% intervals that hold the true value, over {replicates.Length} sets of {CoverageLevels} levels", above: 0.92,
                below: 0.98);
    }

    private static void Lectures(StudyRun run)
    {
        var fit = run.Fit("insteval")!;
        var peer = run.Data("insteval-tmb.csv");
        double[] own = [fit.LogLikelihood, .. fit.Coefficients.Select(c => c.Estimate),
            .. fit.RandomEffects.Select(effect => effect.StandardDeviation)];
        run.Record("insteval log-likelihood", fit.LogLikelihood);
        run.Report.Heading("Real data in place of Netflix")
            .Paragraph("**These are not the paper's data.** The Netflix Prize set is no longer distributed, so model 8 is fitted to 73,421 "
                + "ratings of 1,128 lecturers (d) by 2,972 students (s) at ETH Zurich, from the R package lme4.")
            .Table(["Quantity", "TMB 1.9.2", "Cutpoint"],
                own.Select((value, k) =>
                    (string[])[peer["quantity"].Label(k)!, Text.Number(peer.Numbers("value")[k], "F3"), Text.Number(value, "F3")]));
    }

    /// <summary>A fit to simulated data, with each estimate's distance from the truth in standard errors.</summary>
    private sealed record Trial(double LogLikelihood, Coefficient[] Estimates, double[] Z)
    {
        public int Covered => Z.Count(z => Math.Abs(z) < 1.96);
    }
}
