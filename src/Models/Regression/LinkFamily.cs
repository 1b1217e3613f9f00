using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>One model's likelihoods under every link. They share their parameters, so a maximum of one is a start for another.</summary>
/// <param name="likelihood">The likelihood under a link.</param>
/// <param name="logit">The end of the climb under the logit.</param>
/// <param name="linear">How many of the leading parameters the predictors are linear in.</param>
/// <param name="inequalities">What the parameters must satisfy.</param>
/// <param name="cancellation">Stops any climb.</param>
internal sealed class LinkFamily(
    Func<Link, IObjective> likelihood, Maximum logit, int linear, IInequalities? inequalities, CancellationToken cancellation)
{
    /// <summary>Up to this many rows times parameters, a search can afford many starts.</summary>
    private const double SmallWork = 100_000;

    // Heavy tails can explain awkward rows away as outliers, so the other maxima are mostly steeper than the logit's.
    private static readonly double[] Steepenings = [10, 1, 100, 3, 30];

    public Maximum Logit => logit;

    /// <summary>
    /// How many climbs a search makes: the first, then from the logit's predictors made steeper, then from scattered points.
    /// </summary>
    public required int Starts { get; init; }

    /// <summary>The starts that a model asks for, or those that its size can afford.</summary>
    public static int StartsFor(ModelSpecification model, double work) => model.Starts is { } starts
        ? ModelOption.WholeNumber("starts", Text.Number(starts), 1, ModelLimits.Starts)
        : work <= SmallWork ? 18 : 3;

    /// <summary>Climbs under one link from the end of a climb under another, first matching their scales.</summary>
    public Maximum Follow(Link link, Link from, Maximum end)
    {
        var objective = likelihood(link);
        double Height(double[] point) => objective.Value(point) is var value && double.IsFinite(value) ? value : double.MinValue;
        double[] factors = [1, link.Quantile(0.8) / from.Quantile(0.8), link.Quantile(0.95) / from.Quantile(0.95)];
        return new Newton(objective, inequalities, cancellation).Maximise(factors.Select(f => Stretched(end.Point, f)).MaxBy(Height)!);
    }

    /// <summary>The best end point from all the starts, followed by any other maxima.</summary>
    public List<Maximum> Search(Link link, Maximum first) => MultiStart.Search(
        new Newton(likelihood(link), inequalities, cancellation),
        first,
        [.. Steepenings.Take(Starts - 1).Order().Select(factor => Stretched(logit.Point, factor))],
        Starts - 1 - Steepenings.Length);

    private double[] Stretched(double[] x, double factor) => [.. x.Select((parameter, k) => k < linear ? factor * parameter : parameter)];
}
