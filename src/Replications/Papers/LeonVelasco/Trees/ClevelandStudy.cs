using Cutpoint.Numerics;
using Cutpoint.Trees;

namespace Cutpoint.Replications;

/// <summary>Section 4.5.1: the clustered tree and Algorithm 2 among all 105 trees, on KEEL's ten training sets.</summary>
internal sealed class ClevelandStudy(StudyRun run, Table data)
{
    private const string Measured = "num ~ age + sex + trestbps + chol + fbs + thalach + exang + oldpeak + ca";
    private const string Numeric = Measured + " + cp + restecg + slope + thal";
    private const string Nominal = Measured + " + factor(cp) + factor(restecg) + factor(slope) + factor(thal)";

    /// <summary>The thesis does not say what is "very close". This is a likelihood ratio of e², or 4 in BIC.</summary>
    private const double Near = 2;

    /// <summary>Each comparison that the thesis counts over the ten folds, by its term in published-trees.csv.</summary>
    private static readonly (string Term, int Printed, Func<ClevelandFold, bool> Holds)[] Counts =
    [
        ("clustered tree above the multinomial logit", 9, fold => fold.Clustered > fold.Multinomial),
        ("clustered tree well above the multinomial logit", 6, fold => fold.Clustered > fold.Multinomial + Near),
        ("clustered tree above the median", 10, fold => fold.Clustered > fold.Median),
        ("clustered tree in the top quartile", 7, fold => fold.Clustered >= fold.UpperQuartile),
        ("multinomial logit in the top quartile", 0, fold => fold.Multinomial >= fold.UpperQuartile),
        ("Algorithm 2 finds the best tree", 8, fold => fold.FoundBest),
    ];

    /// <summary>Supplies the rows, writes the sections, and returns the conclusion.</summary>
    public string Replicate()
    {
        var keel = data.Numbers("fold");
        ClevelandFold[] Folds(string formula) =>
            run.Replicates("Cleveland folds", 10, k => new ClevelandFold(data, formula, row => keel[row] == k + 1, run.Cancellation));
        var (numeric, nominal) = (Folds(Numeric), Folds(Nominal));
        var linked = run.Replicates("Algorithm 1", 10, k => numeric[k].WithChosenLinks());
        Judge(numeric, nominal, linked);

        run.Method.Paragraph($"""
            **Cleveland.** The response is the degree of heart disease, 0 to 4. Each model is fitted to each of KEEL's ten training sets.
            The thesis does not say how it coded the 13 attributes. The verdicts take them all as numbers, as the file holds them;
            each claim also gives the result with `cp`, `restecg`, `slope` and `thal` as nominal. The thesis does not define
            "very close" either, so here it means within {Text.Number(Near)} in log-likelihood.
            """);
        new ClevelandFigures(run, numeric, linked).Report(nominal);
        OtherPartitions(numeric, nominal);
        var nominalGain = Gain(nominal, run.Replicates("Algorithm 1, nominal", 10, k => nominal[k].WithChosenLinks()));
        run.Report.Paragraph($"With nominal attributes, Algorithm 1 gains about {Text.Number(nominalGain)}% of the log-likelihood.");
        return $"On the Cleveland data the clustered tree beats the multinomial logit in {Text.Number(numeric.Count(Counts[0].Holds))} of "
            + $"10 folds (printed: 9). Algorithm 2 reaches the best tree in {Text.Number(numeric.Count(fold => fold.FoundBest))} or "
            + $"{Text.Number(nominal.Count(fold => fold.FoundBest))}, depending on the coding (printed: 8), and the exact search in "
            + $"{Text.Number(numeric.Count(fold => fold.Trees.Shortfall(fold.Trees.Exact) == 0))}.";
    }

