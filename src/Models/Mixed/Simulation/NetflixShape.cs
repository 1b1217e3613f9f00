using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Who rates what, in the shape of the Netflix Prize set: log-normal counts for users, and log-normal popularity for films.
/// </summary>
internal sealed class NetflixShape
{
    public const int FewestRatings = 100_000;

    private const double FullUsers = 480_189, FullFilms = 17_770, UserSd = 300;
    private const int DrawTable = 1 << 22;
    private readonly double[] popularity;

    /// <summary>Each film, repeated in proportion to its popularity, so that a draw is one look-up.</summary>
    private readonly ushort[] urn;

    public NetflixShape(int ratings, RandomStream random)
    {
        var share = (double)ratings / SimulatedRatings.NetflixRatings;
        (Users, Films) = ((int)Math.Round(FullUsers * share), (int)Math.Round(FullFilms * Math.Sqrt(share)));
        Starts = DrawCounts(ratings, random);

        // The limits keep the rarest film rated, and the commonest at about half of the users, as in the real set.
        popularity = [.. Enumerable.Range(0, Films).Select(_ => Math.Clamp(Math.Exp(2 * random.Normal()), 0.05, 300))];
        var copies = DrawTable / popularity.Sum();
        urn = [.. popularity.SelectMany((weight, film) => Enumerable.Repeat((ushort)film, (int)Math.Ceiling(weight * copies)))];
    }

    public int Users { get; }

    public int Films { get; }

    /// <summary>User u has the rows from Starts[u] up to Starts[u + 1].</summary>
    public int[] Starts { get; }

    /// <summary>Draws one user's films by popularity, without replacement, and sorts them.</summary>
    public void ChooseFilms(RandomStream random, Span<int> films)
    {
        if (films.Length > Films / 3)
        {
            // Redrawing repeats would be slow here. The first arrivals of exponential clocks have the same distribution.
            var arrivals = Array.ConvertAll(popularity, weight => -Math.Log(random.NextDouble()) / weight);
            int[] order = [.. Enumerable.Range(0, Films)];
            Array.Sort(arrivals, order);
            order.AsSpan(0, films.Length).CopyTo(films);
            films.Sort();
            return;
        }
        Span<ulong> seen = stackalloc ulong[(Films / 64) + 1];
        for (var count = 0; count < films.Length;)
        {
            int film = urn[random.Next(urn.Length)];
            count += (seen[film / 64] & (1UL << film)) == 0 ? 1 : 0;
            seen[film / 64] |= 1UL << film;
        }
        for (int word = 0, count = 0; word < seen.Length; word++)
        {
            for (var bits = seen[word]; bits != 0; bits &= bits - 1)
            {
                films[count++] = (word * 64) + System.Numerics.BitOperations.TrailingZeroCount(bits);
            }
        }
    }

    private int[] DrawCounts(int ratings, RandomStream random)
    {
        var mean = (double)ratings / Users;
        var logSd = Math.Sqrt(Math.Log(1 + Math.Pow(UserSd / mean, 2)));
        double[] draws = [.. Enumerable.Range(0, Users).Select(_ => Math.Exp(logSd * random.Normal()))];
        var scale = ratings / draws.Sum();
        var counts = Array.ConvertAll(draws, draw => (int)Math.Clamp(Math.Round(draw * scale), 1, Films));

        // Rounding and the limits leave the total a little off; users take up the difference in turn.
        for (int user = 0, missing = ratings - counts.Sum(); missing != 0; user = (user + 1) % Users)
        {
            var changed = Math.Clamp(counts[user] + Math.Sign(missing), 1, Films);
            (missing, counts[user]) = (missing - (changed - counts[user]), changed);
        }
        var starts = new int[Users + 1];
        for (var user = 0; user < Users; user++)
        {
            starts[user + 1] = starts[user] + counts[user];
        }
        return starts;
    }
}
