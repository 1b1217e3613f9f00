using Cutpoint.Numerics;

namespace Cutpoint.Trees;

/// <summary>The two greedy searches of León Velasco (2022), section 4.5. Each ends at a tree that no rotation improves.</summary>
internal static class RotationSearch
{
    /// <summary>Algorithm 2: scores every new neighbour, and moves to the best while that is better.</summary>
    public static (Dendrogram Tree, int Visited) BestNeighbour(Dendrogram start, SplitScores scores) =>
        Climb(start, scores, (fresh, seen, toBeat) =>
        {
            seen.UnionWith(fresh);
            scores.Fit(fresh.SelectMany(tree => tree.Splits));
            return SplitScores.Best(fresh, scores.Of) is var (best, score) && score > toBeat ? best : null;
        });

    /// <summary>Algorithm 3: tries the new neighbours in random order, and moves to the first that is better.</summary>
    public static (Dendrogram Tree, int Visited) RandomWalk(Dendrogram start, SplitScores scores, RandomStream random) =>
        Climb(start, scores, (fresh, seen, toBeat) =>
        {
            random.Shuffle(fresh);
            return Array.Find(fresh, tree => seen.Add(tree) && scores.Of(tree) > toBeat);
        });

    // A step is given the neighbours not yet seen, the trees seen, and the score to beat.
    private static (Dendrogram, int) Climb(
        Dendrogram here, SplitScores scores, Func<Dendrogram[], HashSet<Dendrogram>, double, Dendrogram?> step)
    {
        HashSet<Dendrogram> seen = [here];
        while (true)
        {
            var toBeat = scores.Of(here) + SplitScores.Tie;
            Dendrogram[] fresh = [.. here.Rotations().Where(tree => !seen.Contains(tree))];
            if (fresh.Length == 0 || step(fresh, seen, toBeat) is not { } better)
            {
                return (here, seen.Count);
            }
            here = better;
        }
    }
}
