using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Whether one fit's model is a special case of another's, and by what restrictions.</summary>
internal static class Containment
{
    /// <summary>Why the smaller fit is not a restriction of the larger on the same data, or null if it is.</summary>
    public static string? Obstacle(FittedModel smaller, FittedModel larger)
    {
        var (small, large) = (smaller.Source.Problem, larger.Source.Problem);
        var (a, b) = (smaller.Specification, larger.Specification);
        if (Math.Abs(smaller.Observations - larger.Observations) > 1e-9 * larger.Observations || (small is null) != (large is null)
            || (small is not null && !SameResponses(small, large!)))
        {
            return "they were not fitted to the same responses";
        }
        if (a.Ratio != b.Ratio || !(a.Link.Equals(b.Link) || (b.Link.EstimatedParameters > 0 && a.Link is StudentLink or CauchitLink)))
        {
            return "their ratios or links differ";
        }
        if (small is null)
        {
            static string Offsets(FittedModel fit) =>
                string.Join('+', fit.Specification.ParseFormula(fit.Source.Data).Right.Offsets.Select(offset => offset.Source)
                    .Order(StringComparer.Ordinal));
            static string Nests(ModelSpecification model) =>
                model.Nesting + string.Join(
                    ';', (model.Nests ?? []).Select(nest => string.Join(',', nest.Alternatives.Order(StringComparer.Ordinal))));
            return !Estimated(smaller).All(Estimated(larger).Contains) ? "the smaller has a coefficient that the larger lacks"
                : a.Reference != b.Reference || Offsets(smaller) != Offsets(larger) || (a.Nests is not null && Nests(a) != Nests(b))
                    ? "their references, offsets or nests differ"
                    : null;
        }
        return !small.Structure.LevelOfCategory.SequenceEqual(large!.Structure.LevelOfCategory) ? "their reference categories differ"
            : small.Design.Thresholds.Count > large.Design.Thresholds.Count ? "the smaller has the freer thresholds"
            : !HasRandomTerms(large.Structure, small.Structure) ? "the smaller has a random term that the larger lacks"
            : smaller.RandomEffects.Count > 0 && a.Quadrature != b.Quadrature
                ? "their likelihoods are approximated with different quadrature"
            : !Spans(larger, small.Structure) ? "the smaller has a term, offset or non-parallel slope that the larger cannot express"
            : null;
    }

    /// <summary>The forms in the larger fit's coefficients that the smaller sets to zero, as far as their names show.</summary>
    public static List<LinearForm> Restrictions(FittedModel smaller, FittedModel larger)
    {
        var (kept, forms) = (Estimated(smaller).ToHashSet(), new List<LinearForm>());
        var (small, large) = (smaller.Source.Problem, larger.Source.Problem);
        var first = large?.Structure.Cuts ?? 0;
        if (small?.Design.Thresholds.Count < large?.Design.Thresholds.Count && first <= ModelLimits.Levels)
        {
            forms.AddRange(smaller.Specification.Thresholds switch
            {
                Thresholds.Common => Enumerable.Range(1, first - 1).Select(j => new LinearForm([j, 0], [1, -1])),
                Thresholds.Equidistant => Enumerable.Range(2, first - 2).Select(j => new LinearForm([j, j - 1, j - 2], [1, -2, 1])),
                _ => Enumerable.Range(1, (first - 1) / 2).Select(j => new LinearForm([j, first - 1 - j, 0, first - 1], [1, 1, -1, -1])),
            });
        }
        var madeParallel = new HashSet<int>();
        foreach (var (c, column) in large?.Structure.Location.Columns.Index() ?? [])
        {
            if (large!.Structure.IsNonParallel(c) && kept.Contains(column.Name) && large.Structure.Slope(c, 0) is var slope)
            {
                madeParallel.UnionWith(Enumerable.Range(slope, first));
                forms.AddRange(Enumerable.Range(slope + 1, first - 1).Select(k => new LinearForm([k, slope], [1, -1])));
            }
        }
        forms.AddRange(Enumerable.Range(first, larger.Coefficients.Count - first)
            .Where(k => !madeParallel.Contains(k) && !kept.Contains(larger.Coefficients[k].Name)
                && !double.IsNaN(larger.Coefficients[k].Estimate))
            .Select(k => new LinearForm([k], [1])));
        return forms;
    }

