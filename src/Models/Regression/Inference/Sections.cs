using System.Text.Json;

namespace Cutpoint;

/// <summary>A result that follows a fit: as text after a blank line, and as fields of the fit's JSON.</summary>
internal sealed record Section(string Text, Action<Utf8JsonWriter> WriteJson);

/// <summary>How the results of inference are printed.</summary>
internal static class Sections
{
    private const int MostThresholds = 30;

    public static Section Intervals(FittedModel fit, IReadOnlyList<Interval> intervals, IntervalMethod method, double level)
    {
        var hidden = fit.Source.Problem?.Structure.Cuts is int cuts and > MostThresholds ? cuts : 0;
        return Ends("intervals", $"{Confidence.Percent(level)} {Name(method)} intervals", "Estimate", intervals, method, level, "", hidden);
    }

    public static Section StandardDeviations(IReadOnlyList<Interval> intervals, double level) => Ends(
        "standardDeviationIntervals", $"Random effects, {Confidence.Percent(level)} profile", "Estimate", intervals,
            IntervalMethod.Profile, level, "", 0);

    public static Section OddsRatios(FittedModel fit, IReadOnlyList<Interval> ratios, IntervalMethod method, double level)
    {
        var (lower, higher) = fit.Specification.Ratio switch
        {
            _ when fit.Source.Problem is null => ("an alternative", "another"),
            Ratio.Cumulative => ("a level up to j", "a level above j"),
            Ratio.Sequential => ("stopping at j", "going beyond j"),
            Ratio.Adjacent => ("j", "the next level"),
            _ => ("j", Text.Quote(fit.Source.Problem.Structure.Label(fit.Source.Problem.Structure.Cuts))),
        };
        var odds = fit.Source.Problem?.Structure.SlopeSign < 0 ? $"{higher} against {lower}" : $"{lower} against {higher}";
        var given = fit.RandomEffects.Count > 0 ? ", for given random effects" : "";
        var meaning = $"One more unit multiplies the odds of {odds} by this ratio{given}.\n";
        return Ends("oddsRatios", $"Odds ratios, {Confidence.Percent(level)} {Name(method)}", "Ratio", ratios, method, level, meaning, 0);
    }

    /// <summary>Tests under a title. Their methods are shown where the title does not settle them.</summary>
    public static Section Tests(string title, string field, IReadOnlyList<HypothesisTest> tests, bool showMethod) => new(
        tests.Count == 0 ? $"\n{title}: the model has no terms.\n" : Noted(
            [title, .. showMethod ? (string[])["Method"] : [], "Chi-squared", "df", "p"],
            tests.Select(test => ((string[])[
                test.Name, .. showMethod ? (string[])[Name(test.Method)] : [], TextTable.Fixed(test.Statistic, 4),
                double.IsNaN(test.Statistic) ? "NA" : Text.Number(test.DegreesOfFreedom), TextTable.PValue(test.P)], test.Note)),
            showMethod ? 2 : 1),
        json => json.Objects(field, tests, test =>
        {
            json.WriteString("name", test.Name);
            json.WriteString("method", ModelOption.NameOf(test.Method));
            json.Number("statistic", test.Statistic);
            json.Number("degreesOfFreedom", double.IsNaN(test.Statistic) ? double.NaN : test.DegreesOfFreedom);
            json.Number("p", test.P);
            json.WriteString("note", test.Note);
        }));

    public static Section Normalised(FittedModel fit, NormalisedCoefficients normalised) => new(
        FitSummary.Table(
            "Normalised", normalised.Coefficients.Skip(fit.Source.Problem?.Structure.Cuts is int cuts and > MostThresholds ? cuts : 0))
        + $"The link matches the logit at its median and its {Text.Number(normalised.Probability)} quantile, with "
        + $"m0 = {TextTable.Estimate(normalised.Location)} and s0 = {TextTable.Estimate(normalised.Scale)}.\n",
        json =>
        {
            json.WriteStartObject("normalised");
            json.Number("probability", normalised.Probability);
            json.Number("location", normalised.Location);
            json.Number("scale", normalised.Scale);
            json.Objects("coefficients", normalised.Coefficients, json.Estimate);
            json.WriteEndObject();
        });

    public static Section Effects(FittedModel fit, IReadOnlyList<PartialEffect> effects) => new(
        effects.Count == 0 ? "\nAverage partial effects: the model has no column that varies.\n" : Noted(
            ["Average partial effects", "On P of", "Estimate", "Std. error", "z", "p"],
            effects.Select(e => ((string[])[
                e.Name, e.Level, TextTable.Estimate(e.Estimate), TextTable.Estimate(e.StandardError), TextTable.Fixed(e.Z, 2),
                    TextTable.PValue(e.P)], e.Note)),
            textColumns: 2)
        + "For each unit of a number, or from a factor's baseline"
        + (fit.RandomEffects.Count > 0 ? ", with random effects at zero.\n" : ".\n"),
        json => json.Objects("partialEffects", effects, effect =>
        {
            json.Estimate(effect.AsCoefficient);
            json.WriteString("level", effect.Level);
            json.WriteString("note", effect.Note);
        }));

    public static string Name(TestMethod method) =>
        method switch { TestMethod.Wald => "Wald", TestMethod.Score => "score", _ => "likelihood ratio" };

    private static string Name(IntervalMethod method) => method == IntervalMethod.Wald ? "Wald" : "profile";

    private static Section Ends(
        string field, string title, string centre, IReadOnlyList<Interval> intervals, IntervalMethod method, double level, string after,
        int hidden) => new(
        Noted(
            [title, centre, "Lower", "Upper"],
            intervals.Skip(hidden)
                .Select(i => ((string[])[i.Name, .. new[] { i.Estimate, i.Lower, i.Upper }.Select(TextTable.Estimate)], i.Note)),
            textColumns: 1) + after,
        json =>
        {
            json.WriteStartObject(field);
            json.WriteString("method", ModelOption.NameOf(method));
            json.Number("confidence", level);
            json.Objects("coefficients", intervals, interval =>
            {
                json.WriteString("name", interval.Name);
                json.Number("estimate", interval.Estimate);
                json.Number("lower", interval.Lower);
                json.Number("upper", interval.Upper);
                // JSON has no infinity, so the note tells an end that does not exist from one that was not found.
                var isOpen = double.IsInfinity(interval.Lower) || double.IsInfinity(interval.Upper);
                json.WriteString("note", interval.Note ?? (isOpen ? "unbounded" : null));
            });
            json.WriteEndObject();
        });

    // A table whose rows' notes follow it, numbered.
    private static string Noted(string[] header, IEnumerable<(string[] Cells, string? Note)> rows, int textColumns)
    {
        var all = rows.ToList();
        var notes = all.Select(row => row.Note).OfType<string>().Distinct().ToList();
        string Mark(string? note) => note is null ? "" : $"[{Text.Number(notes.IndexOf(note) + 1)}]";
        return "\n" + TextTable.Write([.. header, ""], all.Select(row => (string[])[.. row.Cells, Mark(row.Note)]), textColumns)
            + string.Concat(notes.Select(note => TextTable.Wrap($"{Mark(note)} {Text.Printable(note)}") + "\n"));
    }
}
