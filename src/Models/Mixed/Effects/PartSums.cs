using System.Runtime.CompilerServices;

namespace Cutpoint.Mixed;

/// <summary>Vectors that each part of the rows fills on its own, and that are then added in a fixed order.</summary>
internal static class PartSums
{
    public static double[][] New(int parts, int length)
    {
        var sums = new double[parts][];
        for (var part = 0; part < parts; part++)
        {
            sums[part] = new double[length];
        }
        return sums;
    }

    /// <summary>Adds every part to the start of the total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(double[] total, double[][] parts)
    {
        foreach (var part in parts)
        {
            SmallMatrix.AddMultiple(total.AsSpan(0, part.Length), 1, part);
        }
    }
}
