using System.Text.Json;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Predicts from an (r, F, Z) model. The families hold one of these for their fixed part, or for each node.</summary>
internal sealed class RegressionPredictor(ModelStructure structure, Estimates estimates, IReadOnlyList<Notice> notices) : Predictor
{
    public const string KindName = "regression";

    // The fit's notices that bear on a prediction, as those about its file do not.
    private static readonly string[] Lasting =
        [NoticeCodes.Aliased, NoticeCodes.Separation, NoticeCodes.NotConverged, NoticeCodes.Multimodal];

    /// <summary>From a fit whose first coefficients are the structure's.</summary>
    public RegressionPredictor(FittedModel fit, ModelStructure structure)
        : this(structure, Estimates.Of(fit, structure.Names.Count), LastingNotices(fit))
    {
    }

    public ModelStructure Structure => structure;

    public Estimates Estimates => estimates;

    public override string Kind => KindName;

    public override IReadOnlyList<string> Levels => Array.AsReadOnly(structure.Levels);

    public override IReadOnlyList<string> Columns =>
        [.. (structure.Location.Terms with { RandomTerms = [] }).Columns.Union(structure.Scale.Terms.Columns)];

    internal override Variable Response => structure.Formula.Response;

    internal override string? Weights => structure.Specification.Weights;

    public static Notice[] LastingNotices(FittedModel fit) => [.. fit.Notices.Where(notice => Lasting.Contains(notice.Code))];

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static RegressionPredictor Read(SavedValue saved)
    {
        var structure = saved.ReadStructure();
        var estimates = saved.ReadEstimates(structure.Names);
        return Array.FindIndex(estimates.Values, 0, structure.Cuts, double.IsNaN) is var cut and >= 0
            ? throw saved["coefficients"].Items()[cut]["estimate"].Error("a number")
            : new RegressionPredictor(structure, estimates, saved["warnings"].Notices());
    }

    /// <summary>
    /// The probabilities when <paramref name="shift"/>, taken as known, is added to each row's offset, as random effects are.
    /// </summary>
    public LevelProbabilities Compute(
        Table data, bool withErrors, double[]? shift, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        ModelLimits.RequireMemory(
            40.0 * data.RowCount * structure.Levels.Length, "A probability for every row and level", "Predict fewer rows at a time.");
        RequireExactLevels(data);
        double[][] ByLevel() => Array.ConvertAll(structure.Levels, _ => new double[data.RowCount]);
        var (values, errors) = (ByLevel(), withErrors && estimates.Rank > 0 ? ByLevel() : null);
        var (done, most) = (0L, RowDerivatives.ChunkRows(structure));
        void Chunk(int chunk)
        {
            var (start, count) = (chunk * most, Math.Min(most, data.RowCount - (chunk * most)));
            var rows = new RowDerivatives(structure, estimates.Values, Slice(data, start, count), shift?[start..(start + count)]);
            var chunkErrors = errors is null ? null : rows.LogOddsErrors(estimates);
            for (var level = 0; level < values.Length; level++)
            {
                rows.Probabilities[level].CopyTo(values[level], start);
                chunkErrors?[level].CopyTo(errors![level], start);
            }
            progress?.Report(new WorkProgress("Predicting rows", Interlocked.Add(ref done, count), data.RowCount));
        }

        // The first chunk goes alone, so that an error that every chunk has is always reported at the same row.
        Chunk(0);
        Threads.For((data.RowCount - 1) / most, chunk => Chunk(chunk + 1), cancellation);
        return new LevelProbabilities(values) { LogOddsErrors = errors, Notices = notices };
    }

    internal override LevelProbabilities Compute(
        Table data, bool withErrors, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Compute(data, withErrors, null, progress, cancellation);

    internal override void Write(Utf8JsonWriter json)
    {
        json.WriteStructure(structure);
        json.WriteEstimates(structure.Names, estimates);
        json.Warnings(notices);
    }

    private Table Slice(Table data, int start, int count)
    {
        int[] rows = [.. Enumerable.Range(start, count)];
        return count == data.RowCount
            ? data
            : new Table(Columns.Select(name => data[name].Take(rows))) { RowCount = count, Locate = row => data.Locate(start + row) };
    }

    // Read as numbers, the codes 1.1 and 1.10 would both silently become the first.
    private void RequireExactLevels(Table data)
    {
        foreach (var coding in (Coding[])[structure.Location, structure.Scale])
        {
            foreach (var variable in coding.Terms.Terms.SelectMany(term => term.Variables).DistinctBy(v => v.Source))
            {
                if (coding.Levels.TryGetValue(variable.Source, out var levels) && variable.Expression is ColumnName column
                    && data[column.Name] is NumericColumn
                    && levels.GroupBy(Factor.AsNumber).FirstOrDefault(same => same.Key is not null && same.Count() > 1) is { } twins)
                {
                    throw new InputException($"Column {Text.Quote(column.Name)} was read as numbers, which cannot tell the model's levels "
                        + $"{Text.List(twins)} apart. Add --as-text {Text.Printable(column.Name)}.");
                }
            }
        }
    }
}
