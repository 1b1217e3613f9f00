namespace Cutpoint.Mixed;

/// <summary>One term (z | g) in numbers: each row's level of g, and the columns z that the level's effects multiply.</summary>
/// <param name="Level">Each row's level, from 0.</param>
/// <param name="Levels">The number of levels, every one of which has rows.</param>
/// <param name="Columns">One entry for each effect of a level; null is the intercept's column of ones.</param>
internal sealed record GroupedTerm(int[] Level, int Levels, double[]?[] Columns)
{
    public int Size => Columns.Length;

    /// <summary>The entries of the lower triangle Lambda, where Lambda Lambda' is the covariance of a level's effects.</summary>
    public int ParameterCount => Size * (Size + 1) / 2;
}
