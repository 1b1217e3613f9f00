using System.Numerics;

namespace Cutpoint.Trees;

/// <summary>One node of a binary tree. Each side is a set of levels, with bit j for level j, and the left holds the first level.</summary>
internal readonly record struct Split(ulong Left, ulong Right)
{
    public ulong Whole => Left | Right;

    public static Split Of(ulong one, ulong other) => First(one) < First(other) ? new(one, other) : new(other, one);

    /// <summary>Every way to split a set in two.</summary>
    public static IEnumerable<Split> All(ulong set)
    {
        var others = set & (set - 1);
        for (var right = others; right != 0; right = (right - 1) & others)
        {
            yield return new Split(set ^ right, right);
        }
    }

    /// <summary>The set of the first levels.</summary>
    public static ulong Everything(int levels) => ulong.MaxValue >> (64 - levels);

    public static int First(ulong set) => BitOperations.TrailingZeroCount(set);

    public static bool IsSingle(ulong set) => BitOperations.IsPow2(set);

    public static int[] Members(ulong set) => [.. Enumerable.Range(0, 64).Where(level => ((set >> level) & 1) == 1)];
}
