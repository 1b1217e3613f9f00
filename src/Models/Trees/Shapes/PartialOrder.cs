namespace Cutpoint.Trees;

/// <summary>Partitions partially ordered levels into antichains that follow one another (Zhang and Ip 2012).</summary>
internal static class PartialOrder
{
    /// <summary>Peels off the levels that have nothing left below them, row by row of the Hasse diagram.</summary>
    public static PartitionTree Tree(List<List<string>> chains)
    {
        List<string> left = [.. chains.SelectMany(chain => chain).Distinct()];
        if (left.Count > ModelLimits.Levels)
        {
            throw new InputException(
                $"--order names {Text.Count(left.Count, "level")}, and the limit is {ModelLimits.Levels}. Merge levels.");
        }
        var below = chains.SelectMany(chain => chain.Zip(chain.Skip(1))).Distinct().ToLookup(pair => pair.Second, pair => pair.First);
        var rows = new List<PartitionTree>();
        while (left.Count > 0)
        {
            var lowest = left.FindAll(level => !below[level].Intersect(left).Any());
            if (lowest.Count == 0)
            {
                throw new InputException(
                    $"--order goes round in a circle among {Text.List(left)}. Remove a relation, so that no level is below itself.");
            }
            rows.Add(PartitionTree.Group(lowest.Select(PartitionTree.Leaf)));
            left.RemoveAll(lowest.Contains);
        }
        return PartitionTree.Ordered(rows);
    }
}