    private void Judge(ClevelandFold[] numeric, ClevelandFold[] nominal, TreeFit[] linked)
    {
        void Claim(string term, Func<ClevelandFold[], bool> holds, Func<ClevelandFold[], string> evidence) =>
            run.Claim("Cleveland", term, holds(numeric), $"{evidence(numeric)} (with nominal attributes: {evidence(nominal)})");
        static int[] Losses(ClevelandFold[] folds) => [.. Enumerable.Range(1, 10).Where(k => !Counts[0].Holds(folds[k - 1]))];
        static double Worst(ClevelandFold[] folds) => folds.Max(fold => fold.Trees.Shortfall(fold.Found));

        run.Supply("Cleveland", "observations", "", data.RowCount);
        run.Supply("Cleveland", "trees", "J = 5", numeric[0].Trees.All.Length);
        foreach (var (term, printed, holds) in Counts)
        {
            Claim(term, folds => folds.Count(holds) == printed, folds => Text.Count(folds.Count(holds), "fold"));
        }
        Claim("the exception", folds => Losses(folds) is [4], folds =>
            Losses(folds) is [] ? "none" : "fold " + string.Join(", ", Losses(folds)));
        Claim("otherwise close to the best", folds => Worst(folds) < Near, folds => $"at most {Text.Number(Worst(folds), "F2")} below");
        run.Supply("Cleveland", "percent", "trees visited by Algorithm 2", numeric.Average(fold => fold.PercentVisited));
        run.Supply("Cleveland", "percent", "gain from Algorithm 1", Gain(numeric, linked));
        foreach (var (k, fold) in numeric.Index())
        {
            run.Record($"Cleveland, best tree of fold {Text.Number(k + 1)}", fold.Trees.Best);
        }
    }

    // In whole percent, since a heavy-tailed Student fit can end at another maximum on another processor.
    private static double Gain(ClevelandFold[] folds, TreeFit[] linked) =>
        Math.Round(100 * (1 - (linked.Average(fit => fit.LogLikelihood) / folds.Average(fold => fold.Searched))));

    // If the thesis had drawn other folds, how far would its counts have moved?
    private void OtherPartitions(ClevelandFold[] numeric, ClevelandFold[] nominal)
    {
        var levels = Array.ConvertAll([.. data.Numbers("num")], level => (int)level);
        var partitions = run.Replicates("other partitions", run.Full ? 200 : 5, replicate =>
        {
            var held = Cutpoint.Folds.Random([.. levels.Select(_ => 1.0)], levels, 10, seed: replicate);
            ClevelandFold[] folds = [.. held.Select(test => new ClevelandFold(data, Numeric, row => test[row] > 0, run.Cancellation))];
            return (Counts: Array.ConvertAll(Counts, count => folds.Count(count.Holds)),
                Visited: folds.Average(fold => fold.PercentVisited));
        });
        static string[] Row(string what, double printed, double own, double other, IEnumerable<double> random) =>
            [what, Text.Number(printed), Text.Number(own, "F0"), Text.Number(other, "F0"), Simulated.Mean(random).ToString(),
                $"{Text.Number(random.Min(), "F0")} to {Text.Number(random.Max(), "F0")}"];

        run.Report.Heading("Could the coding or the folds explain the differences?")
            .Paragraph("The last two columns repeat the study, with numeric attributes, on "
                + $"{Text.Count(partitions.Length, "random partition")} into ten stratified folds.")
            .Table(["Folds of ten", "Printed", "Numeric", "Nominal", "Other partitions: mean", "Range"], [
                .. Counts.Select((count, k) => Row(
                    count.Term, count.Printed, numeric.Count(count.Holds), nominal.Count(count.Holds),
                        partitions.Select(p => (double)p.Counts[k]))),
                Row("trees visited by Algorithm 2 (%)", run.Printed("Cleveland", "percent", "trees visited by Algorithm 2").Value,
                    numeric.Average(fold => fold.PercentVisited), nominal.Average(fold => fold.PercentVisited),
                        partitions.Select(p => p.Visited))]);
    }
}
