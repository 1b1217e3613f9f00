namespace Cutpoint.Trees;

/// <summary>How an unknown binary tree is found.</summary>
public enum TreeSearch
{
    /// <summary>The best of all binary trees, by dynamic programming over sets of levels.</summary>
    Exact,

    /// <summary>Algorithm 2 of León Velasco (2022): move to the best rotation while that is better.</summary>
    BestNeighbour,

    /// <summary>Algorithm 3: move to the first better rotation, in random order.</summary>
    RandomWalk,

    /// <summary>Cluster the levels by their covariates and stop. The two algorithms start from this tree.</summary>
    Cluster,
}

/// <summary>The dissimilarity of two groups of levels, from those of their rows.</summary>
public enum Linkage
{
    /// <summary>The mean over pairs of rows.</summary>
    Average,

    /// <summary>That of the nearest pair.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "It is the name of the method.")]
    Single,

    /// <summary>That of the farthest pair.</summary>
    Complete,
}

/// <summary>What a search compares trees by. Each is a sum over nodes.</summary>
public enum TreeScore
{
    /// <summary>The log-likelihood.</summary>
    LogLikelihood,

    /// <summary>The whole model's BIC, -2 log L + k log n.</summary>
    Bic,
}

/// <summary>How each node chooses among its terms.</summary>
public enum NodeSelection
{
    /// <summary>It keeps them all.</summary>
    None,

    /// <summary>Stepwise, in both directions, by the node's own BIC.</summary>
    Stepwise,

    /// <summary>By the lasso with cross-validation. The terms kept are refitted without the penalty.</summary>
    Lasso,
}
