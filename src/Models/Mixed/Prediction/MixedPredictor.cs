using System.Text.Json;

namespace Cutpoint.Mixed;

/// <summary>Whom a mixed model's prediction is for.</summary>
public enum Groups
{
    /// <summary>Each row's own levels, at their conditional modes. A level that is new or missing is averaged over.</summary>
    Own,

    /// <summary>A typical level of every factor: all random effects are zero.</summary>
    Typical,

    /// <summary>The population: the probabilities are averaged over all random effects.</summary>
    Population,
}

/// <summary>Predicts from a mixed model, for each row's own groups unless <see cref="For"/> says otherwise.</summary>
public sealed class MixedPredictor : Predictor
{
    internal const string KindName = "mixed";

    /// <summary>In standard errors: the step of the differences that give the delta method its gradient.</summary>
    private const double Step = 1e-5;

    private readonly RegressionPredictor fixedPart;
    private readonly SavedTerm[] terms;

    internal MixedPredictor(RegressionPredictor fixedPart, SavedTerm[] terms, Groups groups = Groups.Own) =>
        (this.fixedPart, this.terms, Groups) = (fixedPart, terms, groups);

    /// <summary>Whom the predictions are for. It is not saved.</summary>
    public Groups Groups { get; }

    /// <inheritdoc/>
    public override string Kind => KindName;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Levels => fixedPart.Levels;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Columns => Groups == Groups.Typical ? fixedPart.Columns : [.. fixedPart.Columns.Union(
        terms.Select(term => term.Coding.Term).SelectMany(term =>
            term.Effects.Columns.Concat(Groups == Groups.Own ? term.Group.Columns : [])))];

    internal override Variable Response => fixedPart.Response;

    internal override string? Weights => fixedPart.Weights;

    /// <summary>The same model, predicting for other groups.</summary>
    public MixedPredictor For(Groups groups) =>
        Enum.IsDefined(groups) ? new(fixedPart, terms, groups) : throw new ArgumentOutOfRangeException(nameof(groups));

    internal static MixedPredictor Read(SavedValue saved)
    {
        var fixedPart = RegressionPredictor.Read(saved);
        var random = fixedPart.Structure.Formula.Right.RandomTerms;
        SavedTerm[] terms = [.. saved["randomTerms"].Items(random.Count).Zip(random, SavedTerm.Read)];
        return Array.TrueForAll(terms, term => term.Loadings.Rank == 0 || term.Loadings.Rank == fixedPart.Estimates.Rank)
            ? new MixedPredictor(fixedPart, terms)
            : throw saved["randomTerms"].Error("a list in which each covarianceRoot is as long as those of the coefficients");
    }

    internal override void Write(Utf8JsonWriter json)
    {
        fixedPart.Write(json);
        json.Objects("randomTerms", terms, term => term.Write(json));
    }

    internal override LevelProbabilities Compute(Table data, bool withErrors, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var typical = fixedPart.Compute(data, withErrors && Groups == Groups.Typical, progress, cancellation);
        if (Groups == Groups.Typical)
        {
            return typical;
        }
        var columns = Array.ConvertAll(terms, term => term.Coding.Effects.Evaluate(data));
        var levels = Array.ConvertAll(terms, term => Groups == Groups.Own ? term.Coding.Find(data) : null);
        var shift = new double[data.RowCount];
        List<Notice> notices = [.. typical.Notices];
        for (var t = 0; t < terms.Length && levels[t] is { } level; t++)
        {
            terms[t].AddModes(columns[t], level, shift);
            if (Array.IndexOf(level, -1) is var first and >= 0)
            {
                notices.Add(new Notice(NoticeCodes.NewGroup, $"{Text.Quote(terms[t].Coding.Group)} is new or missing in "
                    + $"{Text.Count(level.Count(code => code < 0), "row")}, so its effects are averaged over there; the first is "
                    + $"{data.Locate(first)}."));
            }
        }

        double[][] At(Func<Estimates, double[]> values)
        {
            var variance = new double[data.RowCount];
            for (var t = 0; t < terms.Length; t++)
            {
                SavedTerm.AddVariance(columns[t], levels[t], values(terms[t].Loadings), variance);
            }
            return NormalAverage.Of(fixedPart.Structure, values(fixedPart.Estimates), data, shift, variance, cancellation);
        }

        if (withErrors && Groups == Groups.Own)
        {
            notices.Add(new Notice(
                NoticeCodes.NoIntervals, "Predictions for a row's own groups have no intervals, since the errors of the modes "
                + "and of the coefficients are not independent. Those for --groups typical and --groups population have."));
        }
        var probabilities = At(estimates => estimates.Values);
        var errors = withErrors && Groups == Groups.Population && fixedPart.Estimates.Rank > 0 ? Errors(probabilities, At, progress) : null;
        return new LevelProbabilities(probabilities) { LogOddsErrors = errors, Notices = notices };
    }

    private static double[][] LogOdds(double[][] probabilities) => [.. probabilities.Zip(
        LevelSums.Others(probabilities), (level, others) => level.Zip(others, (p, rest) => Math.Log(p) - Math.Log(rest)).ToArray())];

    /// <summary>
    /// The delta method, along each column of the covariance's root, which covers the variances as well as the coefficients.
    /// </summary>
    private double[][] Errors(double[][] probabilities, Func<Func<Estimates, double[]>, double[][]> at, IProgress<WorkProgress>? progress)
    {
        var (centre, errors) = (LogOdds(probabilities), PartSums.New(probabilities.Length, probabilities[0].Length));
        for (var direction = 0; direction < fixedPart.Estimates.Rank; direction++)
        {
            progress?.Report(new WorkProgress("Intervals", direction, fixedPart.Estimates.Rank));
            var moved = LogOdds(at(estimates =>
                [.. estimates.Values.Select((value, k) => value + (Step * (estimates.Root?[k]?[direction] ?? double.NaN)))]));
            for (var level = 0; level < errors.Length; level++)
            {
                for (var row = 0; row < errors[level].Length; row++)
                {
                    errors[level][row] = double.Hypot(errors[level][row], (moved[level][row] - centre[level][row]) / Step);
                }
            }
        }
        return errors;
    }
}
