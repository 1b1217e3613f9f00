using Cutpoint.Series;
using static Cutpoint.Replications.PrintedModel;

namespace Cutpoint.Replications;

/// <summary>What can be checked of Knafl and Meghani (2022) without the patient's ratings, and their analyses on a stand-in.</summary>
[Paper("knafl-meghani-2022")]
internal sealed class KnaflMeghaniPaper : Paper
{
    private const string Fit = "time";
    private const int TurningDay = 6;

    public override void Replicate(StudyRun run)
    {
        run.Method.Paragraph("The patient rated pain from 1 to 9 on 86 of 97 days. Those ratings are not public, so no score can be "
            + "checked. But section 3.5 describes a model with few unknowns: censored Poisson probabilities with log λ = b₁ t^0.2 + b₂ / "
            + "t, and log φ = g min(t^7.8, 10¹²) for the dispersion.")
            .Paragraph($"Three printed numbers are inputs. The probabilities of a 9 on days 1 and 97 ({Text.Number(FirstTop)} and "
            + $"{Text.Number(LastTop)}) give b₁ = {Show(Slopes.Root, 3)} and b₂ = {Show(Slopes.Reciprocal, 3)}, and the final dispersion "
            + $"({Text.Number(FinalDispersion)}) gives g. The rest of the section then tests both the paper's numbers and our reading of "
            + "its model. The inputs are rounded, and that carries over: at the top of its rounding, the first gives 6 or more on day 1 "
            + $"probability {Show(SeriesSimulation.CensoredPoisson(LogRate(FirstTop + 0.005), Ratings)[5..].Sum(), 3)}.");
        run.Record("b1", Slopes.Root);
        run.Record("b2", Slopes.Reciprocal);
        CheckValues(run);
        CheckShapes(run);
        CheckCounts(run);
        DrawFigures(run);
        CompareVariances(run);
        AnalyseStandIn(run);
        new SearchRecovery(run).Write();
    }

    private static string Show(double value, int decimals = 2) => TextTable.Fixed(value, decimals);

    private static void CheckValues(StudyRun run)
    {
        foreach (var day in (int[])[1, TurningDay, Days])
        {
            run.Supply(Fit, "mean", $"day {Text.Number(day)}", Mean(day));
            run.Supply(Fit, "P(6 or more)", $"day {Text.Number(day)}", SixOrMore(day));
        }
        run.Supply(Fit, "P(9)", "day 6", Probability(9, TurningDay));
    }

    private static void CheckShapes(StudyRun run)
    {
        var lowest = AllDays.MinBy(Mean);
        run.Claim(Fit, "lowest", lowest == TurningDay, $"lowest on day {Text.Number(lowest)}");
        var largest = AllDays.Max(day => Probabilities(day)[..^1].Max());
        run.Claim(Fit, "below a quarter", largest < 0.25, $"the largest is {Show(largest, 3)}");

        static int[] Where(Func<int, bool> holds) => [.. Enumerable.Range(1, Ratings).Where(holds)];
        static string List(int[] ratings) => string.Join(", ", ratings);
        var peaked = Where(k => Probability(k, TurningDay) > Math.Max(Probability(k, 1), Probability(k, Days)));
        run.Claim(Fit, "low ratings", peaked is [1, 2, 3, 4, 5], $"likelier on day 6 than on days 1 and 97: {List(peaked)}");
        var dipped = Where(k => Probability(k, TurningDay) < Math.Min(Probability(k, 2), Probability(k, 30)));
        var falling = Where(k => k > 5 && Probability(k, Days) < Probability(k, Days - 1));
        var jumping = Where(k => k > 5 && Probability(k, 2) > Probability(k, 1));
        run.Claim(Fit, "high ratings", dipped is [6, 7, 8, 9] && falling is [6, 7],
            $"rarer on day 6 than on days 2 and 30: {List(dipped)}; falling at the end: {List(falling)}; "
            + $"but rising from day 1 to day 2, which the text does not mention: {List(jumping)}");

        run.Claim(Fit, "early dispersion", Dispersion(15) >= 0.995, $"{Show(Dispersion(15), 3)} on day 15");
        var plateau = AllDays.First(day => DispersionTransform(day) == Transform.Bound);
        run.Claim(Fit, "plateau", plateau == 35, $"t^7.8 first reaches 1e12 on day {Text.Number(plateau)}");
        run.Claim(Fit, "correlation", Math.Pow(Autocorrelation, 5) < 0.01, $"0.39^5 = {Show(Math.Pow(Autocorrelation, 5), 4)}");
    }

