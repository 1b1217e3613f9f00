using Cutpoint.Trees;

namespace Cutpoint.Replications;

/// <summary>The log-likelihood of every binary tree on one data set, against which a heuristic's tree is ranked.</summary>
internal sealed class TreeLandscape
{
    public TreeLandscape(Table table, string formula, CancellationToken cancellation)
    {
        var specification = new TreeSpecification(formula);
        Data = new TreeData(table, specification);
        Fitter = new NodeFitter(Data, specification, cancellation);
        Scores = new SplitScores(Fitter.Score, null, cancellation);
        Exact = ExactSearch.Find(Data.Levels.Length, Scores);
        Trees = [.. Dendrogram.All(Data.Levels.Length)];
        All = Array.ConvertAll(Trees, Scores.Of);
        Best = All.Max();
    }

    public TreeData Data { get; }

    public NodeFitter Fitter { get; }

    public SplitScores Scores { get; }

    /// <summary>The tree that dynamic programming finds.</summary>
    public Dendrogram Exact { get; }

    public Dendrogram[] Trees { get; }

    /// <summary>The log-likelihood of each of <see cref="Trees"/>.</summary>
    public double[] All { get; }

    /// <summary>The highest of them, by enumeration.</summary>
    public double Best { get; }

    /// <summary>How far a tree's log-likelihood is below the highest; zero in a tie.</summary>
    public double Shortfall(Dendrogram tree) => Best - Scores.Of(tree) is var gap && gap > SplitScores.Tie ? gap : 0;

    /// <summary>One more than the number of better trees.</summary>
    public int Rank(Dendrogram tree)
    {
        var own = Scores.Of(tree);
        return 1 + All.Count(other => other > own + SplitScores.Tie);
    }

    public string Name(Dendrogram tree) => tree.ToTree(Data.Levels).ToString();
}
