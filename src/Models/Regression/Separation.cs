using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>What a separation of the data says about the likelihood under one link.</summary>
internal enum SeparationEvidence
{
    /// <summary>It has no maximum.</summary>
    Proved,

    /// <summary>The logit's has no maximum, and this link's was seen to rise along the same direction.</summary>
    Observed,

    /// <summary>The logit's has no maximum. Under this link, that only explains why the search did not end.</summary>
    DataOnly,
}

/// <summary>
/// A proof that the data are separated (Albert and Anderson 1984): a direction along which no row's probability falls
/// and some row's rises for ever.
/// </summary>
/// <param name="Columns">Design columns that suffice to separate, as indices into the structure's location columns.</param>
/// <param name="IsComplete">Whether every row gains along one direction.</param>
/// <param name="Evidence">What follows for the fit's own link.</param>
internal sealed record Separation(IReadOnlyList<int> Columns, bool IsComplete, SeparationEvidence Evidence)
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
        Separation? Try(Func<Ratio, int, int, IEnumerable<(int, int)[]>> gains, Func<double[], SeparationEvidence> evidence)
        {
            var data = new CutInequalities(design, [.. from category in Enumerable.Range(0, design.Categories)
                from cuts in gains(specification.Ratio, category, design.Cuts)
                select new CutComparison(design.CategoryStarts[category], design.CategoryStarts[category + 1], cuts)]);
            IEnumerable<double[]> Slopes(int column) => Enumerable.Range(0, problem.Structure.IsNonParallel(column) ? design.Cuts : 1)
                .Select(cut => problem.Map.Forms[problem.Structure.Slope(column, cut)])
                .OfType<LinearForm>()
                .Select(form => form.ToDense(design.Size));
            var cone = new SeparatingCone(data, problem.OrderingConstraint(), problem.Structure.Location.Columns.Count, Slopes);
            return cone.Direction([]) is { } direction ? Describe(cone, data, reached, direction, evidence(direction)) : null;
        }

        // Sums of predictors are log odds only under the logit. Another link's proof needs each predictor to move the row's way.
        Separation? ByCut() => Try(EachCut, _ => SeparationEvidence.Proved);
        return specification.Ratio is Ratio.Cumulative or Ratio.Sequential ? ByCut() : Try(EachRival, direction =>
            specification.Link is LogitLink || reached.Value > -1e-12 * design.Observations || ByCut() is not null
                ? SeparationEvidence.Proved
            : KeepsRising(likelihood, reached, direction) ? SeparationEvidence.Observed
            : SeparationEvidence.DataOnly);
    }

    /// <summary>
    /// The separation along a direction of the cone, if it has one. Unless that holds for this link, it must be seen to work.
    /// </summary>
    public static Separation? Along(SeparatingCone cone, IMargins data, IObjective likelihood, Maximum reached, bool holdsForThisLink) =>
        cone.Direction([]) is { } direction && (holdsForThisLink || KeepsRising(likelihood, reached, direction))
            ? Describe(cone, data, reached, direction, holdsForThisLink ? SeparationEvidence.Proved : SeparationEvidence.Observed)
            : null;

    /// <summary>What a fit says about it, given the name of each column.</summary>
    public Notice Notice(Func<int, string> name, string remedy) => new(NoticeCodes.Separation,
        $"{(IsComplete ? "Complete" : "Quasi-complete")} separation by {Text.List(Columns.Select(name), 30)}: " + Evidence switch
        {
            SeparationEvidence.Proved => "the likelihood keeps rising as slopes grow without bound, so it has no maximum. "
                + "The log-likelihood is its limit; those slopes are only where the search stopped. ",
            SeparationEvidence.Observed => "under the logit that proves that there is no maximum, and this link's likelihood was seen "
                + "to keep rising too. The estimates are only where the search stopped. ",
            _ => "under the logit that proves that there is no maximum, and it is the likely reason why none was found here. ",
        } + remedy);

    // The search's own end often shows completeness at no cost.
    private static Separation Describe(
        SeparatingCone cone, IMargins data, Maximum reached, double[] direction, SeparationEvidence evidence) => new(
        direction.Length > MostToMinimise ? cone.Support(direction) : cone.Fewest(),
        data.Range(reached.Point).Lowest > 1e-9 * Lanes.Largest(reached.Point) || cone.HasInterior(),
        evidence);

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
            : [.. Enumerable.Range(Math.Min(category, rival), Math.Abs(category - rival))
                .Select(cut => (cut, Math.Sign(rival - category)))];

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