    private static void CheckCounts(StudyRun run)
    {
        // A count depends only on the terms and on all nine ratings occurring, so any such series will do.
        var series = new Table(Column.Of("day", AllDays), Column.Of("pain", AllDays.Select(day => 1 + (day % Ratings))));
        foreach (var (kind, terms, dispersion) in ((SeriesProbabilities, string, string)[])[
            (SeriesProbabilities.Multinomial, "I(day^1.7999)", "I(day^2.5009)"),
            (SeriesProbabilities.Ordinal, "I(day^1.3089)", "I(day^5.1)"),
            (SeriesProbabilities.CensoredPoisson, "I(day^0.2) + I(1/day)", "I(day^7.8)")])
        {
            var model = new SeriesSpecification($"pain ~ 0 + {terms}", "day") { Probabilities = kind, Dispersion = $"0 + {dispersion}" };
            var data = new SeriesData(series, model);
            run.Supply(SeriesSummary.Kind(model), "parameters", "",
                new SeriesProblem(data, data.Written(data.Table)).Design.Coefficients.Length);
        }
        run.Supply("text", "count", "pairs of days (section 1)", ObservedDays * (ObservedDays - 1) / 2);
        run.Supply("text", "count", "entries of a GEE correlation matrix (section 1)", Math.Pow((Ratings - 1) * ObservedDays, 2));
        run.Supply("text", "ratio of times", "ordinal to censored Poisson (section 3)", 25.9 / 5.2);
        run.Supply("text", "ratio of times", "multinomial to censored Poisson (section 3)", 42.7 / 5.2);
    }

    private static void DrawFigures(StudyRun run)
    {
        void Draw(int number, string axis, string caption, Action<Panel> marks)
        {
            var figure = new Figure(panelHeight: 300);
            marks(figure.Panel("Day", axis));
            run.Report.Figure($"figure-{Text.Number(number)}", figure, $"Figure {Text.Number(number)}, redrawn: {caption}");
        }
        double[] days = [1, TurningDay, Days];
        void WithPrinted(Panel panel, Func<double, double> curve, string quantity) => panel.Line(AllDays, AllDays.Select(curve), "rebuilt")
            .Points(days, days.Select(day => run.Printed(Fit, quantity, $"day {Text.Number(day)}").Value), "printed", size: 4);
        static Action<Panel> Each(params int[] ratings) => panel => Array.ForEach(ratings, k =>
            panel.Line(AllDays, AllDays.Select(day => Probability(k, day)), $"rating {Text.Number(k)}").YRange(0, double.NaN));

        run.Report.Heading("The model of section 3.5");
        Draw(2, "Mean rating", "the mean.", panel => WithPrinted(panel.YRange(1, Ratings), Mean, "mean"));
        Draw(3, "Dispersion", "the dispersion.", panel => panel.Line(AllDays, AllDays.Select(Dispersion)).YRange(0, 1.05));
        Draw(4, "Probability", "ratings 1 to 5.", Each(1, 2, 3, 4, 5));
        Draw(5, "Probability", "ratings 6 to 9.", Each(6, 7, 8, 9));
        Draw(6, "Probability", "a rating of 6 or more.", panel => WithPrinted(panel.YRange(0, 1), SixOrMore, "P(6 or more)"));
    }

    private static void CompareVariances(StudyRun run)
    {
        // Cantelli's inequality: P(Y - mu >= d) <= sigma² / (sigma² + d²), for any distribution.
        var (mean, variance) = Moments(Probabilities(Days));
        var extended = Dispersion(Days) * variance;
        var most = extended / (extended + Math.Pow(Ratings - mean, 2));
        run.Report.Heading("The probabilities and the dispersion cannot both hold").Paragraph(
            $"On day 97 the model gives the rating a mean of {Show(mean)} and a variance of {Show(Dispersion(Days))} × {Show(variance)} = "
            + $"{Show(extended)}. By Cantelli's inequality, no distribution with those moments gives a 9 more than probability "
            + $"{Show(most)}, yet the paper reports {Show(LastTop)}. The objective sees only the mean and the variance, and the "
            + "probabilities are a means to those. Where the dispersion is far from one, as it is after day 30, Figures 4 to 6 should not "
            + "be read as the patient's chances. The nearest distribution that has both moments gives a 9 probability "
            + $"{Show(StandIn.Distribution(Days)[^1])}, and 6 or more {Show(StandIn.Distribution(Days)[5..].Sum())} where the paper has "
            + $"{Show(SixOrMore(Days))}.");
        run.Conclusion =
            "The ratings are not public, so no score can be checked; the model of section 3.5 can be rebuilt from its own numbers"
            + (most < LastTop ? ", but its late probabilities are impossible under its own dispersion." : ".");
    }

    private static void AnalyseStandIn(StudyRun run)
    {
        var patient = StandIn.Patient(0);
        var sequence = new AnalysisSequence(run, patient, StandIn.Search, "flares");
        run.Report.Heading("The paper's analyses on a simulated stand-in").Paragraph(
            "**These are not the patient's data, and nothing here counts as agreement.** The stand-in, `reference/data/pain.csv`, has 86 "
            + "of the 97 days. Each rating is drawn from the distribution nearest to the model's that has its mean and its dispersed "
            + "variance, through a latent normal series with autocorrelation 0.39. The paper has no model of flares, so ours are binomial "
            + "given the rating. The paper only outlines its search: the rules are Cutpoint's, stated in `docs/series.md`, and they steady "
            + "ordinal and multinomial probabilities with a ridge.");
        sequence.Write(run, "the number of flares");
        var figure = new Figure(panelHeight: 300);
        figure.Panel("Day", "Rating").Points(patient.Numbers("day"), patient.Numbers("pain"), "simulated", Palette.Grey)
            .Line(patient.Numbers("day"), sequence.InTime.Fitted().Numbers("mean"), "found by the search", Palette.Blue)
            .Line(AllDays, AllDays.Select(Mean), "true mean", Palette.Black, dashed: true);
        run.Report.Figure("stand-in", figure, "The stand-in, with the first row's model (section 3.5).");
    }
}
