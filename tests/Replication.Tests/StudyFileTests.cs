using System.Text;
using Cutpoint.Replications;
using static Cutpoint.Tests.UserStudy;

namespace Cutpoint.Tests;

public class StudyFileTests
{
    [Fact]
    public void A_study_is_checked_in_one_line()
    {
        using var study = new UserStudy(Wine, WineLogit);
        Study.Verify(study.Path);

        study.Print("estimate,temp[warm],2.61");

        Assert.Contains("temp[warm]: printed 2.61, computed 2.503",
            Assert.Throws<ReplicationException>(() => Study.Verify(study.Path)).Message);
    }

    [Theory]
    [InlineData("wine-judge", """ "data": "wine.csv", "formula": "rating ~ temp + contact + (1 | judge)" """)]
    [InlineData("travel-all", Travel + "\"car\"")]
    public void Every_family_is_fitted_from_the_file(string peer, string fit) =>
        Assert.Empty(Run(fit, DiagnosisTests.FromR(peer)).Surprises());

    [Theory]
    [InlineData(Wine + """, "lnik": "probit" """, "aic,,185", "Did you mean 'link'?")]
    [InlineData(Wine + """, "ratio": "adjacnet" """, "aic,,185", "Did you mean 'adjacent'?")]
    [InlineData(Wine + """, "like": "m" """, "aic,,185", "leads back to itself")]
    [InlineData(Wine + """ "link": "probit" """, "aic,,185", "not valid JSON at line 1")]
    [InlineData(Wine, "estimate,temp[wram],2.50", "Did you mean 'temp[warm]'?")]
    [InlineData(Wine, "estimat,temp[warm],2.50", "Did you mean 'estimate'?")]
    [InlineData(Wine, "estimate,temp[warm],2.50 (0.53)", "line 2")]
    [InlineData(Wine, "estimate,temp[warm],", "no printed values yet")]
    [InlineData(""" "data": "vine.csv", "formula": "y ~ x" """, "aic,,185", "no data file 'vine.csv'")]
    [InlineData(""" "data": "wine.csv", "formula": "rating ~ system('ls')" """, "aic,,185", "system")]
    public void A_mistake_is_named(string fit, string rows, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Run(fit, rows)).Message);

    [Fact]
    public void Files_are_read_as_a_German_spreadsheet_and_Notepad_save_them()
    {
        using var study = new UserStudy(Wine, "");
        File.WriteAllText(Path.Combine(study.Path, "study.json"), $$"""{ "title": "Grün", "fits": { "m": { {{Wine}}, } } } // Tabelle 2""",
            Encoding.Unicode);
        File.WriteAllText(Path.Combine(study.Path, "published.csv"),
            "Table;Fit;Quantity;Term;Printed;Seite\r\nÜ;m;estimate;temp[warm];2,50***;7\r\n;;;;;\r\n"
            + "Ü;m;Standard error;temp[warm];(0,53);7\r\n", Encoding.Latin1);

        var result = study.Run();

        Assert.Equal("Grün", result.Study.Title);
        Assert.Equal([("Ü", Verdict.Agrees), ("Ü", Verdict.Agrees)], result.Values.Select(value => (value.Table, value.Verdict)));
    }

    [Fact]
    public void External_data_are_passed_over_when_absent_and_refused_when_wrong()
    {
        using var study = new UserStudy(""" "data": "mine.csv", "formula": "y ~ 1" """, "estimate,0|1,0.693",
            """ "external": { "mine.csv": { "source": "Ask.", "rows": 3, "totals": { "y": 1 } } }, """);
        Assert.True(study.Run().Values is [{ Verdict: Verdict.Unavailable, IsPassedOver: true }]);

        study.Folder.Write("mine/mine.csv", "y\n0\n0\n1\n");
        Assert.Equal(Verdict.Agrees, study.Run().Values[0].Verdict);

        study.Folder.Write("mine/mine.csv", "y\n0\n1\n1\n");
        Assert.Contains("'y' totals 2, not 1", Assert.Throws<InputException>(study.Run).Message);
    }

    [Fact]
    public void A_scaffold_runs_once_a_value_is_filled_in_and_is_never_replaced()
    {
        using var folder = new TemporaryFolder();
        void Scaffold() => Study.Scaffold(folder.Root, Repository.DataPath("wine.csv"), "rating ~ temp + contact + (1 | judge)",
            new Dictionary<string, string> { ["link"] = "probit" });
        Scaffold();

        // clmm gives 1.8000 and 0.6632.
        folder.Write("published.csv", File.ReadAllText(folder.PathOf("published.csv"))
            .Replace("estimate,temp[warm],", "estimate,temp[warm],1.80")
            .Replace("standardDeviation,judge,", "standardDeviation,judge,.66"));

        Assert.Throws<InputException>(Scaffold);
        Assert.Equal(2, Study.Verify(folder.Root).Values.Count);
    }

    [Fact]
    public void The_published_schema_is_current()
    {
        var path = Path.Combine(Repository.Root, "docs", StudySchema.FileName);
        if (Environment.GetEnvironmentVariable("CUTPOINT_ACCEPT") == "1")
        {
            File.WriteAllText(path, Study.Schema);
        }
        Assert.True(Study.Schema == File.ReadAllText(path), "An option has changed. Run scripts/accept to write the schema again.");
    }
}
