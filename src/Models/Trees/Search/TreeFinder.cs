using Cutpoint.Numerics;

namespace Cutpoint.Trees;

/// <summary>How a tree was found.</summary>
/// <param name="Method">The search.</param>
/// <param name="Score">What it compared.</param>
/// <param name="Start">The tree that rotations began from; null for the other searches.</param>
/// <param name="TreesCompared">The trees scored. The exact search covers all b(J) without listing them.</param>
/// <param name="NodesFitted">The different splits that were fitted.</param>
/// <param name="NodesSeparated">Those of them with no maximum, whose score is the limit of the likelihood.</param>
/// <param name="NodesNotConverged">Those whose fit stopped short, so that their score may be too low.</param>
public sealed record SearchRecord(
    TreeSearch Method, TreeScore Score, PartitionTree? Start, double TreesCompared, int NodesFitted, int NodesSeparated,
    int NodesNotConverged);

/// <summary>Runs the search that a specification asks for.</summary>
internal static class TreeFinder
{
    public static (PartitionTree Tree, SearchRecord Record) Find(
        TreeData data, TreeSpecification specification, PartitionTree? given, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var levels = Dendrogram.CheckSize(data.Levels.Length);
        var method = specification.Search ?? (levels <= ExactSearch.UsualLevels ? TreeSearch.Exact : TreeSearch.BestNeighbour);
        if (data.Formula.Right.Offsets.Count > 0)
        {
            throw new InputException(
                "An offset favours one side of a split, and a search has no sides in advance. Remove it, or give --tree alone.");
        }

        var fitter = new NodeFitter(data, specification, cancellation);
        var scores = new SplitScores(fitter.Score, progress, cancellation);
        var start = method == TreeSearch.Exact ? null
            : given is null ? Agglomeration.Tree(data, specification.Linkage, progress, cancellation)
            : Dendrogram.Of(given, data.Levels);
        (Dendrogram Tree, double Compared) found = method switch
        {
            TreeSearch.Exact => (ExactSearch.Find(levels, scores), (double)PartitionTree.CountBinary(levels)),
            TreeSearch.BestNeighbour => RotationSearch.BestNeighbour(start!, scores),
            TreeSearch.RandomWalk => RotationSearch.RandomWalk(start!, scores, new RandomStream(specification.Seed)),
            _ => (start!, 1),
        };
        scores.Fit(found.Tree.Splits);
        return (found.Tree.ToTree(data.Levels, split => scores[split].IsTurned), new SearchRecord(
            method, fitter.ScoredBy, method == TreeSearch.Cluster ? null : start?.ToTree(data.Levels), found.Compared,
            scores.Count, scores.CountOf(FitStatus.Separated), scores.CountOf(FitStatus.NotConverged)));
    }
}
