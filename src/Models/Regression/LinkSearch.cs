using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>A link chosen from the data, the maxima under it with the best first, and the evidence for the choice.</summary>
internal sealed record ChosenLink(Link Link, List<Maximum> Maxima, LinkEstimate Estimate);

/// <summary>The two ways of choosing a link from the data (León Velasco 2022, section 2.2).</summary>
internal static class LinkSearch
{
    /// <summary>The thesis's limit. Below it the estimates grow by many orders of magnitude for little gain.</summary>
    public const double Fewest = 0.25;

    /// <summary>As good as the probit.</summary>
    public const double Most = 1000;

    /// <summary>The Student link that is nearest to the logit.</summary>
    private const double LikeLogit = 8;

    public static ChosenLink Choose(Link request, LinkFamily family, IProgress<WorkProgress>? progress = null)
    {
        var isAuto = request.Equals(Link.Auto);
        if (family.Logit.Settled)
        {
            return isAuto ? Heuristic(family, progress) : Profile(family, progress);
        }
        var link = isAuto ? Link.Logit : Link.Student(LikeLogit);
        return new ChosenLink(link, [isAuto ? family.Logit : family.Follow(link, Link.Logit, family.Logit)], new(request, double.NaN, [])
        {
            Notices = [new Notice(NoticeCodes.LinkNotEstimated,
                $"The model has no maximum under the logit, so links were not compared and {link.Name} is used. Mend that first.")],
        });
    }

    /// <summary>Algorithm 1: a light-tailed link if Student(8) beats Student(1), and otherwise the best nu from 0.25 to 1.</summary>
    private static ChosenLink Heuristic(LinkFamily family, IProgress<WorkProgress>? progress)
    {
        var profile = new StudentProfile(family, progress);
        var (light, heavy) = (profile.At(LikeLogit), profile.Search(1)[0]);
        List<LinkTrial> trials = [new(Link.Student(1), heavy.Value), new(Link.Student(LikeLogit), light.Value)];
        if (light.Value > heavy.Value - Tie(heavy))
        {
            var probit = family.Follow(Link.Probit, Link.Logit, family.Logit);
            trials.AddRange([new(Link.Probit, probit.Value), new(Link.Logit, family.Logit.Value)]);
            var estimate = new LinkEstimate(Link.Auto, double.NaN, trials);
            return probit.Value > light.Value + Tie(light)
                ? new(Link.Probit, [probit], estimate)
                : new(Link.Logit, [family.Logit], estimate);
        }

        profile.Trace([0.7, 0.5, 0.35, Fewest]);
        var (nu, maxima) = profile.Maximise(Fewest, 1);
        var link = new StudentLink(nu, estimated: true);
        return new(link, maxima, new(Link.Auto, nu, [.. trials, new(link, maxima[0].Value)]) { Notices = AtLimit(nu) });
    }

    private static ChosenLink Profile(LinkFamily family, IProgress<WorkProgress>? progress)
    {
        var profile = new StudentProfile(family, progress);
        double[] lighter = [LikeLogit, 15, 30, 100, Most], heavier = [5, 3, 2, 1.4, 1, 0.7, 0.5, 0.35, Fewest];
        profile.Trace([.. lighter, .. heavier]);
        if (lighter.Concat(heavier).All(nu => Math.Abs(profile.At(nu).Value - family.Logit.Value) <= Tie(family.Logit)))
        {
            return new(Link.Student(LikeLogit), [profile.At(LikeLogit)], new(Link.EstimatedStudent, double.NaN, [])
            {
                Notices = [new Notice(NoticeCodes.LinkNotEstimated, "Every link fits these data equally well, as in a saturated model, "
                    + "so the degrees of freedom cannot be estimated and 8 are used.")],
            });
        }
        Array.ForEach([2, 1, 0.5, Fewest], nu => profile.Search(nu));
        var (best, maxima) = profile.Maximise(Fewest, Most);
        List<LinkTrial> trials = [.. lighter.Concat(heavier).Order().Select(nu => new LinkTrial(Link.Student(nu), profile.At(nu).Value))];
        var (lower, upper) = profile.Interval(maxima[0].Value);
        return new(new StudentLink(best, estimated: true), maxima, new(Link.EstimatedStudent, best, trials)
        {
            Lower = lower,
            Upper = upper,
            Notices = AtLimit(best),
        });
    }

    // In a saturated model all links are level, and rounding must not choose among them.
    private static double Tie(Maximum end) => 1e-8 + (1e-11 * Math.Abs(end.Value));

    private static Notice[] AtLimit(double nu) => nu switch
    {
        Fewest => [new Notice(NoticeCodes.Boundary, "The likelihood is highest at 0.25 degrees of freedom, the fewest that are searched. "
            + "That suggests nearly separated data with a few outliers. Try fewer with --link student:NU.")],
        Most => [new Notice(NoticeCodes.Boundary, "The likelihood is highest at 1,000 degrees of freedom, the most that are searched. "
            + "The data show no heavy tails: use --link probit.")],
        _ => [],
    };
}
