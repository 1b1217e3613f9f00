using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The held-out deviance for each observation along a lasso path, and its standard error over the folds.</summary>
internal sealed class CrossValidation
{
    public CrossValidation(LassoPath whole, double[][] held, double[] penalties, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var done = 0;
        Fold[] folds = [.. Threads.Map(held.Length, k =>
        {
            var fold = Validate(whole, held[k], penalties, cancellation);
            progress?.Report(new WorkProgress("Lasso folds", Interlocked.Increment(ref done), held.Length));
            return fold;
        }, cancellation).OfType<Fold>()];
        (Folds, Converged) = (folds.Length, Array.TrueForAll(folds, fold => fold.Converged));

        var total = folds.Sum(fold => fold.Weight);
        Deviance = [.. penalties.Select((_, k) => folds.Sum(fold => fold.Weight * fold.Deviance[k]) / total)];
        StandardError = [.. Deviance.Select((mean, k) =>
            Math.Sqrt(folds.Sum(fold => fold.Weight * Math.Pow(fold.Deviance[k] - mean, 2)) / total / (Folds - 1)))];
    }

    /// <summary>The folds that had something to hold out. With none, every deviance is NaN.</summary>
    public int Folds { get; }

    public bool Converged { get; }

    public double[] Deviance { get; }

    public double[] StandardError { get; }

    /// <summary>The place of the chosen penalty. Ties, and a lack of any evidence, go to the largest.</summary>
    public int Choose(LassoRule rule)
    {
        var best = Enumerable.Range(0, Deviance.Length).Aggregate((least, k) => Deviance[k] < Deviance[least] - 1e-9 ? k : least);
        return rule == LassoRule.OneStandardError && StandardError[best] > 0
            ? Array.FindIndex(Deviance, deviance => deviance <= Deviance[best] + StandardError[best])
            : best;
    }

    private static Fold? Validate(LassoPath whole, double[] held, double[] penalties, CancellationToken cancellation)
    {
        var (frame, levelOfRow) = (whole.Problem.Frame, whole.Problem.LevelOfRow);
        double Weight(int row) => frame.Weights?[row] ?? 1;
        bool Remains(int row) => held[row] < Weight(row) * (1 - 1e-12);

        // A category that lies wholly in this fold stays in the training rows: without it there would be no such model.
        HashSet<int> remaining = [.. Enumerable.Range(0, frame.Rows).Where(Remains).Select(row => levelOfRow[row])];
        held = [.. held.Select((weight, row) => remaining.Contains(levelOfRow[row]) ? weight : 0)];
        var heldWeight = held.Sum();
        if (heldWeight == 0)
        {
            return null;
        }
        int[] rows = [.. Enumerable.Range(0, frame.Rows).Where(Remains)];
        var training = new Frame(frame.Table.Rows(rows), Array.ConvertAll(rows, row => Weight(row) - held[row]), null, []);
        var path = new LassoPath(whole.Problem.Structure, training, Array.ConvertAll(rows, row => levelOfRow[row]), cancellation);

        // The held-out log-likelihood is that of all the rows less that of the training rows.
        (double Deviance, bool Converged)[] ends = [.. path.Trace(penalties).Select(end => (
            -2 * (whole.Likelihood.Value(whole.Problem.Map.ToParameters(path.Coefficients(end))) - end.Value) / heldWeight,
                end.Converged))];
        return new Fold(heldWeight, Array.ConvertAll(ends, end => end.Deviance), Array.TrueForAll(ends, end => end.Converged));
    }

    private sealed record Fold(double Weight, double[] Deviance, bool Converged);
}
