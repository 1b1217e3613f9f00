using static Cutpoint.Replications.RecordedTimes;

namespace Cutpoint.Replications;

/// <summary>The paper's claims about time, and its Figures 1 to 4, from the recorded experiment.</summary>
internal sealed class TimingSection(StudyRun run, RecordedTimes times)
{
    private const int ZoomLevels = 50;

    public void Write()
    {
        string[][] ratios = [Judge(model: 7, ratioLevels: 150, reachLevels: 400), Judge(model: 8, ratioLevels: 450, reachLevels: 800)];
        var both = times.Ratios(Clmm, Tmb, 7).Join(times.Ratios(Clmm, Tmb, 8), a => a.Levels, b => b.Levels, (a, b) => (a, b)).Last();
        run.Claim("timings", "larger gap for model 7", both.a.Ratio > both.b.Ratio && both.b.Ratio > 1,
            $"At {both.a.Levels} levels TMB is {Short(both.a.Ratio)} times faster for model 7, "
            + $"and {Short(both.b.Ratio)} times for model 8.");
        var gap = times.Fits.Where(fit => fit is { Program: Clmm, Levels: <= 20 })
            .Max(fit => Math.Abs(fit.Seconds - times.Seconds(Tmb, fit.Model, fit.Levels, fit.WithHessian)));
        run.Claim("timings", "small data", gap < 2, $"Up to 20 levels, clmm and TMB differ by at most {Short(gap)} s.");

        run.Report.Heading("The timing experiment").Paragraph(run.ReadText("timings.md").Trim())
            .Table(["clmm over TMB", "Printed", "Here, at that size", "Here, at the largest size that both finished"], ratios);
        foreach (var (model, number) in (ReadOnlySpan<(int, int)>)[(7, 1), (8, 3)])
        {
            run.Report.Heading($"Model {model}", 3)
                .Figure($"figure-{number}", Draw(model, int.MaxValue),
                $"Figure {number}, redrawn with logarithmic axes: the time to fit model {model}.")
                .Figure($"figure-{number + 1}", Draw(model, ZoomLevels),
                $"Figure {number + 1}, redrawn: the same up to {ZoomLevels} levels.")
                .Paragraph("Seconds without the Hessian / with it. A dash is a size that was not run.")
                .Table(
                    ["Levels", .. times.Present.Select(program => program.Name), "clmm over TMB, without",
                        "Quicker TMB over Cutpoint, with"],
                    times.Fits.Where(fit => fit.Model == model).Select(fit => fit.Levels).Distinct().Select(levels => (string[])[
                        Text.Number(levels),
                        .. times.Present.Select(program =>
                            $"{Cell(program.Program, model, levels, false)} / {Cell(program.Program, model, levels, true)}"),
                        Short(times.Seconds(Clmm, model, levels) / times.Seconds(Tmb, model, levels)),
                        Short(times.QuickerTmb(model, levels, true) / times.Seconds(Own, model, levels, true))]));
        }
    }

    /// <summary>Two or three digits, which is all that a time has.</summary>
    public static string Short(double value) =>
        double.IsNaN(value) ? "-" : Text.Number(value, value >= 100 ? "N0" : value >= 1 ? "F1" : "G2");

    /// <summary>Judges a model's rows, and returns its printed ratio beside the measured ones.</summary>
    private string[] Judge(int model, int ratioLevels, int reachLevels)
    {
        var (fit, ratios) = ($"model {model}", times.Ratios(Clmm, Tmb, model));
        void Lacks(string term, string reason) => run.Unavailable(row => row.Fit == fit && row.Term == term, reason);
        if (ratios.Find(size => size.Levels == ratioLevels) is ( > 0, var ratio))
        {
            run.Supply(fit, "ratio", "clmm over TMB", ratio);
        }
        else
        {
            Lacks("clmm over TMB",
                $"clmm was dropped before it finished {ratioLevels} levels. At {ratios[^1].Levels} levels, the most that it "
                + $"did finish, the measured ratio is {Short(ratios[^1].Ratio)}.");
        }

        if (times.QuickerTmb(model, reachLevels, false) is var seconds and > 0)
        {
            run.Claim(fit, "ten minutes", seconds <= 600, $"TMB took {Short(seconds)} s at {reachLevels} levels.");
        }
        else
        {
            Lacks("ten minutes", $"TMB was not run at {reachLevels} levels.");
        }

        // The paper gives no figure; a fifth saved is taken as the least that is notable.
        if (times.Ratios(Tmb, ParallelTmb, model) is [.., var (levels, gain)])
        {
            run.Claim(fit, "threads", gain > 1.25 == (model == 8),
                $"Two threads make TMB {Text.Number(gain, "F2")} times as fast at {levels} levels.");
        }
        else
        {
            Lacks("threads", "TMB was not timed with more than one thread.");
        }

        var timedOut = times.Series(Clmm, model, false).Exists(size => size.Status == "timed-out" && size.Levels <= ratioLevels);
        var there = ratios.Find(size => size.Levels == ratioLevels) is ( > 0, var measured) ? Short(measured)
            : $"over {Short(600 / times.Seconds(Tmb, model, ratioLevels))}, "
                + $"as clmm {(timedOut ? "ran" : "was projected to run")} out of time";
        return [$"model {model}, {ratioLevels} levels", Text.Number(run.Printed(fit, "ratio", "clmm over TMB").Value, "F2"), there,
            $"{Short(ratios[^1].Ratio)} at {ratios[^1].Levels} levels"];
    }

    private string Cell(string program, int model, int levels, bool withHessian) =>
        times.Series(program, model, withHessian).Find(fit => fit.Levels == levels) switch
        {
            null => "-",
            { IsMeasured: true } fit => Short(fit.Seconds),
            { Status: "timed-out" } => "over 600",
            var fit => $"{Short(fit.Seconds)} (projected)",
        };

    private Figure Draw(int model, int mostLevels)
    {
        var figure = new Figure();
        var panel = figure.Panel("Levels of each factor", "Seconds (dashed: with the Hessian)");
        _ = mostLevels > ZoomLevels ? panel.LogX().LogY() : panel;
        foreach (var (program, name, colour) in times.Present)
        {
            foreach (var withHessian in (bool[])[false, true])
            {
                var fits = times.Series(program, model, withHessian).FindAll(fit => fit.IsMeasured && fit.Levels <= mostLevels);
                panel.Line(fits.Select(fit => (double)fit.Levels), fits.Select(fit => fit.Seconds),
                    withHessian ? null : name, colour, withHessian);
            }
        }
        return figure;
    }
}
