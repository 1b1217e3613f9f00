namespace Cutpoint.Numerics;

/// <summary>A deterministic search for the highest maximum of a likelihood that is not concave.</summary>
internal static class MultiStart
{
    private const int Batch = 4;

    /// <summary>
    /// Climbs from each possible start, then from points scattered around the best so far.
    /// Returns the best end point first, followed by the other distinct maxima.
    /// </summary>
    /// <param name="newton">The climber.</param>
    /// <param name="first">The end of a first climb.</param>
    /// <param name="starts">Where else to start. Impossible points are passed over.</param>
    /// <param name="scattered">How many further starts to try.</param>
    public static List<Maximum> Search(Newton newton, Maximum first, IReadOnlyList<double[]> starts, int scattered)
    {
        List<Maximum> found = [first];
        void Climb(IReadOnlyList<double[]> points)
        {
            found.AddRange(
                Threads.Map(points.Count, k => newton.IsPossible(points[k]) ? newton.Maximise(points[k]) : null).OfType<Maximum>());
            found = Distinct(found);
        }

        Climb(starts);
        for (var done = 0; done < scattered && found[0].Settled; done += Batch)
        {
            var best = found[0];
            if (CholeskyFactor.Of(Newton.Stiffen(best.Evaluation.Information, best.Active)) is { } factor)
            {
                Climb([.. Enumerable.Range(done, Math.Min(Batch, scattered - done)).Select(k => Scatter(best.Point, factor, k))]);
            }
        }
        return found;
    }

    // Two to five standard errors away, since the other maxima of heavy-tailed links lie where a few more rows count as outliers.
    private static double[] Scatter(double[] centre, CholeskyFactor factor, int number)
    {
        var random = new RandomStream(0, number);
        var point = factor.Backward(Array.ConvertAll(centre, _ => (2 + (number % Batch)) * random.Normal()));
        Lanes.AddScaled(point, 1, centre);
        return point;
    }

    // Earlier finds win ties, so that rounding cannot change which one is reported.
    private static List<Maximum> Distinct(List<Maximum> found)
    {
        var kept = new List<Maximum>();
        foreach (var maximum in found.Where(m => m.Settled).Concat(found.Where(m => !m.Settled)))
        {
            if (!kept.Exists(other => Math.Abs(other.Value - maximum.Value) <= 1e-7 + (1e-11 * Math.Abs(other.Value))))
            {
                kept.Add(maximum);
            }
        }
        return [.. kept.OrderByDescending(m => m.Value).Where((m, rank) => rank == 0 || m.Settled)];
    }
}
