namespace Cutpoint.Tests;

/// <summary>The reading options, through a fit.</summary>
public sealed class DataOptionsTests : IDisposable
{
    private const string Formula = "rating ~ temp + contact";
    private static readonly string Wine = File.ReadAllText(Repository.DataPath("wine.csv"));
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_budworm_counts_as_printed_fit_as_the_long_file_does()
    {
        var budworm = Repository.Data("budworm.csv");
        var stages = Enumerable.Range(1, 7).Select(stage => $"Stage {stage}").ToArray();
        var rows = Enumerable.Range(0, budworm.RowCount).Chunk(stages.Length)
            .Select(same => string.Join('\t', [budworm["degree_days"].Label(same[0]), .. same.Select(budworm["count"].Label)]));
        var wide = folder.Write("wide.tsv", $"Table 1\nDegree Days\t{string.Join('\t', stages)}\n{string.Join('\n', rows)}");
        string[] fit = ["fit", wide, "stage ~ `Degree Days`", "--counts", string.Join(',', stages), "--counts-as", "stage", "--json"];

        var stacked = Run.Cutpoint(fit);
        var tidy = Run.Cutpoint("fit", Repository.DataPath("budworm.csv"), "stage ~ degree_days", "--weights", "count", "--json");

        Assert.Equal(LogLikelihood(tidy), LogLikelihood(stacked), 8);
        Assert.Equal("Stage 1|Stage 2", stacked.Json.GetProperty("coefficients")[0].GetProperty("name").GetString());
        Assert.Contains("already the weights", Run.Cutpoint([.. fit, "--weights", "Degree Days"]).Error);
    }

    [Fact]
    public void A_stray_word_stops_only_a_fit_that_uses_its_column()
    {
        var path = folder.Write("wine.csv", Wine.Replace("\n48,3,cold,no,2,1", "\nlost,3,cold,no,2,1"));
        Assert.Equal(0, Run.Cutpoint("fit", path, Formula).Exit);

        var refused = Run.Cutpoint("fit", path, "contact ~ response");
        Assert.Equal(2, refused.Exit);
        Assert.Contains("line 3 of", refused.Error);
        Assert.Contains("--missing 'lost'", refused.Error);

        var settled = Run.Cutpoint("fit", path, "contact ~ response", "--missing", "lost", "--json");
        Assert.Equal(71, settled.Json.GetProperty("observations").GetDouble());
        Assert.Equal(["rows-dropped"], Warnings(settled));
    }

    [Theory]
    [InlineData(Formula, true)]
    [InlineData("temp ~ 1", true)]
    [InlineData("rating ~ contact", false)]
    public void Levels_that_differ_by_case_get_a_notice_where_they_are_used(string formula, bool expected)
    {
        var path = folder.Write("wine.csv", Wine.Replace("\n48,3,cold,no,2,1", "\n48,3,Cold,no,2,1"));
        var run = Run.Cutpoint("fit", path, formula, "--ratio", "reference", "--json");
        Assert.Equal(expected, Warnings(run).Contains("levels-differ-by-case"));
    }

    private static double LogLikelihood(Run run) => run.Json.GetProperty("logLikelihood").GetDouble();

    private static string[] Warnings(Run run) =>
        [.. run.Json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetProperty("code").GetString())];
}
