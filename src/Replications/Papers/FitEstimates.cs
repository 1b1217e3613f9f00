namespace Cutpoint.Replications.Papers;

/// <summary>Checks that two routes to the same estimates arrive at the same place.</summary>
internal static class FitEstimates
{
    private const double Tolerance = 1e-7;

    public static double[] Of(FittedModel fit) => [.. fit.Coefficients.Select(coefficient => coefficient.Estimate)];

    public static bool AreEqual(IEnumerable<double> first, IEnumerable<double> second) => LargestGap(first, second) < Tolerance;

    /// <summary>
    /// Judges a claim that two lists are equal. A gap within the tolerance is rounding error, so its size is not printed.
    /// </summary>
    public static void ClaimEqual(this StudyRun run, string fit, string term, string what, IEnumerable<double> first,
        IEnumerable<double> second)
    {
        var gap = LargestGap(first, second);
        run.Claim(fit, term, gap < Tolerance,
            gap < Tolerance ? $"{what} are equal to 7 digits" : $"{what} differ by {Text.Number(gap, "G2")} of their size");
    }

    private static double LargestGap(IEnumerable<double> first, IEnumerable<double> second)
    {
        double[] a = [.. first], b = [.. second];
        return a.Length == b.Length
            ? a.Zip(b, (x, y) => x == y ? 0 : Math.Abs(x - y) / Math.Max(Math.Abs(x), Math.Abs(y))).Aggregate(Math.Max)
            : double.NaN;
    }
}
