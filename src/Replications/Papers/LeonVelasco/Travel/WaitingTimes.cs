namespace Cutpoint.Replications.Papers.LeonVelasco.Travel;

/// <summary>The end of section 3.5: the waiting times in the travel data give the choice away.</summary>
internal static class WaitingTimes
{
    private const string Fit = "car users";
    private static readonly string[] Modes = ["air", "bus", "train"];

    public static void Replicate(StudyRun run, ChoiceFit fit)
    {
        var data = fit.Problem.Data;
        var times = data.Sets.Table.Numbers("ttme");
        string Mode(int row) => data.Alternatives[data.AlternativeOfRow[row]];
        var travellers = data.Sets.Cases.Select(rows => (
            Times: Array.ConvertAll(Modes, mode => times[rows.Single(row => Mode(row) == mode)]),
            Choice: Mode(rows.Single(row => data.IsChosen[row])))).ToList();
        var patterns = travellers.GroupBy(traveller => (traveller.Times[0], traveller.Times[1], traveller.Times[2])).ToList();

        var drivers = patterns.Select(same => same.FirstOrDefault(traveller => traveller.Choice == "car").Times)
            .OfType<double[]>().ToList();
        run.Supply(Fit, "patterns", "", drivers.Count);
        foreach (var (name, pattern) in ((string[])["first", "second"]).Zip(drivers))
        {
            foreach (var (mode, time) in Modes.Zip(pattern))
            {
                run.Supply(Fit, "waiting time", $"{mode}, {name} pattern", time);
            }
        }
        var others = travellers.FindAll(t => drivers.Exists(d => d[0] != t.Times[0] && d[1] == t.Times[1] && d[2] == t.Times[2]));
        var flying = others.Count(traveller => traveller.Choice == "air");
        run.Claim(Fit, "air", flying > 0 && flying == others.Count,
            $"{Text.Number(flying)} of the {Text.Count(others.Count, "such traveller")} fly");
        var mixed = patterns.Count(same => same.DistinctBy(traveller => traveller.Choice).Count() > 1);
        run.Claim(Fit, "determined", mixed == 0,
            $"of {Text.Count(patterns.Count, "pattern")} of times, {Text.Number(mixed)} have more than one choice");

        var regular = travellers.Count(
            t => drivers.Exists(d => Modes.Index().All(mode => mode.Item == t.Choice || t.Times[mode.Index] == d[mode.Index])));

        var figure = new Figure(columns: 2);
        foreach (var mode in (int[])[1, 2])
        {
            var panel = figure.Panel("Waiting time for air", $"Waiting time for {Modes[mode]}");
            foreach (var (choice, colour) in ((string, int)[])[("air", Palette.Blue), ("bus", Palette.Orange), ("train", Palette.Vermilion),
                ("car", Palette.Green)])
            {
                var chosen = patterns.Select(same => same.First()).Where(traveller => traveller.Choice == choice).ToList();
                panel.Points(chosen.Select(t => t.Times[0]), chosen.Select(t => t.Times[mode]), choice, colour,
                    size: choice == "car" ? 5 : 3);
            }
        }
        run.Report.Heading("Why waiting time is enough")
            .Paragraph($"For {Text.Number(regular)} of the {Text.Count(travellers.Count, "traveller")}, the times of the modes not taken "
                + "follow one of the drivers' two patterns, and only the time of the chosen mode departs from it. So the times reveal the "
                + "choice, and a slope of `ttme` in these data need not measure a dislike of waiting.")
            .Figure("figure-24", figure, "Figure 24, redrawn as two projections. The colour is the mode chosen.");
    }
}
