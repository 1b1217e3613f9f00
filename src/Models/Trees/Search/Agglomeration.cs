namespace Cutpoint.Trees;

/// <summary>
/// Hierarchical clustering that starts from the response's levels, not from single rows (León Velasco 2022, section 4.4.1).
/// </summary>
internal static class Agglomeration
{
    public static Dendrogram Tree(TreeData data, Linkage linkage, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        // A group lives in the row and column of its first level.
        var between = new Gower(data).Between(linkage, progress, cancellation);
        double[] sizes = [.. data.Totals];
        ulong[] sets = [.. data.Levels.Select((_, level) => 1UL << level)];
        List<int> groups = [.. Enumerable.Range(0, sets.Length)];
        var merges = new List<Split>();
        while (groups.Count > 1)
        {
            // Rounding must not break a tie.
            var (a, b) = (from one in groups from other in groups where one < other select (one, other))
                .Aggregate((best, next) => between[next.one][next.other] < between[best.one][best.other] - 1e-12 ? next : best);
            merges.Add(Split.Of(sets[a], sets[b]));
            groups.Remove(b);
            foreach (var other in groups)
            {
                between[a][other] = between[other][a] = linkage switch
                {
                    Linkage.Single => Math.Min(between[a][other], between[b][other]),
                    Linkage.Complete => Math.Max(between[a][other], between[b][other]),
                    _ => double.Lerp(between[a][other], between[b][other], sizes[b] / (sizes[a] + sizes[b])),
                };
            }
            (sets[a], sizes[a]) = (sets[a] | sets[b], sizes[a] + sizes[b]);
        }
        return new Dendrogram(merges);
    }
}
