using Cutpoint.Numerics;

namespace Cutpoint.Trees;

/// <summary>Fits partitioned conditional models to a hierarchical response, and finds the hierarchy if it is unknown.</summary>
/// <example><code>
/// var fit = TreeModel.Fit(Table.Read("glass.csv"), new TreeSpecification("type ~ Na + Al"));
/// Console.WriteLine(fit.Tree);
/// </code></example>
public static class TreeModel
{
    /// <summary>Fits a model. One with a separated node is still returned: see <see cref="TreeFit.Converged"/>.</summary>
    /// <exception cref="InputException">The specification does not fit the data.</exception>
    public static TreeFit Fit(
        Table data, TreeSpecification specification, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        Check(specification);
        var rows = new TreeData(data, specification);
        List<Notice> notices = [.. rows.Notices];
        var tree = specification.Tree is { } given ? Observed(given, rows, notices) : null;
        SearchRecord? search = null;
        if (tree is null || specification.Search is not null)
        {
            (tree, search) = TreeFinder.Find(rows, specification, tree, progress, cancellation);
        }

        PartitionTree[] nodes = [.. tree.Splits];
        var (own, fitter, done) = (OwnModels(nodes, specification, rows), new NodeFitter(rows, specification, cancellation), 0);
        var fits = Threads.Map(nodes.Length, k =>
        {
            var fit = fitter.Fit(nodes[k], own[k]);
            progress?.Report(new WorkProgress("Nodes of the tree", Interlocked.Increment(ref done), nodes.Length));
            return fit;
        }, cancellation);
        return new TreeFit(specification, rows, fits, search, notices);
    }

    /// <summary>Gower's dissimilarity between each two levels of the response, under the specification's linkage.</summary>
    /// <returns>The levels, and the matrix as [level][level].</returns>
    /// <exception cref="InputException">The specification does not fit the data.</exception>
    public static (IReadOnlyList<string> Levels, double[][] Matrix) Dissimilarities(
        Table data, TreeSpecification specification, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var rows = new TreeData(data, specification);
        Dendrogram.CheckSize(rows.Levels.Length);
        return (rows.Levels, new Gower(rows).Between(specification.Linkage, progress, cancellation));
    }

    private static void Check(TreeSpecification specification)
    {
        var problem = specification switch
        {
            { Tree: not null, Search: TreeSearch.Exact or TreeSearch.Cluster } =>
                $"--search {ModelOption.NameOf(specification.Search)} starts from no tree. Leave out --tree, "
                    + "or leave out --search to fit that tree.",
            { Nodes.Count: > 0 } and ({ Tree: null } or { Search: not null }) =>
                "--node describes a node of a known tree. Give the tree with --tree or --order, and no --search.",
            { Tree: null } and ({ Ratio: not null } or { NonParallel: not null }) =>
                "--ratio and --nonparallel make no difference to the binary trees of a search. Leave them out, "
                    + "or give the tree with --tree.",
            { Lasso.FoldColumn: not null } => "A tree's nodes deal their own rows into folds. Leave out the column of folds.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    // The user's tree with the data's spelling of each level, and without the levels that do not occur.
    private static PartitionTree Observed(PartitionTree tree, TreeData data, List<Notice> notices)
    {
        var name = Text.Quote(data.Formula.Response.Name);
        var spelling = tree.Levels.ToDictionary(level => level, level => data.Levels.ElementAtOrDefault(Factor.Find(data.Levels, level)));
        string[] unused = [.. tree.Levels.Where(level => spelling[level] is null)];
        if (data.Levels.Except(spelling.Values).ToArray() is [{ } first, ..] missing)
        {
            throw new InputException($"The response {name} has {Text.List(missing!)}, which the tree lacks. "
                + (unused.Length > 0 ? $"The tree's {Text.Quote(Text.Nearest(first, unused)!)} is not in the data. " : "")
                + "Name every level in the tree, as the data spell it.");
        }
        if (unused.Length > 0)
        {
            notices.Add(new Notice(NoticeCodes.UnusedLevel,
                $"No observation of {name} has the level {Text.List(unused)}, so the tree leaves it out."));
        }
        return tree.Rename(level => spelling[level])!;
    }

    private static NodeSpecification?[] OwnModels(PartitionTree[] nodes, TreeSpecification specification, TreeData data)
    {
        var own = new NodeSpecification?[nodes.Length];
        foreach (var model in specification.Nodes)
        {
            // A level of the tree that does not occur has been left out of its node too.
            HashSet<string> levels = [.. from level in model.Levels
                                         let index = Factor.Find(data.Levels, level)
                                         where index >= 0 || !specification.Tree!.Levels.Contains(level)
                                         select index < 0 ? level : data.Levels[index]];
            var place = Array.FindIndex(nodes, node => levels.SetEquals(node.Levels));
            if (place < 0 || own[place] is not null)
            {
                throw new InputException(place < 0
                    ? $"No node of the tree has just the levels {Text.List(model.Levels)}. Give --node all the levels of one of "
                        + $"{Text.List(nodes.Select(node => node.Label))}."
                    : $"--node describes {Text.Quote(nodes[place].Label)} twice. Put its settings together, with semicolons between them.");
            }
            own[place] = model;
        }
        return own;
    }
}
