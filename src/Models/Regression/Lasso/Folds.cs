using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Shares out the rows' weight among the folds of a cross-validation. Each result is the held-out weight, as [fold][row].
/// </summary>
internal static class Folds
{
    public const int Most = 100;

    /// <summary>Random folds with like shares of each category. A frequency weight is that many observations, which may part.</summary>
    public static double[][] Random(double[] weights, int[] levelOfRow, int count, long seed)
    {
        var (random, next) = (new RandomStream(seed), 0);
        var held = Empty(count, weights.Length);
        int[] rows = [.. Enumerable.Range(0, weights.Length)];
        random.Shuffle(rows);
        foreach (var row in rows.OrderBy(row => levelOfRow[row]))
        {
            // The first observation goes to the next fold in turn. Dealing the others in turn too would make the folds copies
            // of one another, and hide all overfitting.
            held[next++ % count][row] = Math.Min(weights[row], 1);
            var rest = weights[row] - 1;
            if (rest > 100.0 * count)
            {
                // The normal limit of the multinomial distribution, whose counts are ten standard deviations from zero.
                var draws = Array.ConvertAll(held, _ => random.Normal());
                var mean = draws.Average();
                for (var fold = 0; fold < count; fold++)
                {
                    held[fold][row] += (rest / count) + (Math.Sqrt(rest / count) * (draws[fold] - mean));
                }
                continue;
            }
            for (; rest > 0; rest--)
            {
                held[random.Next(count)][row] += Math.Min(rest, 1);
            }
        }
        return held;
    }

    /// <summary>A fold for each level of a column.</summary>
    public static double[][] Given(double[] weights, Factor folds)
    {
        var held = Empty(folds.Levels.Length, weights.Length);
        for (var row = 0; row < weights.Length; row++)
        {
            held[folds.Codes[row]][row] = weights[row];
        }
        return held;
    }

    private static double[][] Empty(int count, int rows)
    {
        if (count is < 2 or > Most)
        {
            throw new InputException($"Cross-validation cannot have {Text.Count(count, "fold")}. Give from 2 to {Most}.");
        }
        ModelLimits.RequireMemory(8.0 * count * rows, "Cross-validation", "Use fewer folds.");
        return [.. Enumerable.Range(0, count).Select(_ => new double[rows])];
    }
}