    /// <summary>Whether the two differ only in what <see cref="Restrictions"/> can express.</summary>
    public static bool DiffersByCoefficients(FittedModel smaller, FittedModel larger) =>
        smaller.Specification.Link.Equals(larger.Specification.Link)
        && (smaller.Specification.Nests is null) == (larger.Specification.Nests is null)
        && (smaller.Source.Problem?.Structure is not { } small || SameOffsetsAndEffects(small, larger.Source.Problem!.Structure));

    private static bool SameOffsetsAndEffects(ModelStructure small, ModelStructure large) => HasRandomTerms(small, large)
        && OffsetGap(small, large) is null && Gap(small.Scale.Terms.Offsets, large.Scale.Terms.Offsets, '-') is null;

    private static IEnumerable<string> Estimated(FittedModel fit) =>
        fit.Coefficients.Where(c => !double.IsNaN(c.Estimate)).Select(c => c.Name);

    private static bool SameResponses(Problem small, Problem large) =>
        small.Structure.Formula.Response.Name == large.Structure.Formula.Response.Name
        && small.Structure.Levels.SequenceEqual(large.Structure.Levels)
        && small.Design.Totals.Order().Zip(large.Design.Totals.Order())
            .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * pair.Second);

    private static bool HasRandomTerms(ModelStructure large, ModelStructure small) => small.Formula.Right.RandomTerms.All(term =>
        large.Formula.Right.RandomTerms.Any(other => other.Group.Key == term.Group.Key
            && (term.Effects.Intercept == false || other.Effects.Intercept != false)
            && !term.Effects.Terms.ExceptBy(other.Effects.Terms.Select(t => t.Key), t => t.Key).Any()));

    // The larger model spans the smaller exactly when taking on the smaller's terms adds no parameter. So factor(x) spans x.
    private static bool Spans(FittedModel larger, ModelStructure small)
    {
        var large = larger.Source.Problem!.Structure;
        static TermList Union(TermList own, TermList other, Term? gap) => own with
        {
            Terms = [.. own.Terms.Concat(other.Terms).Append(gap).OfType<Term>().DistinctBy(t => t.Key).OrderBy(t => t.Variables.Count)],
            Intercept = other.Intercept == true ? true : own.Intercept,
        };
        static IEnumerable<string> Free(ModelStructure structure) =>
            structure.Location.Columns.Where((_, c) => structure.IsNonParallel(c)).Select(column => $"({column.Term!.Source})");

        var scale = Union(large.Scale.Terms, small.Scale.Terms, Gap(small.Scale.Terms.Offsets, large.Scale.Terms.Offsets, '-'));
        var formula = large.Formula with { Right = Union(large.Formula.Right, small.Formula.Right, OffsetGap(small, large)) };
        var union = larger.Specification with
        {
            NonParallel = string.Join(" + ", Free(large).Union(Free(small))),
            Scale = scale is { Terms: [], Offsets: [], Intercept: not true } ? null : scale.Source,
        };
        var data = larger.Source.Data;
        return formula.Columns.Concat(scale.Columns).All(data.Contains)
            && Problem.Prepare(data, union, formula).Design.Size == larger.Source.Problem!.Design.Size;
    }

    private static Term? OffsetGap(ModelStructure small, ModelStructure large) =>
        Gap(small.Formula.Right.Offsets, large.Formula.Right.Offsets, small.SlopeSign == large.SlopeSign ? '-' : '+');

    // The difference of two sets of offsets as a term, or null if they are the same.
    private static Term? Gap(IReadOnlyList<Expression> own, IReadOnlyList<Expression> other, char sign)
    {
        static Expression Sum(IEnumerable<Expression> parts) =>
            new Call("", parts.Aggregate((Expression)new Constant(0), (a, b) => new Operation(a, '+', b)));
        return own.Count + other.Count == 0 || (sign == '-' && own.ToHashSet().SetEquals(other))
            ? null
            : new Term([new Variable(new Call("I", new Operation(Sum(own), sign, Sum(other))))]);
    }
}
