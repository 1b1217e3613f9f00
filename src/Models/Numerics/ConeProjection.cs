namespace Cutpoint.Numerics;

/// <summary>Linear inequalities a'x &gt;= 0, too many to list: they are produced as they are needed.</summary>
internal interface IInequalities
{
    /// <summary>The a with the lowest a'x, or null when none is below -tolerance.</summary>
    double[]? MostViolated(double[] x, double tolerance);
}

/// <summary>
/// The nearest point that meets linear inequalities, by the dual active-set method of Goldfarb and Idnani (1983).
/// It gives Newton's step under the ordering constraint, and the direction that proves separation.
/// </summary>
internal sealed class ConeProjection
{
    private readonly List<(double[] Form, double[] Normal, double Multiplier)> active = [];
    private readonly List<double[]> orthonormal = [];
    private readonly List<double[]> triangle = [];

    private ConeProjection(double[] point) => Point = point;

    /// <summary>The nearest point.</summary>
    public double[] Point { get; }

    /// <summary>The inequalities that hold the point back.</summary>
    public IReadOnlyList<double[]> Active => active.ConvertAll(a => a.Form);

    /// <summary>Projects a point, with distance measured by a factorised matrix or else as usual. Null if rounding defeats it.</summary>
    public static ConeProjection? Of(double[] target, IInequalities inequalities, double tolerance, CholeskyFactor? metric = null)
    {
        var projection = new ConeProjection([.. target]);
        for (var round = 0; round < 200 + (30 * target.Length); round++)
        {
            if (inequalities.MostViolated(projection.Point, tolerance) is not { } form)
            {
                return projection;
            }
            if (!projection.Enforce(form, metric))
            {
                break;
            }
        }
        return null;
    }

    /// <summary>Removes from a vector its parts along orthonormal ones, and returns their sizes.</summary>
    public static double[] Orthogonalise(double[] vector, List<double[]> basis)
    {
        var along = new double[basis.Count];
        for (var pass = 0; pass < 2; pass++) // The second pass removes the first one's rounding.
        {
            for (var k = 0; k < basis.Count; k++)
            {
                var part = Lanes.Dot(vector, basis[k]);
                along[k] += part;
                Lanes.AddScaled(vector, -part, basis[k]);
            }
        }
        return along;
    }

    private bool Enforce(double[] form, CholeskyFactor? metric)
    {
        var normal = metric?.Forward(form) ?? form;
        var multiplier = 0.0;
        while (true)
        {
            double[] free = [.. normal];
            var shift = SolveTriangle(Orthogonalise(free, orthonormal));
            var room = Lanes.Dot(free, free);
            var toSatisfy = room > 1e-22 * Lanes.Dot(normal, normal) ? -Lanes.Dot(form, Point) / room : double.PositiveInfinity;
            var (length, released) = (toSatisfy, -1);
            for (var k = 0; k < shift.Length; k++)
            {
                if (shift[k] > 0 && active[k].Multiplier / shift[k] < length)
                {
                    (length, released) = (active[k].Multiplier / shift[k], k);
                }
            }
            if (!double.IsFinite(length))
            {
                return false;
            }

            if (double.IsFinite(toSatisfy))
            {
                Lanes.AddScaled(Point, length, metric?.Backward(free) ?? free);
            }
            multiplier += length;
            for (var k = 0; k < shift.Length; k++)
            {
                active[k] = active[k] with { Multiplier = active[k].Multiplier - (length * shift[k]) };
            }
            if (released < 0)
            {
                active.Add((form, normal, multiplier));
                Refactor(active.Count - 1);
                return true;
            }
            active.RemoveAt(released);
            Refactor(released);
        }
    }

    // Keeps the QR factors of the active normals, from the first one that changed.
    private void Refactor(int from)
    {
        orthonormal.RemoveRange(from, orthonormal.Count - from);
        triangle.RemoveRange(from, triangle.Count - from);
        for (var k = from; k < active.Count; k++)
        {
            double[] free = [.. active[k].Normal];
            var along = Orthogonalise(free, orthonormal);
            var norm = Math.Sqrt(Lanes.Dot(free, free));
            Lanes.ShiftAndScale(free, 0, 1 / norm);
            orthonormal.Add(free);
            triangle.Add([.. along, norm]);
        }
    }

    private double[] SolveTriangle(double[] b)
    {
        for (var k = b.Length - 1; k >= 0; k--)
        {
            b[k] /= triangle[k][k];
            Lanes.AddScaled(b, -b[k], triangle[k].AsSpan(0, k));
        }
        return b;
    }
}
