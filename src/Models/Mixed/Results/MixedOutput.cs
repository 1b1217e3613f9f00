using System.Text.Json;

namespace Cutpoint.Mixed;

/// <summary>The random terms of a fit, for people and for programs.</summary>
internal static class MixedOutput
{
    public static string RandomTerms(MixedFit fit)
    {
        string[] header = ["Random effects", "Term", "Levels", "Std. dev.", "Std. error", "Correlations"];
        var columns = fit.RandomTerms.Any(term => term.Terms.Count > 1) ? header.Length : header.Length - 1;
        var rows = fit.RandomTerms.SelectMany(term => term.Terms.Select((name, k) => new[]
        {
            k == 0 ? term.Group : "", name, k == 0 ? Text.Number(term.LevelCount, "N0") : "",
            TextTable.Estimate(term.StandardDeviations[k]), TextTable.Estimate(term.StandardErrors[k]),
            string.Join(' ', Enumerable.Range(0, k).Select(other => TextTable.Fixed(term.Correlation(k, other), 3))),
        }[..columns]));
        var nodes = fit.Specification.Quadrature;
        var method = nodes == 1 ? "the Laplace approximation" : $"adaptive Gauss-Hermite quadrature with {Text.Count(nodes, "node")}";
        return $"\n{TextTable.Write(header[..columns], rows, textColumns: 2)}u sums the normal random effects, integrated out by "
            + $"{method}.\n";
    }

    public static void WriteRandomTerms(Utf8JsonWriter json, MixedFit fit)
    {
        json.WriteNumber("quadrature", fit.Specification.Quadrature);
        json.Objects("randomTerms", fit.RandomTerms, term =>
        {
            json.WriteString("group", term.Group);
            json.WriteNumber("levelCount", term.LevelCount);
            json.Strings("terms", term.Terms);
            json.Numbers("standardDeviations", term.StandardDeviations);
            json.Numbers("standardErrors", term.StandardErrors);
            var pairs = Enumerable.Range(0, term.Terms.Count).SelectMany(second =>
                Enumerable.Range(0, second).Select(first => (first, second)));
            json.Objects("correlations", pairs, pair =>
            {
                json.Strings("terms", [term.Terms[pair.first], term.Terms[pair.second]]);
                json.Number("correlation", term.Correlation(pair.first, pair.second));
            });
        });
    }
}
