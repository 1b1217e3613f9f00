using System.Text.Json.Nodes;
using System.Xml.Linq;
using Cutpoint.Replications;
using static Cutpoint.Tests.UserStudy;

namespace Cutpoint.Tests;

public sealed class ReportFolderTests : IDisposable
{
    private const string Hostile = "<script>a|b</script> [x](y) `*_ \u001b[31m";
    private readonly TemporaryFolder folder = new();

    private ReportFolder Reports => new(folder.Root);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1e-8, true, 8)]
    [InlineData(1e-5, false, 5)]
    public void Drift_is_measured_in_digits(double change, bool isWithin, double digits)
    {
        var result = Run(Wine, WineLogit);
        Reports.Write(result);
        var baseline = JsonNode.Parse(File.ReadAllText(folder.PathOf("baseline.json")));
        var value = baseline["parts"]["mine"]["values"]["Table 1, m, logLikelihood"];
        value.ReplaceWith((double)value * (1 + change));
        folder.Write("baseline.json", baseline.ToJsonString());
        var before = Contents();

        var drift = Reports.Check(result);

        Assert.Equal((9, isWithin), (drift.Compared, drift.IsWithinTolerance));
        Assert.Equal(digits, Assert.Single(drift.Moved).Digits, 0.01);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_baseline_of_format_1_is_still_read_and_a_value_that_comes_or_goes_is_drift()
    {
        // The log-likelihood is clm's.
        folder.Write("baseline.json", """
            { "formatVersion": 1, "parts": { "mine": { "title": "mine",
              "counts": { "agrees": 2, "close": 0, "explained": 0, "differs": 0, "unavailable": 0 },
              "values": { "Table 1, m, logLikelihood": -86.4919234, "Table 1, m, bic": 198.6 } } } }
            """);

        var drift = Reports.Check(Run(Wine, "logLikelihood,,-86.49\naic,,184.98"));

        Assert.Equal(["Table 1, m, bic", "Table 1, m, aic"],
            drift.Moved.Where(value => value.IsBeyondTolerance).Select(value => value.Name));
    }

    [Fact]
    public void A_file_that_cannot_be_written_leaves_all_the_others_as_they_were()
    {
        Reports.Write(Run(Wine, WineLogit));
        File.Delete(folder.PathOf("README.md"));
        Directory.CreateDirectory(folder.PathOf("README.md"));
        var before = Contents();

        Assert.Contains("unchanged", Assert.Throws<InputException>(() => Reports.Write(Run(Wine, "aic,,185"))).Message);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_cancelled_run_stops()
    {
        using var study = new UserStudy(Wine, WineLogit);

        Assert.ThrowsAny<OperationCanceledException>(() => Study.Load(study.Path).Run(cancellation: new CancellationToken(canceled: true)));
    }

    [Fact]
    public void A_users_study_takes_neither_a_bundled_report_nor_a_readme()
    {
        folder.Write("README.md", "Mine.");
        var copy = Run(Wine, WineLogit, """ "id": "boersch-supan-2020-and-more", """);

        Assert.Equal([folder.PathOf("boersch-supan-2020-and-more-copy.md")], Reports.Write(copy));
        Assert.Equal("Mine.", File.ReadAllText(folder.PathOf("README.md")));
        Assert.Throws<InputException>(() => Run(Wine, WineLogit, """ "id": "../elsewhere", """));
    }

    [Fact]
    public void Hostile_names_stay_text_in_Markdown()
    {
        var quoted = System.Text.Json.JsonSerializer.Serialize(Hostile);
        using var study = new UserStudy(""" "data": "d.csv", "formula": "y ~ g" """, $"estimate,g[{Hostile}],0.5\nestimate,0|1,-0.693",
            $$""" "title": {{quoted}}, "about": {{quoted}}, "citation": {{quoted}}, "tables": { "Table 1": {{quoted}} }, """);
        study.Folder.Write("mine/d.csv", $"y,g\n0,0a\n1,0a\n1,0a\n0,{Hostile}\n1,{Hostile}\n");

        Reports.Write(study.Run());

        foreach (var page in Directory.GetFiles(folder.Root, "*.md").Select(File.ReadAllText))
        {
            Assert.Contains(@"&lt;script>a\|b&lt;/script>", page);
            Assert.DoesNotMatch(@"<script|a\|b|(?<!\\)\]\(y\)|\e", page);
        }
    }

    [Fact]
    public void Hostile_names_stay_text_in_SVG()
    {
        var figure = new Figure();
        figure.Panel(Hostile, Hostile, Hostile).Line([0, 1], [0, 1], Hostile).Label(0.5, 0.5, Hostile);

        var elements = XDocument.Parse(figure.ToSvg()).Descendants().ToList();

        Assert.DoesNotContain(elements, element => element.Name.LocalName == "script");
        Assert.Equal(5, elements.Count(element => element.Name.LocalName == "text" && element.Value == Text.Printable(Hostile)));
    }

    private Dictionary<string, string> Contents() =>
        Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).ToDictionary(path => path, File.ReadAllText);
}
