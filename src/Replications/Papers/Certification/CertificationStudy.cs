using System.Globalization;
using System.Text.RegularExpressions;

namespace Cutpoint.Replications.Papers.Certification;

/// <summary>Digits of agreement with R and with 60-digit link values. Each claim in published.csv says how many are required.</summary>
[Paper("certification")]
internal sealed partial class CertificationStudy : Paper
{
    // Beyond these, digits are rounding error, which differs between processors.
    private const int MostOfFits = 9, MostOfMixedFits = 6, MostOfLinks = 12;

    public override void Replicate(StudyRun run)
    {
        List<Score> fits = [.. FitScores(run)], links = [.. LinkScores(run)];
        var groups = fits.Concat(links).ToLookup(score => (score.Group, score.Quantity));
        foreach (var row in run.Rows)
        {
            var scores = groups[(row.Fit, row.Term)].ToList();
            var (required, worst) =
                (int.Parse(Required().Match(row.Printed).ValueSpan, CultureInfo.InvariantCulture), scores.Min(s => s.Digits));
            run.Claim(row.Fit, row.Term, worst >= required, $"the worst of {Text.Count(scores.Count, "value")} has {Shown(scores)}");
        }

        run.Conclusion = $"They cover {Text.Count(fits.Count, "value")} from {Text.Count(run.Part.Fits.Count, "model")} "
            + $"and {Text.Count(links.Count, "value")} of the links.";
        run.Report.Heading("Digits of agreement")
            .Paragraph("Each cell gives the whole digits of the worst value. A plus sign marks the most that are counted, "
                + "since further ones differ between processors. Bayesian models are left out: their references are simulated.");
        Write(run.Report, fits, "Model", Quantities.Label);
        Write(run.Report, links, "Link", name => name.Replace('_', ' '));
    }

    private static IEnumerable<Score> FitScores(StudyRun run)
    {
        var peers = run.Data("peers.csv");
        for (var at = 0; at < peers.RowCount; at++)
        {
            string Cell(string column) => peers[column].Label(at) ?? "";
            var row = new PublishedValue("", Cell("fit"), Cell("quantity"), Cell("term"), "");
            var fit = run.Fit(row.Fit)!;
            var ours = fit.Converged ? run.ValuesOf(row.Fit).Value(row, run) ?? double.NaN : double.NaN;
            run.Record(row.Name, ours);
            var isMixed = fit.RandomEffects.Count > 0;
            var group = Cell("peer").Contains("written out", StringComparison.Ordinal) ? "written out" : isMixed ? "mixed" : "packages";
            yield return Score.Of(group, row.Fit, Cell("peer"), row.Quantity, ours, peers.Numbers("value")[at],
                isMixed && row.Quantity != Quantities.LogLikelihood ? MostOfMixedFits : MostOfFits);
        }
    }

    private static IEnumerable<Score> LinkScores(StudyRun run)
    {
        var table = run.Data("links.csv");
        for (var at = 0; at < table.RowCount; at++)
        {
            var (link, eta) = (Link.Parse(table["link"].Label(at)!), table.Numbers("eta")[at]);
            foreach (var (column, ours) in new[]
                { ("log_cdf", link.LogCdf(eta)), ("log_survival", link.LogSurvival(eta)), ("log_density", link.LogDensity(eta)) })
            {
                yield return Score.Of("links", link.Name, "60-digit arithmetic", column, ours, table.Numbers(column)[at], MostOfLinks);
            }
        }
    }

    private static void Write(Markdown report, List<Score> scores, string subject, Func<string, string> label)
    {
        string[] quantities = [.. scores.Select(score => score.Quantity).Distinct()];
        report.Table([subject, "Reference", .. quantities.Select(label)], scores.GroupBy(score => (score.Subject, score.Reference))
            .Select(same => (string[])[same.Key.Subject, same.Key.Reference,
            .. quantities.Select(q => Shown(same.Where(s => s.Quantity == q)))]));
    }

    private static string Shown(IEnumerable<Score> scores) =>
        scores.MinBy(score => (score.Digits, score.IsCapped)) is { } worst ? Text.Number(worst.Digits) + (worst.IsCapped ? "+" : "") : "";

    [GeneratedRegex("[0-9]+(?= digits)")]
    private static partial Regex Required();

    private sealed record Score(string Group, string Subject, string Reference, string Quantity, int Digits, bool IsCapped)
    {
        public static Score Of(string group, string subject, string reference, string quantity, double ours, double theirs, int most)
        {
            var digits = (int)Drift.AgreeingDigits(ours, theirs, most);
            return new(group, subject, reference, quantity, digits, digits == most);
        }
    }
}
