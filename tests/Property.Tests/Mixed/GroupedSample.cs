using Cutpoint.Numerics;

namespace Cutpoint.Tests;

/// <summary>Unbalanced ratings with three grouping factors, a random slope on x within a, and fractional weights w.</summary>
internal static class GroupedSample
{
    public static Table Draw(int rows, int aLevels, int bLevels, long seed = 1)
    {
        var random = new RandomStream(seed);
        double[] Normals(int count, double sd) => [.. Enumerable.Range(0, count).Select(_ => sd * random.Normal())];
        int[] Levels(int count) => [.. Enumerable.Range(0, rows).Select(_ => (int)(count * Math.Pow(random.NextDouble(), 1.5)))];
        var (a, b, c, x, z) = (Levels(aLevels), Levels(bLevels), Levels(4), Normals(rows, 1), Normals(rows, 1));
        var (ofA, slopes, ofB, ofC) = (Normals(aLevels, 1), Normals(aLevels, 0.7), Normals(bLevels, 0.8), Normals(4, 0.8));
        var latent = Enumerable.Range(0, rows).Select(i =>
            ((0.6 + slopes[a[i]]) * x[i]) + ofA[a[i]] + ofB[b[i]] + ofC[c[i]] + (1.6 * random.Normal()));
        return new Table(
            Column.Of("y", latent.Select(value => value < -1.5 ? 1 : value < 0 ? 2 : value < 1.5 ? 3 : 4)),
            Column.Of("a", a), Column.Of("b", b), Column.Of("c", c), Column.Of("x", x.Select(value => 3 + (2 * value))), Column.Of("z", z),
            Column.Of("w", Enumerable.Range(0, rows).Select(_ => 0.5 + random.NextDouble())));
    }

    /// <summary>A model from "formula; option=value; ...".</summary>
    public static ModelSpecification Specify(string text)
    {
        var parts = text.Split(';', StringSplitOptions.TrimEntries);
        return parts[1..].Select(option => option.Split('=')).Aggregate(new ModelSpecification(parts[0]), (model, pair) =>
            model.WithOption(pair[0], pair[1]));
    }
}
