namespace Cutpoint.Trees;

/// <summary>
/// The best of all binary trees, by dynamic programming over sets of levels:
/// best(S) = max over splits (A, B) of S of score(A, B) + best(A) + best(B). That takes (3^J + 1) / 2 - 2^J fits, not b(J) trees.
/// </summary>
internal static class ExactSearch
{
    /// <summary>Up to here it is the default: 28,501 fits.</summary>
    public const int UsualLevels = 10;

    /// <summary>2.4 million fits.</summary>
    public const int MostLevels = 14;

    public static Dendrogram Find(int levels, SplitScores scores)
    {
        if (levels > MostLevels)
        {
            throw new InputException($"The exact search triples with each level, and is limited to {MostLevels}; the response has "
                + $"{Text.Number(levels)}. Use --search best-neighbour, or merge levels.");
        }

        // A set's number is larger than those of its subsets, so they are solved before it.
        ulong[] sets = [.. Enumerable.Range(1, (1 << levels) - 1).Select(set => (ulong)set).Where(set => !Split.IsSingle(set))];
        scores.Fit(sets.SelectMany(Split.All));
        var best = new (Split Split, double Score)[1 << levels];
        foreach (var set in sets)
        {
            best[set] = SplitScores.Best(Split.All(set), split => scores[split].Value + best[split.Left].Score + best[split.Right].Score);
        }

        IEnumerable<Split> Under(ulong set) =>
            Split.IsSingle(set) ? [] : [best[set].Split, .. Under(best[set].Split.Left), .. Under(best[set].Split.Right)];
        return new Dendrogram(Under(sets[^1]));
    }
}
