using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Inequalities that say, for each row, that it loses no probability along a direction.</summary>
internal interface IMargins : IInequalities
{
    /// <summary>The sum of their left sides.</summary>
    double[] Sum();

    /// <summary>The least and greatest left side at a point.</summary>
    (double Lowest, double Highest) Range(double[] x);
}

/// <summary>
/// The directions along which no row loses probability. Some row gains along one of them exactly when the sum of the
/// inequalities has a projection on the cone other than zero, and that projection is such a direction.
/// </summary>
/// <param name="data">The rows' inequalities.</param>
/// <param name="ordering">Any that the parameters must meet besides.</param>
/// <param name="columns">How many columns could be named.</param>
/// <param name="slopes">A column's slopes, as forms of the parameters.</param>
internal sealed class SeparatingCone(IMargins data, IInequalities? ordering, int columns, Func<int, IEnumerable<double[]>> slopes)
    : IInequalities
{
    private readonly double[] sum = Unit(data.Sum());
    private double[][] heldAtZero = [];

    public double[]? MostViolated(double[] x, double tolerance)
    {
        foreach (var form in heldAtZero)
        {
            if (Lanes.Dot(form, x) is var value && Math.Abs(value) > tolerance)
            {
                return value < 0 ? form : Array.ConvertAll(form, factor => -factor);
            }
        }
        return data.MostViolated(x, tolerance) ?? ordering?.MostViolated(x, tolerance);
    }

    /// <summary>A separating direction that leaves the slopes of some columns alone, checked against every row; or null.</summary>
    public double[]? Direction(IEnumerable<int> without)
    {
        heldAtZero = [.. without.SelectMany(Slopes)];
        var direction = sum;
        // The first projection can be short, so the second restores the digits that its tolerance cost.
        for (var pass = 0; pass < 2; pass++)
        {
            if (ConeProjection.Of(direction, this, 1e-12) is not { } projection || Lanes.Largest(projection.Point) < 1e-10)
            {
                return null;
            }
            direction = Unit(projection.Point);
        }
        return MostViolated(direction, 1e-9) is null && data.Range(direction).Highest > 1e-6 ? direction : null;
    }

    /// <summary>Whether every row gains along one direction, which makes the separation complete.</summary>
    public bool HasInterior()
    {
        // With a last coordinate t that every margin must reach, the projection of (0, 1) has t > 0 exactly when there is one.
        var point = ConeProjection.Of([.. new double[sum.Length], 1], new WithLeastMargin(data, ordering), 1e-15)?.Point[..^1];
        return point is not null && Lanes.Largest(point) > 1e-10 && data.Range(Unit(point)).Lowest > 1e-9;
    }

    /// <summary>The columns whose slopes a direction moves, least first.</summary>
    public List<int> Support(double[] direction) =>
        [.. from column in Enumerable.Range(0, columns)
            let size = Slopes(column).Select(form => Math.Abs(Lanes.Dot(form, direction))).DefaultIfEmpty().Max()
            where size > 1e-7
            orderby size
            select column];

    /// <summary>A set of columns that separates and has no column to spare, then another from the rest, until none is left.</summary>
    public List<int> Fewest()
    {
        var named = new List<int>();
        while (Direction(named) is { } direction)
        {
            var needed = Support(direction);
            foreach (var column in needed.ToArray())
            {
                var others = Enumerable.Range(0, columns).Where(c => c == column || !needed.Contains(c));
                if (Direction(others) is not null)
                {
                    needed.Remove(column);
                }
            }
            if (needed.Count == 0)
            {
                break;
            }
            named.AddRange(needed);
        }
        return [.. named.Order()];
    }

    private static double[] Unit(double[] vector)
    {
        var norm = Math.Sqrt(Lanes.Dot(vector, vector));
        return norm == 0 ? vector : Array.ConvertAll(vector, value => value / norm);
    }

    private IEnumerable<double[]> Slopes(int column) => slopes(column).Select(Unit);

    private sealed class WithLeastMargin(IMargins data, IInequalities? ordering) : IInequalities
    {
        public double[]? MostViolated(double[] x, double tolerance) =>
            data.MostViolated(x[..^1], tolerance - x[^1]) is { } margin ? [.. margin, -1]
            : ordering?.MostViolated(x[..^1], tolerance) is { } form ? [.. form, 0]
            : null;
    }
}
