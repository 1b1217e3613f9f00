using Cutpoint.Bayesian;
using Cutpoint.Numerics;

namespace Cutpoint.Replications.McKinley;

/// <summary>The paper's five fits.</summary>
internal enum Method
{
    LikelihoodPo,
    LikelihoodNpo,
    BayesPo,
    BayesNpo,
    BayesPartial,
}

/// <summary>One simulated data set and its five fits.</summary>
internal sealed class Trial
{
    /// <summary>The defaults of the authors' package; the paper's own values are not in our copy.</summary>
    public static readonly BayesianOptions Priors = new() { ThresholdSd = 1, SlopeSdMax = 20 };

    public static readonly ModelSpecification Model = new($"y ~ {SimulatedData.Terms}");

    private readonly Dictionary<Method, double[]> squaredErrors = [];

    public Trial(Scenario scenario, int number, int draws, CancellationToken cancellation)
    {
        (Scenario, Number) = (scenario, number);
        Seed = (1000 * Array.IndexOf(Scenario.All, scenario)) + number;
        Data = SimulatedData.Draw(scenario, new RandomStream(seed: 2015, stream: Seed));

        ProportionalFit = [.. RegressionModel.Fit(Data.Table, Model.Formula).Coefficients.Select(c => c.Estimate)];
        Score(Method.LikelihoodPo, (k, _) => ProportionalFit[SimulatedData.Cuts + k]);
        var separate = Enumerable.Range(1, SimulatedData.Cuts).Select(level => RegressionModel.Fit(
            Data.Table.With(Column.Of("y", Data.Table.Numbers("y").Select(y => y > level ? 1 : 0))), Model.Formula).Coefficients).ToList();
        Score(Method.LikelihoodNpo, (k, cut) => separate[cut][k + 1].Estimate);
        // Only a column's extremes matter to the ordering.
        double[][] ends = [.. Data.Table.Columns.Skip(1).Select(c => Data.Table.Numbers(c.Name)).Select(x => new[] { x.Min(), x.Max() })];
        bool Crosses(Func<int, double> threshold, Func<int, int, double> slope) =>
            threshold(1) <= threshold(0) - SimulatedData.LeastGap(ends, ends.Select((_, k) => new[] { slope(k, 0), slope(k, 1) }));
        SeparateFitsCross = Crosses(cut => separate[cut][0].Estimate, (k, cut) => separate[cut][k + 1].Estimate);

        var options = Priors with { Chains = 2, Warmup = 150, Training = 10, Draws = draws, Seed = Seed };
        Posterior Sample(Method method, string? nonParallel)
        {
            var posterior = BayesianModel.Sample(Data.Table, Model with { NonParallel = nonParallel }, options, null, cancellation);
            Score(method, (k, cut) => posterior.Slopes[posterior.Layout.Slope(k, cut) - SimulatedData.Cuts].Mean);
            CrossingDraws += posterior.Kept.SelectMany(chain => chain)
                .Count(draw => Crosses(cut => draw.Values[cut], (k, cut) => draw.Values[posterior.Layout.Slope(k, cut)]));
            UnmixedFits += posterior.HasMixed ? 0 : 1;
            return posterior;
        }
        Sample(Method.BayesPo, "none");
        Sample(Method.BayesNpo, "all");
        NonProportional = [.. Sample(Method.BayesPartial, null).Structures.Select(column => column.NonProportional)];
    }

    public Scenario Scenario { get; }

    /// <summary>Its place within its scenario, from zero.</summary>
    public int Number { get; }

    public int Seed { get; }

    public SimulatedData Data { get; }

    /// <summary>The maximum-likelihood thresholds and slopes under proportional odds.</summary>
    public double[] ProportionalFit { get; }

    /// <summary>Each column's posterior probability of non-proportional odds.</summary>
    public double[] NonProportional { get; }

    /// <summary>Whether the separate binary regressions' curves cross within the columns' ranges.</summary>
    public bool SeparateFitsCross { get; }

    public int CrossingDraws { get; private set; }

    public int UnmixedFits { get; private set; }

    /// <summary>Of the 14 slopes; a proportional fit's one estimate is compared with both of a column's.</summary>
    public double[] SquaredErrors(Method method) => squaredErrors[method];

    public double MeanSquaredError(Method method) => squaredErrors[method].Average();

    /// <summary>The columns of one true kind that some probabilities of non-proportional odds put in the other.</summary>
    public IEnumerable<int> Misclassified(bool trulyNonProportional, double[]? probabilities = null) =>
        Enumerable.Range(0, SimulatedData.Columns).Where(k =>
            Data.IsNonProportional(k) == trulyNonProportional && (probabilities ?? NonProportional)[k] >= 0.5 != trulyNonProportional);

    public double MisclassifiedShare(double[]? probabilities = null) =>
        (double)(Misclassified(true, probabilities).Count() + Misclassified(false, probabilities).Count()) / SimulatedData.Columns;

    private void Score(Method method, Func<int, int, double> estimate) =>
        squaredErrors[method] =
            [.. Data.Slopes.SelectMany((pair, k) => pair.Select((truth, cut) => Math.Pow(estimate(k, cut) - truth, 2)))];
}
