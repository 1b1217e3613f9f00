namespace Cutpoint.Bayesian;

/// <summary>Judges whether chains have mixed, by the limits that Vehtari and others (2021) advise.</summary>
internal static class Mixing
{
    public const double LargestRHat = 1.01, LeastEss = 400, LargestProbabilityError = 0.025;

    /// <summary>Whether a run of default length may stop: it has mixed, and the probabilities are good to about 0.02.</summary>
    public static bool IsAmple(Posterior posterior) => posterior.HasMixed && posterior.Structures.All(s => s.MonteCarloError <= 0.008);

    /// <summary>The warning, or null when none is needed.</summary>
    public static Notice? Warning(Posterior posterior)
    {
        var watched = Watched(posterior).ToList();
        var faults = new List<string>();
        // A slope may rightly stay at zero throughout, but a threshold that never moves is stuck.
        if (posterior.Thresholds.FirstOrDefault(m => double.IsNaN(m.RHat)) is { } stuck)
        {
            faults.Add($"{Text.Quote(stuck.Name)} never moved");
        }
        if (watched.Where(m => m.RHat > LargestRHat).MaxBy(m => m.RHat) is { } apart)
        {
            faults.Add($"R-hat is {TextTable.Fixed(apart.RHat, 3)} for {Text.Quote(apart.Name)} (the limit is {Text.Number(LargestRHat)})");
        }
        if (watched.Where(m => Ess(m) < LeastEss).MinBy(Ess) is { } slow)
        {
            faults.Add(
                $"{Text.Quote(slow.Name)} has {Text.Number(Math.Floor(Ess(slow)))} effective draws ({Text.Number(LeastEss)} are needed)");
        }
        if (posterior.Structures.Where(s => s.MonteCarloError > LargestProbabilityError).MaxBy(s => s.MonteCarloError) is { } vague)
        {
            faults.Add(
                $"the probabilities of {Text.Quote(vague.Name)} have a Monte Carlo error of {TextTable.Fixed(vague.MonteCarloError, 3)}");
        }
        return faults.Count == 0 ? null : new Notice(
            NoticeCodes.NotConverged,
            $"The chains have not mixed, so do not rely on these results: {string.Join("; ", faults)}. "
            + $"Raise --draws above {Text.Number(posterior.DrawsPerChain, "N0")} and --warmup with it, "
            + "or merge sparse levels or drop terms.");
    }

    public static IEnumerable<Marginal> Watched(Posterior posterior) =>
        posterior.Thresholds.Concat(posterior.Slopes).Concat(posterior.ClusterSd is { } sd ? [sd] : []);

    public static double Ess(Marginal marginal) => double.MinNumber(marginal.BulkEss, marginal.TailEss);
}
