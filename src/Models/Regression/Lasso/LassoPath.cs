using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The penalised estimates of one set of rows, from large penalties to small, each starting from the one before.</summary>
internal sealed class LassoPath
{
    private const int UsualLength = 100;
    private readonly PenalisedNewton newton;
    private readonly Maximum withoutSlopes;

    public LassoPath(ModelStructure structure, Frame frame, int[] levelOfRow, CancellationToken cancellation)
    {
        Problem = new Problem(structure, frame, levelOfRow, [], keepCollinear: true);
        Likelihood = Problem.CreateLikelihood();
        var model = structure.Specification;
        var isConcave = model.Link is LogitLink
            || (model.Link.IsLogConcave && (structure.Cuts == 1 || model.Ratio is Ratio.Cumulative or Ratio.Sequential));
        newton = new PenalisedNewton(Likelihood, Problem.Design.Thresholds.Count, isConcave, cancellation);
        var start = StartingValues.Null(Problem, model.Link);
        withoutSlopes = Likelihood.Evaluate(start) is { IsFinite: true } there
            ? newton.Maximise(start, there, double.MaxValue)
            : throw new InputException("With no slopes, as the lasso starts, an observed category has no probability. "
                + "Use --thresholds flexible, and check the units of any offset.");
    }

    /// <summary>Its columns are only centred and scaled, since a penalty on mixtures of them would be another model.</summary>
    public Problem Problem { get; }

    public Likelihood Likelihood { get; }

    public double[] UsualPenalties()
    {
        var design = Problem.Design;
        var largest = Lanes.Largest(withoutSlopes.Evaluation.Gradient.AsSpan(design.Thresholds.Count)) / design.Observations;
        var span = design.Size - design.Thresholds.Count > design.Observations ? 1e-2 : 1e-4;
        // If no slope has a gradient, none enters at any penalty.
        return largest < 1e-12 ? [1] : [.. Enumerable.Range(0, UsualLength).Select(k => largest * Math.Pow(span, k / (UsualLength - 1.0)))];
    }

    public IEnumerable<Maximum> Trace(IEnumerable<double> penalties)
    {
        var here = withoutSlopes;
        foreach (var penalty in penalties)
        {
            yield return here = newton.Maximise(here.Point, here.Evaluation, penalty * Problem.Design.Observations);
        }
    }

    /// <summary>Whether a fit leaves so little of the deviance that smaller penalties would only inflate its slopes.</summary>
    public bool IsSaturated(Maximum end) => end.Value > 1e-3 * withoutSlopes.Value;

    /// <summary>In the user's units. A constant column has the slope zero.</summary>
    public double[] Coefficients(Maximum end) =>
        Array.ConvertAll(Problem.Map.ToCoefficients(end.Point), value => double.IsNaN(value) ? 0 : value + 0.0);
}
