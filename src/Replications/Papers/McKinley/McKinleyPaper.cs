using MathNet.Numerics.Statistics;

namespace Cutpoint.Replications.McKinley;

/// <summary>McKinley, Morters and Wood (2015): the simulation study, a fault of its package, and a stand-in for its application.</summary>
[Paper("mckinley-2015")]
internal sealed class McKinleyPaper : Paper
{
    private static readonly string[] MethodNames = ["ML PO", "ML NPO", "Bayes PO", "Bayes NPO", "Bayes partial"];

    public override void Replicate(StudyRun run)
    {
        var (each, draws) = run.Full ? (100, 1500) : (10, 500);
        var trials = run.Replicates("simulated data sets", Scenario.All.Length * each, i =>
            new Trial(Scenario.All[i / each], i % each, draws, run.Cancellation));
        Describe(run, trials, each, draws);
        SimulationClaims.Judge(run, trials);
        SquaredErrors(run, trials);
        Misclassification(run, trials);
        var shift = ReverseMoveFault.Report(run, trials);
        SoupAnalysis.Report(run);
        run.Conclusion = "Only the paper's statements in words can be checked, on simulations whose constants are partly ours; a fault "
            + $"in the authors' package lowers a column's probability of non-proportional odds by {shift} on such data.";
    }

    private static void Describe(StudyRun run, Trial[] trials, int each, int draws) => run.Method
        .Paragraph("The paper lets each column of a cumulative logit model have proportional odds (PO) or non-proportional odds (NPO), "
            + "and keeps the cumulative curves in order over the columns' ranges. Its simulations have three scenarios: (a) every column "
            + "PO, (b) every column NPO, and (c) each column either, by a fair coin. Each data set gets five fits: PO by maximum "
            + "likelihood (ML), a binary logistic regression for each cut (ML NPO), and the Bayesian PO, NPO and partial models, of "
            + "which the last chooses column by column.")
        .Paragraph("Our copy of the paper lacks its formulas, its tables and most of its constants, and the dog data were not found. "
            + "Table 1, the counts of misclassified columns and the dog study are therefore `unavailable`, and our numbers cannot be "
            + "compared with the paper's. The model and priors follow the authors' package, BayesOrd 1.1.")
        .Table(["Setting", "Value", "Source"],
        [
            ["Response and columns", "three levels; five binary columns with probability 0.5, and two discrete ones", "the paper"],
            ["Second threshold", "the least that keeps the order, plus the absolute value of a normal draw", "the paper"],
            ["Redrawing", "until each binary value and each level has 5% of the rows", "the paper; redrawing the whole set is ours"],
            ["Size", $"{each} data sets a scenario, of {Text.Count(SimulatedData.Rows, "row")}", "not in our copy; set by us"],
            ["Discrete columns", $"the rounded absolute value of a normal draw with SD {Text.Number(SimulatedData.DiscreteSd)}", "ours"],
            ["True slopes", $"normal with SD {Text.Number(SimulatedData.SlopeSd)}", "ours"],
            ["First threshold, and the draw behind the second", "standard normal", "ours"],
            ["Priors", "thresholds with SD 1; each slope's SD uniform up to 20", "ours: the package's defaults"],
            ["Chains", $"two of {Text.Count(draws, "draw")}, by Cutpoint's sampler", "ours; the paper ran 200,000 iterations of its own"],
            ["Classification", "PO if its probability is above 0.5", "ours"],
            ["A good fit", $"a mean squared error below {Text.Number(SimulationClaims.Good)}, a fifth of the slopes' variance", "ours"],
        ])
        .Paragraph("The bounds that turn each statement into a check are ours too. A value after ± is a Monte Carlo standard error. "
            + $"Of the {3 * trials.Length} Bayesian fits, {trials.Sum(trial => trial.UnmixedFits)} miss the limits of an R-hat of 1.01 "
            + "and 400 effective draws; all are kept.");

    private static void SquaredErrors(StudyRun run, Trial[] trials)
    {
        var rows = new List<string[]>();
        var figure = new Figure(columns: 3, width: 960);
        foreach (var scenario in trials.GroupBy(trial => trial.Scenario.Name))
        {
            var panel = figure.Panel("", "Mean squared error", $"Scenario ({scenario.Key})").Categories(MethodNames, angle: -35)
                .LogY().YRange(1e-3, 1);
            foreach (var method in Enum.GetValues<Method>())
            {
                var (name, errors) = (MethodNames[(int)method], scenario.SelectMany(trial => trial.SquaredErrors(method)).ToArray());
                double[] byDataSet = [.. scenario.Select(trial => trial.MeanSquaredError(method))];
                string Quantile(double p) => Text.Number(errors.QuantileCustom(p, QuantileDefinition.R7), "0.0e+0");
                rows.Add([$"({scenario.Key})", name, Quantile(0.5), Quantile(0.025), Quantile(0.975),
                    Simulated.Mean(byDataSet).ToString()]);
                run.Record($"({scenario.Key}) {name}: mean squared error", Simulated.Mean(byDataSet));
                panel.Box((int)method, byDataSet, colour: method < Method.BayesPo ? Palette.Orange : Palette.Blue);
            }
        }
        run.Report.Heading("Squared errors of the slopes")
            .Paragraph("This is our counterpart of Table 1. Each estimate or posterior mean is compared with the true slope at each cut.")
            .Table(["Scenario", "Fit", "Median", "2.5%", "97.5%", "Mean"], rows)
            .Figure("errors", figure, "Each data set's mean squared error, by scenario and fit.");
    }

    private static void Misclassification(StudyRun run, Trial[] trials)
    {
        var rows = new List<string[]>();
        foreach (var scenario in trials.GroupBy(trial => trial.Scenario.Name))
        {
            var share = Simulated.Mean(scenario.Select(trial => trial.MisclassifiedShare()));
            string Count(bool trulyNonProportional) =>
                Text.Number(scenario.Sum(trial => trial.Misclassified(trulyNonProportional).Count()));
            rows.Add([$"({scenario.Key})", Text.Number(scenario.Count() * SimulatedData.Columns), Count(true), Count(false),
                share.ToString()]);
            run.Record($"({scenario.Key}) share misclassified", share);
        }
        run.Report.Heading("Misclassified columns").Table(["Scenario", "Columns", "NPO called PO", "PO called NPO", "Share"], rows);
    }
}
