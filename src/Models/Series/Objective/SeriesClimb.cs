using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>The objective, less any ridge penalty, climbed from the usual start under the model's inequalities.</summary>
internal sealed class SeriesClimb : IObjective, IInequalities
{
    public const int MostIterations = 500;
    private readonly double[] start;
    private readonly double ridge;
    private readonly int penalised;

    // Each holds x[Upper] >= x[Lower], where -1 stands for zero.
    private readonly List<(int Lower, int Upper)> ordered = [];

    public SeriesClimb(SeriesDesign design, Lags lags, double ridge)
    {
        Likelihood = new SeriesLikelihood(design, lags);
        (start, this.ridge, penalised) = (SeriesStart.Of(design, lags, Likelihood), ridge, ridge > 0 ? design.ProbabilityCount : 0);
        if (design.Kind == SeriesProbabilities.Ordinal)
        {
            var thresholds = design.Coefficients.Index().Where(c => c.Item.Slot > 0 && c.Item.Slot < design.DispersionSlot - 1);
            ordered.AddRange(thresholds.Select(c => (c.Index - 1, c.Index)));
        }
        if (lags is { AreCorrelated: true, Correlation: SeriesCorrelation.Exchangeable })
        {
            // Below zero the objective is unbounded: R turns singular, and an intercept can put the residuals in its range.
            ordered.Add((-1, start.Length - 1));
        }
    }

    public SeriesLikelihood Likelihood { get; }

    public double Observations => Likelihood.Observations;

    public Maximum Maximise(int mostIterations, CancellationToken cancellation, Action<int, double>? onStep = null) =>
        new Newton(this, ordered.Count > 0 ? this : null, cancellation) { MostIterations = mostIterations, OnStep = onStep }
            .Maximise(start);

    public double Value(double[] x) => Likelihood.Value(x) - Penalty(x);

    public Evaluation Evaluate(double[] x)
    {
        var plain = Likelihood.Evaluate(x);
        for (var p = 0; p < penalised; p++)
        {
            plain.Gradient[p] -= ridge * (x[p] - start[p]);
            plain.Information[p, p] += ridge;
        }
        return penalised == 0 ? plain : plain with { Value = plain.Value - Penalty(x) };
    }

    public double[]? MostViolated(double[] x, double tolerance)
    {
        var (worst, lowest) = (-1, -tolerance);
        for (var k = 0; k < ordered.Count; k++)
        {
            var slack = x[ordered[k].Upper] - (ordered[k].Lower < 0 ? 0 : x[ordered[k].Lower]);
            (worst, lowest) = slack < lowest ? (k, slack) : (worst, lowest);
        }
        return worst < 0 ? null : [.. x.Select((_, p) => p == ordered[worst].Upper ? 1.0 : p == ordered[worst].Lower ? -1 : 0)];
    }

    private double Penalty(double[] x)
    {
        var sum = 0.0;
        for (var p = 0; p < penalised; p++)
        {
            sum += (x[p] - start[p]) * (x[p] - start[p]);
        }
        return 0.5 * ridge * sum;
    }
}
