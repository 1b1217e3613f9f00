namespace Cutpoint;

/// <summary>Something that the reader of a result should know.</summary>
/// <param name="Code">A stable code for programs; see <see cref="NoticeCodes"/>.</param>
/// <param name="Message">What happened and what to do about it, for people.</param>
public sealed record Notice(string Code, string Message);

/// <summary>The codes of the notices that all model families share.</summary>
public static class NoticeCodes
{
    /// <summary>Rows with missing values were left out.</summary>
    public const string RowsDropped = "rows-dropped";

    /// <summary>A file's text is not UTF-8, and was taken to be Windows-1252.</summary>
    public const string GuessedEncoding = "guessed-encoding";

    /// <summary>Columns of a file share a name, and were left out.</summary>
    public const string UnreadColumn = "unread-column";

    /// <summary>Some levels of a column differ only by case, and were kept apart.</summary>
    public const string LevelsDifferByCase = "levels-differ-by-case";

    /// <summary>A declared level has no observations and was left out.</summary>
    public const string UnusedLevel = "unused-level";

    /// <summary>The data cannot tell a coefficient from the others.</summary>
    public const string Aliased = "aliased";

    /// <summary>The likelihood keeps rising as some coefficients grow without bound.</summary>
    public const string Separation = "separation";

    /// <summary>The search stopped away from a maximum.</summary>
    public const string NotConverged = "not-converged";

    /// <summary>A prediction is for a level that the fit has not seen, so its random effects were averaged over.</summary>
    public const string NewGroup = "new-group";

    /// <summary>A mixed model's approximate likelihood has small jumps, so its maximum is only roughly defined.</summary>
    public const string NotSmooth = "not-smooth";

    /// <summary>An estimate is at the end of its range, as a variance of zero or a correlation of one is.</summary>
    public const string Boundary = "boundary";

    /// <summary>Non-parallel cumulative curves would cross within the data, so the maximum lies on that constraint.</summary>
    public const string OrderingConstraint = "ordering-constraint";

    /// <summary>Cluster-robust standard errors rest on few clusters.</summary>
    public const string FewClusters = "few-clusters";

    /// <summary>Robust standard errors were asked for, but the fit has no maximum to take them at.</summary>
    public const string NotRobust = "not-robust";

    /// <summary>Some rows have no prediction.</summary>
    public const string NoPrediction = "no-prediction";

    /// <summary>Predictions come without the intervals that were asked for.</summary>
    public const string NoIntervals = "no-intervals";

    /// <summary>The likelihood has several maxima; the highest one found is reported.</summary>
    public const string Multimodal = "multimodal";

    /// <summary>The link was to be estimated, but the data cannot tell links apart.</summary>
    public const string LinkNotEstimated = "link-not-estimated";

    /// <summary>A nest's lambda lies outside (0, 1], where a nested logit agrees with utility maximisation.</summary>
    public const string Dissimilarity = "dissimilarity";
}
