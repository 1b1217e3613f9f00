using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// A proof that the likelihood has no maximum (Albert and Anderson 1984): a direction along which no row's probability falls
/// and some row's rises for ever.
/// </summary>
/// <param name="Columns">Design columns that suffice to separate, as indices into the structure's location columns.</param>
/// <param name="IsComplete">Whether every row's probability can rise to one.</param>
/// <param name="HoldsForThisLink">False if the direction separates the log odds of a logit, and another link was only seen to gain along it.</param>
internal sealed record Separation(IReadOnlyList<int> Columns, bool IsComplete, bool HoldsForThisLink)
{
    /// <summary>Beyond this many parameters the search takes too long, and the fit is only reported as not converged.</summary>
    public const int MostParameters = 1_000;

    /// <summary>Beyond this many, the columns named are those of one direction, not the fewest.</summary>
    private const int MostToMinimise = 100;

    /// <summary>Looks for separation. Null means that the data overlap, or that the model is too large to tell.</summary>
    public static Separation? Find(Problem problem, IObjective likelihood, Maximum reached)
    {
        var (design, specification) = (problem.Design, problem.Structure.Specification);
        if (design.Size > MostParameters)
        {
            return null;
        }
        var comparesOdds = specification.Ratio is Ratio.Adjacent or Ratio.Reference;
        var isLogit = specification.Link is LogitLink;
        Separation? Try(Func<int, IEnumerable<(int, int)[]>> gains, bool holdsForThisLink)
        {
            var data = new CutInequalities(design, [.. Enumerable.Range(0, design.Categories).SelectMany(category => gains(category)
                .Select(cuts => new CutComparison(design.CategoryStarts[category], design.CategoryStarts[category + 1], cuts)))]);
            var cone = new SeparatingCone(data, problem.OrderingConstraint(), problem.Structure.Location.Columns.Count, column =>
                Enumerable.Range(0, problem.Structure.IsNonParallel(column) ? design.Cuts : 1)
                    .Select(cut => problem.Map.Forms[problem.Structure.Slope(column, cut)]).OfType<LinearForm>().Select(form => form.ToDense(design.Size)));
            return Along(cone, data, likelihood, reached, holdsForThisLink);
        }

        // Sums of predictors are log odds only under the logit. For another link, such a direction must be seen to work.
        return (comparesOdds && isLogit ? null : Try(category => EachCut(specification.Ratio, category, design.Cuts), holdsForThisLink: true))
            ?? (comparesOdds ? Try(category => EachRival(specification.Ratio, category, design.Cuts), isLogit) : null);
    }

    /// <summary>The separation along a direction of the cone, if it has one. Unless that holds for this link, it must be seen to work.</summary>
    public static Separation? Along(SeparatingCone cone, IMargins data, IObjective likelihood, Maximum reached, bool holdsForThisLink)
    {
        if (cone.Direction([]) is not { } direction || !(holdsForThisLink || KeepsRising(likelihood, reached, direction)))
        {
            return null;
        }

        // The search's own end often shows completeness at no cost. Where the cone is not this link's, only its likelihood can.
        var isComplete = reached.Value > -1e-12 * likelihood.Observations
            || (holdsForThisLink && (data.Range(reached.Point).Lowest > 1e-9 * Lanes.Largest(reached.Point) || cone.HasInterior()));
        return new Separation(direction.Length > MostToMinimise ? cone.Support(direction) : cone.Fewest(), isComplete, holdsForThisLink);
    }

    /// <summary>What a fit says about it, given the name of each column.</summary>
    public Notice Notice(Func<int, string> name, string remedy) => new(NoticeCodes.Separation,
        $"{(IsComplete ? "Complete" : "Quasi-complete")} separation by {Text.List(Columns.Select(name), 30)}: "
        + (HoldsForThisLink || IsComplete
            ? "the likelihood keeps rising as slopes grow without bound, so it has no maximum. The log-likelihood is its limit; those slopes are "
            : "under the logit that proves that there is no maximum, and this link's likelihood was seen to keep rising too. The estimates are ")
        + $"only where the search stopped. {remedy}");

    // Under any link, a row gains when each predictor that it depends on moves its way.
    private static IEnumerable<(int, int)[]> EachCut(Ratio ratio, int category, int cuts) =>
        from cut in Enumerable.Range(0, cuts)
        where ratio switch { Ratio.Cumulative => cut == category || cut == category - 1, Ratio.Sequential => cut <= category, _ => true }
        select ((int, int)[])[(cut, (ratio == Ratio.Reference ? cut == category : cut >= category) ? 1 : -1)];

    // Under the logit, it is enough that its log odds against each other category rise.
    private static IEnumerable<(int, int)[]> EachRival(Ratio ratio, int category, int cuts) =>
        from rival in Enumerable.Range(0, cuts + 1)
        where rival != category
        select ratio == Ratio.Reference
            ? Array.FindAll([(category, 1), (rival, -1)], pair => pair.Item1 < cuts)
            : [.. Enumerable.Range(Math.Min(category, rival), Math.Abs(category - rival)).Select(cut => (cut, Math.Sign(rival - category)))];

    private static bool KeepsRising(IObjective likelihood, Maximum reached, double[] direction)
    {
        var value = reached.Value;
        for (var length = 1; length <= 16; length *= 2)
        {
            double[] further = [.. reached.Point];
            Lanes.AddScaled(further, length * Math.Max(1, Lanes.Largest(reached.Point) / 16), direction);
            if (likelihood.Value(further) < value - 1e-7)
            {
                return false;
            }
        }
        return true;
    }
}
