namespace Cutpoint;

/// <summary>A confidence interval. An end is infinite where the data set no bound, and NaN where it could not be found.</summary>
/// <param name="Name">The coefficient.</param>
/// <param name="Estimate">Its estimate.</param>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Note">Why an end is missing, or a caution.</param>
public sealed record Interval(string Name, double Estimate, double Lower, double Upper, string? Note = null);

/// <summary>How a confidence interval is found.</summary>
public enum IntervalMethod
{
    /// <summary>The estimate plus and minus z standard errors.</summary>
    Wald,

    /// <summary>
    /// The values that a likelihood-ratio test does not reject. It follows the likelihood's asymmetry, and survives separation.
    /// </summary>
    Profile,
}

/// <summary>Confidence intervals of a fit's coefficients, and of its odds ratios.</summary>
public static class Intervals
{
    /// <summary>Beyond this many, thresholds are not profiled: each would cost several fits.</summary>
    private const int MostThresholds = 30;

    /// <summary>An interval for each coefficient, in their order.</summary>
    /// <exception cref="InputException">The level is not between 0 and 1, or a profile is asked of a fit with robust errors.</exception>
    public static IReadOnlyList<Interval> ConfidenceIntervals(
        this FittedModel fit, IntervalMethod method = IntervalMethod.Wald, double level = Confidence.Usual,
        IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Find(fit, [.. Enumerable.Range(0, fit.Coefficients.Count)], method, level, progress, cancellation);

    /// <summary>
    /// exp(slope) with its interval: the factor by which one unit of the column multiplies the odds that the slope favours.
    /// </summary>
    /// <exception cref="InputException">
    /// The link is not the logit, or there are scale terms, so that odds ratios are not constant.
    /// </exception>
    public static IReadOnlyList<Interval> OddsRatios(
        this FittedModel fit, IntervalMethod method = IntervalMethod.Wald, double level = Confidence.Usual,
        IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Exponentiated(Find(fit, OddsSlopes(fit), method, level, progress, cancellation));

    internal static List<Interval> Exponentiated(IEnumerable<Interval> intervals) =>
        [.. intervals.Select(i => i with { Estimate = Math.Exp(i.Estimate), Lower = Math.Exp(i.Lower), Upper = Math.Exp(i.Upper) })];

    /// <summary>The coefficients that are log odds ratios.</summary>
    internal static int[] OddsSlopes(FittedModel fit)
    {
        var source = fit.Source;
        var obstacle = fit.Specification.Link is not LogitLink ? $"Under the {Text.Printable(fit.Specification.Link.Name)} link"
            : source.Problem?.Structure.HasScale == true ? "With scale terms"
            : source.Roles.Any(role => role.Kind == CoefficientKind.Other) ? "With nests"
            : null;
        return obstacle is null
            ? [.. Enumerable.Range(0, source.Roles.Count).Where(k => source.Roles[k].Kind == CoefficientKind.Slope)]
            : throw new InputException($"{obstacle} a slope is not a log odds ratio. Leave out --odds-ratios, or fit a plain logit model"
                + (source.Problem is null ? "." : "; --effects gives effects on the probabilities for any model."));
    }

    private static Interval[] Find(
        FittedModel fit, int[] indices, IntervalMethod method, double level, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var z = Confidence.Z(level);
        if (method == IntervalMethod.Wald)
        {
            return [.. indices.Select(k => fit.Coefficients[k]).Select(c => new Interval(
                c.Name, c.Estimate, c.Estimate - (z * c.StandardError), c.Estimate + (z * c.StandardError),
                double.IsNaN(c.Estimate) ? "aliased" : double.IsNaN(c.StandardError) ? "no standard error" : null))];
        }

        fit.RefuseIfRobust("Profile intervals", "--intervals wald");
        var source = fit.Source;
        var surface = source.Surface?.Invoke(cancellation)
            ?? throw new InputException("This kind of fit has no profile. Use --intervals wald.");
        var skipsThresholds = source.Problem?.Structure.Cuts > MostThresholds;
        return [.. indices.Select((k, done) =>
        {
            progress?.Report(new WorkProgress("Profiling coefficients", done, indices.Length));
            var (name, estimate, error) = fit.Coefficients[k];
            var obstacle = double.IsNaN(estimate) ? "aliased"
                : fit.Convergence.Status == FitStatus.NotConverged ? "the fit did not converge"
                : skipsThresholds && source.Roles[k].Kind == CoefficientKind.Intercept
                    ? $"over {MostThresholds} thresholds are not profiled"
                : surface.Forms[k] is null ? "not profiled"
                : null;
            if (obstacle is not null)
            {
                return new Interval(name, estimate, double.NaN, double.NaN, obstacle);
            }
            var (form, profile) = (surface.Forms[k]!.Value, new Profile(surface, surface.Forms[k]!.Value, error));
            var (lower, upper) = (profile.End(-1, z), profile.End(1, z));
            var hasRival = surface.Maxima.Any(other => 2 * (fit.LogLikelihood - other.Value) < z * z
                && (form.At(other.Point) < lower.End || form.At(other.Point) > upper.End));
            return new Interval(name, estimate, lower.End, upper.End,
                lower.Note ?? upper.Note ?? (hasRival ? "another maximum, outside this interval, is not rejected either" : null));
        })];
    }
}
