namespace Cutpoint.Replications.Papers.BoerschSupan;

/// <summary>The paper's Table 1: counts of each stage on each occasion.</summary>
internal sealed class Budworms
{
    public const int Stages = 7;

    public Budworms(Table table)
    {
        Table = table;
        Occasions = [.. table.Numbers("degree_days").Zip(table.Numbers("stage"), table.Numbers("count")).GroupBy(row => row.First)
            .Select(rows => (rows.Key, rows.OrderBy(row => row.Second).Select(row => row.Third).ToArray()))];
    }

    public Table Table { get; }

    /// <summary>The degree days, and the count of stage j at j - 1.</summary>
    public IReadOnlyList<(double Time, double[] Counts)> Occasions { get; }

    /// <summary>The times at which a stage was found.</summary>
    public IEnumerable<double> Seen(int stage) => Occasions.Where(each => each.Counts[stage - 1] > 0).Select(each => each.Time);

    /// <summary>G(η_j) - G(η_j-1) for stage j, taken in the tail where it does not cancel. Cuts count from zero.</summary>
    public static double Share(Link link, int stage, Func<int, double> eta) =>
        stage == 1 ? Math.Exp(link.LogCdf(eta(0)))
        : stage == Stages ? Math.Exp(link.LogSurvival(eta(stage - 2)))
        : eta(stage - 2) > 0 ? Math.Exp(link.LogSurvival(eta(stage - 2))) - Math.Exp(link.LogSurvival(eta(stage - 1)))
        : Math.Exp(link.LogCdf(eta(stage - 1))) - Math.Exp(link.LogCdf(eta(stage - 2)));

    /// <summary>The estimates that the paper prints for a fit, in their order.</summary>
    public static double[] PrintedEstimates(StudyRun run, string fit) =>
        [.. run.Rows.Where(row => row.Fit == fit).Select(row => row.Number!.Value)];
}
