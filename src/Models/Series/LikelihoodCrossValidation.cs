using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>The result of cross-validating one model.</summary>
/// <param name="LogScore">N log LCV, or minus infinity if some fold's fit reaches no maximum.</param>
/// <param name="IsInflated">
/// Whether some fold's fit makes an outcome all but certain, or gives one that was held out under a third of the smallest standard
/// deviation that it was fitted to.
/// </param>
internal readonly record struct CrossValidated(double LogScore, bool IsInflated = false);

/// <summary>
/// The LCV score of section 2.4. Each fold is scored given the folds before it, at the estimate from all other folds:
/// N log LCV is the sum over f of l(folds 1 to f) - l(folds 1 to f - 1). Any subset of an AR(1) series is again one, so this is O(N).
/// </summary>
internal sealed class LikelihoodCrossValidation
{
    // A search cannot afford to follow the many models that have no maximum. Those that have one take about ten steps.
    private const int SearchIterations = 40;
    private readonly SeriesData data;
    private readonly double collapsed;
    private readonly (int[] Rows, Lags Lags)[] training, unions;

    public LikelihoodCrossValidation(SeriesData data, int folds)
    {
        if (folds > data.Rows)
        {
            throw new InputException($"{Text.Count(data.Rows, "outcome")} cannot fill {Text.Count(folds, "fold")}. Lower --folds.");
        }
        int[] all = [.. Enumerable.Range(0, data.Rows)];
        (this.data, collapsed, FoldOfRow) = (data, data.Outcome.CollapsedLogSd, Array.ConvertAll(all, row => row % folds));
        new RandomStream(data.Specification.Seed).Shuffle(FoldOfRow);
        (int[], Lags) Subset(Func<int, bool> hasFold) =>
            Array.FindAll(all, row => hasFold(FoldOfRow[row])) is var rows ? (rows, data.LagsOf(rows)) : default;
        training = [.. Enumerable.Range(0, folds).Select(f => Subset(fold => fold != f))];
        unions = [.. Enumerable.Range(0, folds + 1).Select(f => Subset(fold => fold < f))];
    }

    /// <summary>Each sorted row's fold, counted from zero.</summary>
    public int[] FoldOfRow { get; }

    /// <summary>LCV itself, from N log LCV. It is NaN where there is none.</summary>
    public double Score(double logScore) => double.IsFinite(logScore) ? Math.Exp(logScore / data.Rows) : double.NaN;

    public CrossValidated Run(SeriesProblem problem, CancellationToken cancellation, IProgress<WorkProgress>? progress = null)
    {
        var whole = new SeriesLikelihood(problem.Design, data.Lags);
        var sum = data.Rows * SeriesLikelihood.ConstantPerRow(data.Outcome.Range);
        var (inflated, iterations) = (false, data.Specification.Adaptive is null ? SeriesClimb.MostIterations : SearchIterations);
        foreach (var (f, (rows, lags)) in training.Index())
        {
            progress?.Report(new WorkProgress("Cross-validating", f, training.Length));
            var climb = problem.Size > rows.Length
                ? null
                : new SeriesClimb(problem.Design.Take(rows), lags, data.Specification.EffectiveRidge);
            if (climb?.Maximise(iterations, cancellation) is not { Converged: true, Point: var point })
            {
                return new CrossValidated(double.NegativeInfinity);
            }
            // The other folds may hold no two outcomes of one patient, and then estimate no correlation.
            var correlation = lags.AreCorrelated ? point[^1] : 0;
            whole.Value([.. point, correlation]);
            sum += Value(whole, unions[f + 1], correlation) - Value(whole, unions[f], correlation);
            inflated |= Smallest(whole.LogSds, unions[^1].Rows) < Math.Max(collapsed, Smallest(whole.LogSds, rows) - Math.Log(3));
        }
        return new CrossValidated(double.IsFinite(sum) ? sum : double.NegativeInfinity, inflated);
    }

    private static double Smallest(double[] values, int[] rows)
    {
        var smallest = double.PositiveInfinity;
        foreach (var row in rows)
        {
            smallest = Math.Min(smallest, values[row]);
        }
        return smallest;
    }

    private static double Value(SeriesLikelihood whole, (int[] Rows, Lags Lags) subset, double correlation)
    {
        var (residuals, logSds) = (new double[subset.Rows.Length], 0.0);
        for (var i = 0; i < residuals.Length; i++)
        {
            residuals[i] = whole.Residuals[subset.Rows[i]];
            logSds += whole.LogSds[subset.Rows[i]];
        }
        var innovations = new Innovations(subset.Lags);
        innovations.Set(correlation);
        return innovations.LogDensity(residuals) - logSds;
    }
}
