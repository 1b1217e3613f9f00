using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>The most probable value of one level's random effect, given the data and the estimates.</summary>
/// <param name="Level">The level of the grouping factor.</param>
/// <param name="Term"><c>(Intercept)</c>, or the column that has a random slope.</param>
/// <param name="Mode">The conditional mode. Its sign reads as a slope's does.</param>
/// <param name="Variance">From the curvature at the mode. It leaves out the uncertainty of the estimates.</param>
public sealed record ConditionalMode(string Level, string Term, double Mode, double Variance);

/// <summary>What a fit says of one term (z | g): the covariance of a level's effects, and each level's conditional modes.</summary>
public sealed class RandomTermEstimate
{
    /// <param name="coding">The term.</param>
    /// <param name="loadings">The rows of a matrix L, where L L' is the covariance.</param>
    /// <param name="standardErrors">Of the standard deviations.</param>
    /// <param name="modes">The conditional modes.</param>
    internal RandomTermEstimate(RandomCoding coding, double[][] loadings, double[] standardErrors, TermModes modes)
    {
        (Coding, Loadings, StandardErrors, Conditional) = (coding, loadings, Array.AsReadOnly(standardErrors), modes);
        Terms = [.. coding.Effects.Columns.Select(column => column.Name)];
        StandardDeviations = [.. loadings.Select(row => row.Aggregate(0.0, double.Hypot))];
    }

    /// <summary>The grouping factor.</summary>
    public string Group => Coding.Group;

    /// <summary>The number of its levels.</summary>
    public int LevelCount => Coding.Levels;

    /// <summary>The effects of a level: <c>(Intercept)</c>, and the columns that have random slopes.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>One for each of <see cref="Terms"/>.</summary>
    public IReadOnlyList<double> StandardDeviations { get; }

    /// <summary>Of the standard deviations, by the delta method; NaN at zero. With few levels, a profile interval is safer.</summary>
    public IReadOnlyList<double> StandardErrors { get; }

    /// <summary>Every level's effects.</summary>
    public IEnumerable<ConditionalMode> Modes => Conditional.Modes.Select((mode, k) =>
        new ConditionalMode(Coding.Label(k / Terms.Count), Terms[k % Terms.Count], mode, Conditional.Variances[k]));

    internal RandomCoding Coding { get; }

    internal double[][] Loadings { get; }

    internal TermModes Conditional { get; }

    /// <summary>The correlation of two of <see cref="Terms"/>, by position; NaN if either has no variance.</summary>
    public double Correlation(int first, int second) => Math.Clamp(Lanes.Dot(Direction(first), Direction(second)), -1, 1);

    private double[] Direction(int effect) => Array.ConvertAll(Loadings[effect], loading => loading / StandardDeviations[effect]);
}
