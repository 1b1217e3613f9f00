using Cutpoint.Bayesian;
using MathNet.Numerics.Statistics;

namespace Cutpoint.Replications.McKinley;

/// <summary>What the paper says in words about its simulations, as checks. Data sets are the independent replicates.</summary>
internal static class SimulationClaims
{
    /// <summary>Our line between a good fit and a poor one: a mean squared error of a fifth of the true slopes' variance.</summary>
    public const double Good = SimulatedData.SlopeSd * SimulatedData.SlopeSd / 5;

    private const string Fit = "simulation";
    private static readonly Method[] Proportional = [Method.LikelihoodPo, Method.BayesPo], Flexible =
        [Method.BayesNpo, Method.BayesPartial];

    public static void Judge(StudyRun run, Trial[] trials)
    {
        var scenarios = trials.ToLookup(trial => trial.Scenario.Name);
        Accuracy(run, scenarios);
        Outliers(run, trials);
        Classification(run, trials, scenarios);
        var crossing = trials.Sum(trial => trial.CrossingDraws);
        run.Claim("method", "ordering", crossing == 0,
            $"{Text.Count(crossing, "draw")} of {Text.Count(3 * trials.Length, "Bayesian fit")} cross within the columns' ranges; the "
            + $"separate binary regressions do in a share of {Simulated.Share(trials.Select(t => t.SeparateFitsCross))} of the data sets");

        Link[] links = [Link.Probit, Link.Cloglog, Link.Cauchit];
        var mixed = run.Replicates("other links", links.Length, i => BayesianModel.Sample(
            run.Data("wine.csv"), new("rating ~ temp + contact") { Link = links[i] }, new() { Chains = 2 }, null,
                run.Cancellation).HasMixed);
        run.Claim("method", "links", mixed.All(ok => ok),
            $"on the wine data, the chains mix under {mixed.Count(ok => ok)} of the links {Text.List(links.Select(link => link.Name))}");
    }

    private static void Accuracy(StudyRun run, ILookup<string, Trial> scenarios)
    {
        IEnumerable<Simulated> Errors(string scenario, params Method[] methods) =>
            methods.Select(method => Simulated.Mean(scenarios[scenario].Select(trial => trial.MeanSquaredError(method))));
        void Well(string scenario, string kind, params Method[] methods) => run.Claim(
            Fit, $"{scenario}: {kind}", Errors(scenario, methods).MaxBy(e => e.Value), "mean squared error of the worst such fit",
                below: Good);

        Well("a", "PO", Proportional);
        run.Claim(Fit, "a: alike",
            Paired(scenarios["a"], t => t.MeanSquaredError(Method.BayesPo) / t.MeanSquaredError(Method.LikelihoodPo)),
            "ratio of the Bayesian PO fit's mean squared error to that of maximum likelihood", above: 0.8, below: 1.25);
        foreach (var scenario in scenarios)
        {
            Well(scenario.Key, "NPO", [Method.LikelihoodNpo, .. Flexible]);
            if (scenario.Key != "a")
            {
                run.Claim(Fit, $"{scenario.Key}: PO", Errors(scenario.Key, Proportional).MinBy(e => e.Value),
                    "mean squared error of the better PO fit", above: Good);
            }
        }
        run.Claim(Fit, "c: best", LeastLead(scenarios["c"], (trial, method) => trial.MeanSquaredError(method)),
            "least lead in mean squared error of a Bayesian NPO or partial fit over any other", above: 0);
    }

    private static void Outliers(StudyRun run, Trial[] trials)
    {
        var median = trials.SelectMany(trial => trial.SquaredErrors(Method.BayesPartial)).Median();
        run.Claim(Fit, "outliers", Paired(trials, t => t.SquaredErrors(Method.BayesPartial).Average(e => e > 10 * median ? 1.0 : 0)),
            "share of the partial fit's squared errors that exceed ten times their median", above: 0, below: 0.1);
        run.Claim(Fit, "robust", LeastLead(trials, (trial, method) => trial.SquaredErrors(method).Max(), Method.LikelihoodNpo),
            "least lead of a Bayesian NPO or partial fit over the separate regressions, in a data set's worst squared error", above: 0);
    }

    private static void Classification(StudyRun run, Trial[] trials, ILookup<string, Trial> scenarios)
    {
        run.Claim(Fit, "a: misclassified", Paired(scenarios["a"], t => t.MisclassifiedShare()), "share misclassified", below: 0.05);
        run.Claim(Fit, "power", Paired(trials, t => t.MisclassifiedShare()), "share misclassified in all scenarios", below: 1 / 3.0);
        run.Claim(Fit, "direction", Paired(scenarios["c"], t => t.Misclassified(true).Count() - t.Misclassified(false).Count()),
            "NPO columns called PO less PO columns called NPO, for each data set of (c)", above: 0);

        static double Distance(Trial trial, IEnumerable<int> columns) =>
            columns.Select(k => Math.Abs(trial.Data.Slopes[k][0] - trial.Data.Slopes[k][1])).Mean();
        var shortfalls = trials.Select(t => Distance(t, t.Misclassified(true))
            - Distance(t, Enumerable.Range(0, SimulatedData.Columns).Where(t.Data.IsNonProportional).Except(t.Misclassified(true))));
        run.Claim(Fit, "small differences", Simulated.Mean(shortfalls.Where(double.IsFinite)),
            "true distance between the two slopes of missed NPO columns, less that of detected ones", below: 0);
        run.Claim(Fit, "despite misclassification",
            LeastLead(trials.Where(t => t.MisclassifiedShare() > 0), (trial, method) => trial.MeanSquaredError(method)),
            "least lead in mean squared error of a Bayesian NPO or partial fit over any other, where a column is misclassified", above: 0);
    }

    private static Simulated Paired(IEnumerable<Trial> trials, Func<Trial, double> value) => Simulated.Mean(trials.Select(value));

    // The smallest margin by which either flexible Bayesian fit beats a rival; by default the three other fits.
    private static Simulated LeastLead(IEnumerable<Trial> trials, Func<Trial, Method, double> loss, params Method[] rivals) =>
        (rivals.Length > 0 ? rivals : Enum.GetValues<Method>().Except(Flexible))
            .SelectMany(rival => Flexible.Select(ours => Paired(trials, trial => loss(trial, rival) - loss(trial, ours))))
            .MinBy(lead => lead.Value);
}
