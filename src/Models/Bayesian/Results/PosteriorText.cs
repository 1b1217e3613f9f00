using System.Text;

namespace Cutpoint.Bayesian;

/// <summary>A posterior as plain text for a terminal.</summary>
internal static class PosteriorText
{
    public static string Write(Posterior posterior)
    {
        var (model, options, problem) = (posterior.Specification, posterior.Options, posterior.Problem);
        var equation = FitSummary.Equation(problem.Structure);
        var text = new StringBuilder()
            .Append(
                $"Bayesian cumulative model with the {Text.Printable(model.Link.Name)} link: {Text.Printable(model.Formula)}\n\n".AsSpan())
            .Append(model.NonParallel is null && problem.Cuts > 1
                ? equation.Replace("x'beta", "x'beta_j", StringComparison.Ordinal) : equation)
            .AppendJoin("", Priors(posterior).Select(prior => $"  Prior: {prior}\n"))
            .Append(options.PriorOnly ? "\nThe likelihood is off: these are draws from the prior.\n" : "")
            .Append($"\n{Text.Number(posterior.Observations, "#,0.###")} observations; {Text.Count(options.Chains, "chain")} of ".AsSpan())
            .Append($"{Text.Count(posterior.DrawsPerChain, "draw")}; seed {options.Seed}.\n".AsSpan());
        if (problem.Covariates.Any(covariate => options.Select || covariate.Fixed is null))
        {
            text.Append(Structures(posterior)).Append(Models(posterior));
        }
        text.Append(Marginals("Slopes (model-averaged)", posterior.Slopes))
            .Append(Intervals("Odds ratios (model-averaged)", posterior.OddsRatios()))
            .Append(Intervals("Slopes (if included)", options.Select ? posterior.SlopesIfIncluded() : []))
            .Append(Marginals("Thresholds", posterior.Thresholds))
            .Append(Marginals("Random intercepts", posterior.ClusterSd is { } sd ? [sd] : []));
        if (posterior.HasMixed)
        {
            var watched = Mixing.Watched(posterior).Where(marginal => !double.IsNaN(marginal.RHat)).ToList();
            text.Append($"\nThe chains have mixed (largest R-hat {TextTable.Fixed(watched.Max(m => m.RHat), 3)}, ".AsSpan())
                .Append($"fewest effective draws {Whole(watched.Min(Mixing.Ess))}).\n".AsSpan());
        }
        return text.Append(FitSummary.Notices(posterior.Notices)).ToString();
    }

    /// <summary>The priors in words, since the probabilities of the structures depend on them.</summary>
    public static IEnumerable<string> Priors(Posterior posterior)
    {
        var options = posterior.Options;
        yield return $"thresholds are normal with SD {Text.Number(options.ThresholdSd ?? Prior.DefaultThresholdSd)} "
            + $"{(options.ThresholdSd is null ? "at the columns' means" : "where the columns are zero")}, kept in order over their ranges.";
        yield return options.SlopeSd is { } sd ? $"each slope is normal with SD {Text.Number(sd)}."
            : $"each slope is normal with its own SD, uniform up to {Text.Number(options.SlopeSdMax ?? Prior.DefaultSlopeSdMax)}"
            + (options.SlopeSdMax is null ? " over its column's SD." : ".");
        if (posterior.ClusterSd is not null)
        {
            yield return $"the random intercepts' variance is gamma with shape {Text.Number(options.VarianceShape)} "
                + $"and rate {Text.Number(options.VarianceRate)}.";
        }
    }

    public static string Shares(string column, IEnumerable<FittedShare> shares) => "\n" + TextTable.Write(
        [column, "Level", "Observed", "Fitted", "2.5%", "97.5%"],
        shares.Select(s => (string[])[s.Group, s.Level, .. Probabilities(s.Observed, s.Fitted.Mean, s.Fitted.Lower, s.Fitted.Upper)]),
        textColumns: 2);

    private static string Structures(Posterior posterior) => "\n" + TextTable.Write(
        ["Probabilities", "Excluded", "Proportional", "Non-proportional", "Proportional if included", "MC error"],
        posterior.Structures.Select(s =>
            (string[])[s.Name,
                .. Probabilities(s.Excluded, s.Proportional, s.NonProportional, s.ProportionalIfIncluded, s.MonteCarloError)]));

    // Models are columns, so that the table stays narrow however many covariates there are.
    private static string Models(Posterior posterior)
    {
        var best = posterior.BestModels();
        string[] marks = ["-", "PO", "NPO"];
        return "\n" + TextTable.Write(
            ["Best models", .. best.Select((_, rank) => Text.Number(rank + 1))],
            [
                .. posterior.Structures.Select((s, k) => (string[])[s.Name, .. best.Select(model => marks[(int)model.States[k]])]),
                ["Probability", .. Probabilities([.. best.Select(model => model.Probability)])],
            ]) + "PO is proportional, NPO non-proportional, and - excluded.\n";
    }

    private static string Marginals(string title, IReadOnlyList<Marginal> marginals) => marginals.Count == 0 ? "" : "\n" + TextTable.Write(
        [title, "Mean", "SD", "2.5%", "97.5%", "MC error", "R-hat", "Bulk ESS", "Tail ESS"],
        marginals.Select(m => (string[])[
            m.Name, .. Estimates(m.Mean, m.StandardDeviation, m.Lower, m.Upper, m.MonteCarloError),
            TextTable.Fixed(m.RHat, 3), Whole(m.BulkEss), Whole(m.TailEss)]));

    // No mean, since a few draws can dominate that of an odds ratio.
    private static string Intervals(string title, IReadOnlyList<Marginal> marginals) => marginals.Count == 0 ? "" : "\n" + TextTable.Write(
        [title, "Median", "2.5%", "97.5%"], marginals.Select(m => (string[])[m.Name, .. Estimates(m.Median, m.Lower, m.Upper)]));

    // Monte Carlo error leaves three decimals at most, unless the column's units make all its numbers tiny or huge.
    private static string[] Estimates(params double[] values) => Array.ConvertAll(values, value =>
        !double.IsFinite(value) || (Math.Abs(value) < 1e6 && values.Max(Math.Abs) is 0 or >= 0.05 or double.NaN)
            ? TextTable.Fixed(value, 3)
            : Text.Number(value, "0.00e+00"));

    private static string[] Probabilities(params double[] values) => Array.ConvertAll(values, value => TextTable.Fixed(value, 3));

    private static string Whole(double value) => double.IsNaN(value) ? "NA" : Text.Number(value, "N0");
}
