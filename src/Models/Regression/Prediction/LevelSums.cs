using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Sums of probabilities held as [level][row].</summary>
internal static class LevelSums
{
    /// <summary>1 - p, as the sum of the other levels' probabilities, which keeps its digits when p is near one.</summary>
    public static double[][] Others(double[][] probabilities)
    {
        var others = Array.ConvertAll(probabilities, level => new double[level.Length]);
        double[] below = new double[others[0].Length], above = new double[others[0].Length];
        for (var (low, high) = (0, others.Length - 1); high >= 0; low++, high--)
        {
            Lanes.AddScaled(others[low], 1, below);
            Lanes.AddScaled(below, 1, probabilities[low]);
            Lanes.AddScaled(others[high], 1, above);
            Lanes.AddScaled(above, 1, probabilities[high]);
        }
        return others;
    }
}
