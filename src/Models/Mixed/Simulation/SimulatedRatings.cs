using System.Globalization;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Five-level ratings simulated from a cumulative logit model with two crossed factors, and the parameters that made them:
/// P(y &lt;= j) = F(theta_j - a - b), as in models 7 and 8 of Grønberg, Jensen and Clemmensen.
/// </summary>
public sealed class SimulatedRatings
{
    /// <summary>The number of ratings in the Netflix Prize set.</summary>
    public const int NetflixRatings = 100_480_507;

    /// <summary>The most levels of a full crossing, which then has 400 million rows.</summary>
    internal const int MostLevels = 20_000;

    private const double FirstSd = 0.8, SecondSd = 1.2, FixedRange = 1.4;
    private static readonly double[] Cuts = [-2.5, -1, 0.5, 2];
    private readonly string[] names;
    private readonly byte[] ratings;
    private readonly int[] first, second;

    private SimulatedRatings(string[] names, int rows, double[] firstEffects, bool firstIsFixed)
    {
        this.names = names;
        (ratings, first, second) = (new byte[rows], new int[rows], new int[rows]);
        Formula = $"y ~ {(firstIsFixed ? $"factor({names[1]})" : $"(1 | {names[1]})")} + (1 | {names[2]})";

        // A fixed factor's first level is the baseline, so its effect moves into the thresholds.
        var baseline = firstIsFixed ? firstEffects[0] : 0;
        var truth = new OrderedDictionary<string, double>(StringComparer.Ordinal);
        for (var j = 0; j < Cuts.Length; j++)
        {
            truth[$"{j + 1}|{j + 2}"] = Cuts[j] - baseline;
        }
        for (var level = 1; firstIsFixed && level < firstEffects.Length; level++)
        {
            truth[$"{names[1]}[{level + 1}]"] = firstEffects[level] - baseline;
        }
        if (!firstIsFixed)
        {
            truth[$"sd({names[1]})"] = FirstSd;
        }
        truth[$"sd({names[2]})"] = SecondSd;
        Parameters = truth;
    }

    /// <summary>The formula of the model that made the ratings.</summary>
    public string Formula { get; }

    /// <summary>The true thresholds and fixed effects by their names in a fit, then the standard deviations as sd(group).</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>The number of ratings.</summary>
    public int Count => ratings.Length;

    /// <summary>Model 7 on a full crossing, in the columns y, a and b: a is fixed, evenly spaced from -1.4 to 1.4; b is random.</summary>
    public static SimulatedRatings Model7(int levels, long seed = 1) => Crossed(7, levels, seed);

    /// <summary>Model 8 on a full crossing, in the columns y, a and b: both factors are random.</summary>
    public static SimulatedRatings Model8(int levels, long seed = 1) => Crossed(8, levels, seed);

    /// <summary>
    /// Model 8 in the shape of the Netflix Prize set, in the columns y, film and user: by default 480,189 users and 17,770 films,
    /// with heavy-tailed counts on both sides. With fewer ratings, users fall in proportion and films as the square root.
    /// </summary>
    public static SimulatedRatings Netflix(
        int ratings = NetflixRatings, long seed = 1, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        if (ratings is < NetflixShape.FewestRatings or > 4 * NetflixRatings)
        {
            throw new InputException($"The Netflix shape needs from {Text.Number(NetflixShape.FewestRatings, "N0")} to " +
                $"{Text.Number(4 * NetflixRatings, "N0")} ratings, not {Text.Number(ratings, "N0")}.");
        }
        var random = new RandomStream(seed);
        var shape = new NetflixShape(ratings, random);
        double[] films = Normals(random, shape.Films, FirstSd), users = Normals(random, shape.Users, SecondSd);
        var result = new SimulatedRatings(["y", "film", "user"], ratings, films, firstIsFixed: false);
        var done = 0;
        Threads.For(shape.Users, user =>
        {
            var own = new RandomStream(seed, user + 1);
            shape.ChooseFilms(own, result.first.AsSpan(shape.Starts[user]..shape.Starts[user + 1]));
            for (var row = shape.Starts[user]; row < shape.Starts[user + 1]; row++)
            {
                (result.second[row], result.ratings[row]) = (user, Rate(own, films[result.first[row]] + users[user]));
            }
            progress?.Report(new WorkProgress("Simulating users", Interlocked.Increment(ref done), shape.Users));
        }, cancellation);
        return result;
    }

    /// <summary>The ratings as a table, with levels numbered from 1.</summary>
    public Table ToTable() => new([
        new NumericColumn(names[0], Array.ConvertAll(ratings, rating => (double)rating)),
        new NumericColumn(names[1], Array.ConvertAll(first, level => level + 1.0)),
        new NumericColumn(names[2], Array.ConvertAll(second, level => level + 1.0))]);

    /// <summary>Writes the ratings as CSV. An earlier file is replaced only once the new one is whole.</summary>
    public void Save(string path, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        AtomicFile.WriteText(path, writer => Write(writer, progress, cancellation));

    /// <summary>Writes the ratings as CSV.</summary>
    public void Write(TextWriter writer, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(writer);
        const int Batch = 2048, LongestLine = 32;
        writer.Write(string.Join(',', names) + "\n");
        var text = new char[Batch * LongestLine];
        for (var from = 0; from < Count; from += Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new WorkProgress("Writing ratings", from, Count));
            var length = 0;
            for (var row = from; row < Math.Min(Count, from + Batch); row++)
            {
                text.AsSpan(length).TryWrite(CultureInfo.InvariantCulture, $"{ratings[row]},{first[row] + 1},{second[row] + 1}\n",
                    out var used);
                length += used;
            }
            writer.Write(text, 0, length);
        }
    }

    private static SimulatedRatings Crossed(int model, int levels, long seed)
    {
        if (levels is < 2 or > MostLevels)
        {
            throw new InputException($"A full crossing needs from 2 to {Text.Number(MostLevels, "N0")} levels, not {Text.Number(levels)}.");
        }
        var random = new RandomStream(seed, (model * 1_000_000L) + levels);
        var a = model == 7
            ? [.. Enumerable.Range(0, levels).Select(level => -FixedRange + (2 * FixedRange * level / (levels - 1)))]
            : Normals(random, levels, FirstSd);
        var b = Normals(random, levels, SecondSd);
        var result = new SimulatedRatings(["y", "a", "b"], levels * levels, a, firstIsFixed: model == 7);
        for (var row = 0; row < result.Count; row++)
        {
            var (j, i) = Math.DivRem(row, levels);
            (result.first[row], result.second[row], result.ratings[row]) = (i, j, Rate(random, a[i] + b[j]));
        }
        return result;
    }

    private static double[] Normals(RandomStream random, int count, double sd) =>
        [.. Enumerable.Range(0, count).Select(_ => sd * random.Normal())];

    /// <summary>Cuts a latent logistic variable. It shares no code with the likelihood, so that recovery is an independent check.</summary>
    private static byte Rate(RandomStream random, double location)
    {
        var uniform = random.NextDouble();
        var latent = location + Math.Log(uniform / (1 - uniform));
        byte rating = 1;
        foreach (var cut in Cuts)
        {
            rating += latent > cut ? (byte)1 : (byte)0;
        }
        return rating;
    }
}
