using Cutpoint.Series;
using MathNet.Numerics.Statistics;

namespace Cutpoint.Replications;

/// <summary>How well the adaptive search recovers the printed mean curve, and how often it finds structure in noise.</summary>
internal sealed class SearchRecovery(StudyRun run)
{
    private const double StrictTolerance = 4;
    private static readonly Table Grid = new(Column.Of("day", PrintedModel.AllDays));
    private static readonly double[] Truth = Array.ConvertAll(PrintedModel.AllDays, PrintedModel.Mean);
    private readonly int count = run.Full ? 150 : 12;

    public void Write()
    {
        var (search, plain) = (StandIn.Search, StandIn.Search with { Adaptive = null });
        var strict = search with { Adaptive = new() { ContractionTolerance = StrictTolerance } };
        var strictName = $"Search with a contraction tolerance of {Text.Number(StrictTolerance)}";
        var found = Trials("recovery", search, noise: false);
        run.Report.Heading("Does the search recover the curve?").Paragraph($"Each row fits the same {Text.Number(count)} stand-ins. The "
            + "error is the root mean square distance from the true mean over days 1 to 97, in points of the rating. A dip is a fitted "
            + "mean that falls by a point or more from day 1 to day 6; the true fall is 3.2. Values are means ± Monte Carlo errors.");
        var given = Trials(
            "true powers", plain with { Formula = "pain ~ 0 + I(day^0.2) + I(1/day)", Dispersion = "0 + bounded" }, noise: false);
        var linear = Trials("linear", plain with { Dispersion = "day" }, noise: false);
        WriteTable(
            "Finds the dip",
            [
                ("Adaptive search", found), (strictName, Trials("strict recovery", strict, noise: false)),
                ("The true powers, given", given),
                ("Linear in time", linear),
            ],
            trial => trial.Means[0] - trial.Means[5] >= 1);
        run.Report.Paragraph("The search's error less that of the linear model is "
            + $"{Show(Simulated.Mean(found.Zip(linear, (searched, line) => searched.Error - line.Error)))}.");
        run.Report.Paragraph($"Even with the true powers, a share of {Show(Simulated.Share(given.Select(trial => !trial.Converged)))} of "
            + "the fits has no trustworthy maximum. When the first rating is a 9, the term 1 / t can make it all but certain, and a normal "
            + "density rewards that without limit. Those fits are in the table. The search passes over models that break down so, which "
            + "is one reason that it misses the dip; the other is that only the first few days show it.");

        var figure = new Figure();
        double[] Quantile(double share) =>
            [.. Truth.Select((_, day) => found.Select(t => t.Means[day]).QuantileCustom(share, QuantileDefinition.R7))];
        figure.Panel("Day", "Mean rating").Band(PrintedModel.AllDays, Quantile(0.1), Quantile(0.9), "middle 80% of searches", Palette.Blue)
            .Line(PrintedModel.AllDays, Quantile(0.5), "median search", Palette.Blue)
            .Line(PrintedModel.AllDays, Truth, "true mean", Palette.Black, dashed: true);
        run.Report.Figure("recovery", figure, "The mean curves that the search finds in the stand-ins.");

        var noise = Trials("noise", search, noise: true);
        run.Report.Heading("Does it invent structure?").Paragraph($"These {Text.Number(count)} series have the same autocorrelation, but "
            + $"every day has the probabilities of day {Text.Number(StandIn.NoiseDay)} and a dispersion of one. Any term that is kept is "
            + "spurious.");
        WriteTable(
            "Either varies",
            [("Adaptive search", noise), (strictName, Trials("strict noise", strict, noise: true))],
            trial => trial.MeanVaries || trial.DispersionVaries);
        var invented = Simulated.Share(noise.Select(trial => trial.MeanVaries || trial.DispersionVaries));
        run.Record("share of noise with structure", invented);
        run.Record("error of the searched mean", Simulated.Mean(found.Select(trial => trial.Error)));
        run.Report.Paragraph($"So the default search reports some dependence on time in {Text.Number(100 * invented.Value, "F0")}% of "
            + "series that have none. It tunes real powers on the very folds that score them, so a larger LCV score is weaker evidence "
            + "than a test at the 5% level. The rate belongs to Cutpoint's rules; the authors' macro may have another.");
    }

    private void WriteTable(string lastName, (string Name, Trial[] Trials)[] rows, Func<Trial, bool> last) => run.Report.Table(
        ["Model", "Error", "Median error", "Mean varies", "Dispersion varies", lastName],
        rows.Select(row => (string[])[
            row.Name, Show(Simulated.Mean(row.Trials.Select(t => t.Error))), TextTable.Fixed(row.Trials.Select(t => t.Error).Median(), 2),
            .. ((Func<Trial, bool>[])[t => t.MeanVaries, t => t.DispersionVaries, last])
                .Select(what => Show(Simulated.Share(row.Trials.Select(what))))]));

    private static string Show(Simulated value) => $"{TextTable.Fixed(value.Value, 2)} ± {TextTable.Fixed(value.Error, 2)}";

    private Trial[] Trials(string stage, SeriesSpecification model, bool noise) => run.Replicates(stage, count, number =>
    {
        static Table Bounded(Table rows) => rows.With(Column.Of("bounded", rows.Numbers("day").Select(PrintedModel.DispersionTransform)));
        var fit = SeriesModel.Fit(Bounded(StandIn.Patient(number, noise)), model, cancellation: run.Cancellation);
        var means = new SeriesCurves(fit, Bounded(Grid)).Mean;
        var error = means.Select((mean, day) => mean - Truth[noise ? StandIn.NoiseDay - 1 : day]).RootMeanSquare();
        return new Trial(means, error, fit.Converged, fit.Problem.Parts[0].Names.Length > 0, fit.Problem.Parts[1].Names.Length > 0);
    });

    private sealed record Trial(double[] Means, double Error, bool Converged, bool MeanVaries, bool DispersionVaries);
}
