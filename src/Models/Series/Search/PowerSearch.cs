using System.Collections.Concurrent;

namespace Cutpoint.Series;

/// <summary>A model with its N log LCV.</summary>
internal readonly record struct Scored(Choice Choice, double Score);

/// <summary>
/// Scores models, and tunes one power at a time. A score depends on the model alone, never on the path to it, so it is remembered
/// and threads cannot change the result.
/// </summary>
internal sealed class PowerSearch(
    SeriesData data, PartColumns[] written, LikelihoodCrossValidation validation, IProgress<WorkProgress>? progress,
    CancellationToken cancellation)
{
    private const double LargestPower = 10;

    // Smaller gains are not worth another digit in a power.
    private const double WorthwhileGain = 0.01;
    private static readonly double[] Grid = [1, 2, 0.5, -0.5, -1, 3, -2, -3], Steps = [1, 0.3, 0.1, 0.01];
    private readonly ConcurrentDictionary<(string, string), double> scores = new();

    // A power of a column of zeros and ones is the column itself.
    private readonly bool[][] isIndicator = Array.ConvertAll(written, part => Array.ConvertAll(part.Columns, x => x.All(v => v is 0 or 1)));

    public int ModelsScored => scores.Count;

    /// <summary>How many models had a fold with no maximum or an inflated score.</summary>
    public int ModelsFailed => scores.Values.Count(double.IsNegativeInfinity);

    public bool IsIndicator(int part, int predictor) => isIndicator[part][predictor];

    public Scored Score(Choice choice)
    {
        var score = scores.GetOrAdd((choice.Describe(0, written[0]), choice.Describe(1, written[1])), _ =>
        {
            progress?.Report(new WorkProgress("Scoring models", scores.Count));
            var problem = new SeriesProblem(data, choice.Apply(written));
            // A term that adds nothing new must not enter, but a part that is held may have aliased columns of its own.
            var redundant = choice.Parts.Where((chosen, part) => chosen is not null && problem.HasAliasedColumns(part)).Any();
            return redundant ? double.NaN
                : validation.Run(problem, cancellation) is { IsInflated: false } result ? result.LogScore
                : double.NegativeInfinity;
        });
        return new Scored(choice, double.IsNaN(score) ? double.NegativeInfinity : score);
    }

    /// <summary>The best model of a family, from a grid of powers and then ever finer steps.</summary>
    public Scored Explore(Func<double, Choice> family)
    {
        var (power, best) = (Grid[0], Score(family(Grid[0])));
        foreach (var other in Grid[1..])
        {
            (power, best) = Score(family(other)) is var next && next.Score > best.Score + WorthwhileGain ? (other, next) : (power, best);
        }
        return double.IsFinite(best.Score) ? Climb(family, power) : best;
    }

    /// <summary>A model with the power of each term of a part tuned in turn.</summary>
    public Scored Adjust(Choice choice, int part)
    {
        var best = Score(choice);
        foreach (var (index, term) in choice[part].Terms.Index())
        {
            var current = best.Choice;
            if (!term.Factors.All(factor => IsIndicator(part, factor.Predictor)))
            {
                best = Climb(power => current.With(part, index, term.WithPower(power)), term.Power);
            }
        }
        return best;
    }

    private Scored Climb(Func<double, Choice> family, double power)
    {
        var best = Score(family(power));
        bool Moves(double step)
        {
            // The power zero would be a constant, so a step passes over it.
            var next = Math.Round(power + step, 2) is var landing and not 0 ? landing : step;
            var there = Math.Abs(next) <= LargestPower ? Score(family(next)) : best;
            if (!(there.Score > best.Score + WorthwhileGain))
            {
                return false;
            }
            (power, best) = (next, there);
            return true;
        }

        foreach (var size in Steps)
        {
            var step = Moves(size) ? size : -size;
            while (Moves(step))
            {
            }
        }
        return best;
    }
}
