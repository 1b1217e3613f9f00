using Cutpoint.Numerics;

namespace Cutpoint.Trees;

/// <summary>What a search keeps of one node's fit.</summary>
/// <param name="Value">Its share of a tree's score; higher is better.</param>
/// <param name="Status">Whether that is a maximum, a limit that the likelihood levels off at, or only where the climb stopped.</param>
/// <param name="IsTurned">Whether the sides were exchanged, which matters only under an asymmetric link.</param>
internal readonly record struct SplitScore(double Value, FitStatus Status = FitStatus.Converged, bool IsTurned = false);

/// <summary>The scores of the splits met so far. A tree's score is the sum over its nodes, so no node is fitted twice.</summary>
internal sealed class SplitScores(
    Func<Split, SplitScore> fit, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
{
    /// <summary>
    /// Scores closer than this are tied, and the earlier candidate stays. Separated nodes all score zero but for rounding,
    /// which must not choose the tree.
    /// </summary>
    public const double Tie = 1e-6;

    private readonly Dictionary<Split, SplitScore> known = [];

    /// <summary>The nodes fitted.</summary>
    public int Count => known.Count;

    public SplitScore this[Split split] => known[split];

    public int CountOf(FitStatus status) => known.Values.Count(score => score.Status == status);

    /// <summary>Fits those of the splits that are new, in parallel.</summary>
    public void Fit(IEnumerable<Split> splits)
    {
        Split[] fresh = [.. splits.Where(split => !known.ContainsKey(split)).Distinct()];
        var (done, total) = (known.Count, known.Count + fresh.Length);
        var scores = Threads.Map(fresh.Length, k =>
        {
            var score = fit(fresh[k]);
            progress?.Report(new WorkProgress("Nodes", Interlocked.Increment(ref done), total));
            return score;
        }, cancellation);
        foreach (var (split, score) in fresh.Zip(scores))
        {
            known.Add(split, score);
        }
    }

    public double Of(Dendrogram tree)
    {
        Fit(tree.Splits);
        return tree.Splits.Sum(split => known[split].Value);
    }

    /// <summary>The first of the candidates that no other beats by more than a tie.</summary>
    public static (T Item, double Score) Best<T>(IEnumerable<T> candidates, Func<T, double> score) => candidates
        .Select(item => (Item: item, Score: score(item)))
        .Aggregate((best, next) => next.Score > best.Score + Tie ? next : best);
}
