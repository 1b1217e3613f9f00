using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// Grows a model by powers of the predictors and then prunes it, by LCV score. Section 2.5 gives that outline; the rules are ours,
/// and docs/series.md states them.
/// </summary>
internal sealed class AdaptiveSearch
{
    // Expansion gives up after this many additions in a row that are not clear gains.
    private const int Patience = 2;
    private readonly AdaptiveOptions options;
    private readonly PartColumns[] written;
    private readonly LikelihoodCrossValidation validation;
    private readonly PowerSearch powers;
    private readonly CancellationToken cancellation;
    private readonly int[] searched;

    public AdaptiveSearch(
        SeriesData data, PartColumns[] written, LikelihoodCrossValidation validation, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        (options, this.written, this.validation, this.cancellation) = (data.Specification.Adaptive!, written, validation, cancellation);
        powers = new PowerSearch(data, written, validation, progress, cancellation);
        searched = [.. Enumerable.Range(0, 2).Where(part => (SeriesPart)part != options.Hold && written[part].Columns.Length > 0)];
        if (searched.Length == 0)
        {
            throw new InputException("The adaptive search has no predictor to transform. Name some in the formula or in --dispersion, "
                + $"as in {Text.Quote($"{data.Formula.Response.Source} ~ {new ColumnName(data.TimeScale.Name).Source}")}.");
        }
    }

    public List<AdaptiveStep> Path { get; } = [];

    public int ModelsScored => powers.ModelsScored;

    public int ModelsFailed => powers.ModelsFailed;

    public Scored Run()
    {
        var plainest = powers.Score(searched.Aggregate(Choice.AsWritten, (choice, part) => choice.With(part, Empty(part))));
        Note("start", new Move("no transforms", plainest));
        var end = Contract(Expand(plainest));
        if (!double.IsFinite(end.Score))
        {
            throw new InputException("No model could be fitted in every fold: the series is too short, or a fold holds all of its "
                + "variation. Use more --folds or censored Poisson probabilities, or fit without --adaptive.");
        }

        // Pruning can end at day^0.02 with no intercept, which is a constant in disguise.
        return end.Score > plainest.Score + options.ContractionTolerance || searched.All(part => end.Choice[part].Terms.Length == 0)
            ? end
            : Note("contraction", new Move("return to the start", plainest));
    }

    private PartChoice Empty(int part) => new(written[part].Intercept, []);

    private Scored Expand(Scored current)
    {
        var (best, idle) = (current.Score, 0);
        while (idle < Patience && Best(searched.SelectMany(part => Additions(current.Choice, part))) is { } move
            && move.To.Score >= best - options.ExpansionTolerance)
        {
            idle = move.To.Score > best + options.ContractionTolerance ? 0 : idle + 1;
            (current, best) = (Note("expansion", move), Math.Max(best, move.To.Score));
        }
        return current;
    }

    private IEnumerable<Func<Move>> Additions(Choice from, int part)
    {
        var (terms, names) = (from[part].Terms, written[part].Names);
        Func<Move> Add(int predictor, Func<double, Transform> term) => () =>
        {
            Choice With(double power) => from.With(part, terms.Length, term(power));
            var found = powers.IsIndicator(part, predictor) ? powers.Score(With(1)) : powers.Explore(With);
            found = double.IsFinite(found.Score) ? powers.Adjust(found.Choice, part) : found;
            return new Move($"add {found.Choice[part].Terms[^1].Name(names)} to {NameOf(part)}", found);
        };

        int[] predictors = terms.Length < options.MostTerms ? [.. Enumerable.Range(0, names.Length)] : [];
        var moderated = options.Moderation
            ? terms.Concat(predictors.Select(p => new Transform([(p, 1)]))).DistinctBy(t => t.Name(names))
            : [];
        return predictors.Select(p => Add(p, power => new Transform([(p, power)]))).Concat(
            from term in moderated
            from p in predictors
            where term.Factors.All(factor => factor.Predictor != p)
            select Add(p, power => term.Times(p, power)));
    }

    private Scored Contract(Scored current)
    {
        Move? Tolerable(Func<Choice, int, IEnumerable<Func<Move>>> moves, double tolerance) =>
            Best(searched.SelectMany(part => moves(current.Choice, part))) is { } move
            && move.To.Score >= current.Score - tolerance ? move : null;

        // Intercepts go last, or a needless term would be kept to stand in for one. They go only at no cost,
        // since a power that has to supply the level is no longer free to follow the shape.
        while ((Tolerable(Removals, options.ContractionTolerance) ?? Tolerable(InterceptRemoval, 0)) is { } next)
        {
            current = Note("contraction", next);
        }
        return current;
    }

    private IEnumerable<Func<Move>> Removals(Choice from, int part) => from[part].Terms.Select((term, index) => Prune(
        from, part, term.Name(written[part].Names),
        from[part].Terms.Length == 1 ? Empty(part) : from[part] with { Terms = [.. from[part].Terms.Where((_, at) => at != index)] }));

    private IEnumerable<Func<Move>> InterceptRemoval(Choice from, int part) =>
        from[part] is { Intercept: true, Terms.Length: > 0 }
            ? [Prune(from, part, "the intercept", from[part] with { Intercept = false })]
            : [];

    private Func<Move> Prune(Choice from, int part, string what, PartChoice rest) =>
        () => new Move($"drop {what} from {NameOf(part)}", powers.Adjust(from.With(part, rest), part));

    // The earlier move wins a near tie, so that rounding cannot change the path.
    private Move? Best(IEnumerable<Func<Move>> moves)
    {
        Func<Move>[] all = [.. moves];
        return Threads.Map(all.Length, k => all[k](), cancellation).Where(move => double.IsFinite(move.To.Score))
            .Aggregate((Move?)null, (best, move) => best is null || move.To.Score > best.To.Score + 1e-6 ? move : best);
    }

    private Scored Note(string phase, Move move)
    {
        var (choice, score) = move.To;
        Path.Add(new AdaptiveStep(
            phase, move.Change, choice.Describe(0, written[0]), choice.Describe(1, written[1]), validation.Score(score)));
        return move.To;
    }

    private static string NameOf(int part) => ModelOption.NameOf((SeriesPart)part);

    private sealed record Move(string Change, Scored To);
}
