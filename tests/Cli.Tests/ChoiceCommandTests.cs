namespace Cutpoint.Tests;

public class ChoiceCommandTests
{
    private static readonly string Travel = Repository.DataPath("travel.csv");

    // From survival 3.5's clogit.
    [Fact]
    public void Json_gives_the_conditional_logit()
    {
        var json = Choice("hinc[air] + psize[air] + gc + ttme", "--json").Json;

        Assert.Equal(-185.91487216, json.GetProperty("logLikelihood").GetDouble(), 1e-7);
        Assert.Equal("hinc@air", json.GetProperty("coefficients")[3].GetProperty("name").GetString());
        Assert.Equal(0.023815494116, json.GetProperty("coefficients")[3].GetProperty("estimate").GetDouble(), 1e-9);
    }

    [Fact]
    public void A_nested_logit_is_summarised_tested_saved_and_predicted()
    {
        using var folder = new TemporaryFolder();
        var run = Choice("gc + ttme", "--nests", "ground: bus, car, train", "--tests", "lr", "--save", folder.PathOf("m.json"),
            "--influence", folder.PathOf("i.csv"));
        var lines = Run.Cutpoint("predict", folder.PathOf("m.json"), Travel, "--no-intervals").Out.Trim().Split('\n');

        Assert.Equal(0, run.Exit);
        Assert.Contains("Against the multinomial logit", run.Out, StringComparison.Ordinal);
        Assert.Equal((211, "indv,likeliest,p[air],p[bus],p[car],p[train]"), (lines.Length, lines[0].Trim()));
        Assert.Equal(840, Table.Read(folder.PathOf("i.csv")).Numbers("lambda(ground)").Count);
    }

    [Fact]
    public void An_estimated_link_is_reported() =>
        Assert.Equal("student:0.25", Choice("ttme", "--link", "auto", "--starts", "2", "--json").Json.GetProperty("link").GetString());

    [Fact]
    public void The_case_and_alternative_are_required()
    {
        var run = Run.Cutpoint("choice", Travel, "choice ~ gc");

        Assert.Equal(2, run.Exit);
        Assert.Contains("--case", run.Error, StringComparison.Ordinal);
    }

    private static Run Choice(string terms, params string[] options) =>
        Run.Cutpoint(["choice", Travel, $"choice ~ {terms}", "--case", "indv", "--alternative", "mode", "--reference", "car", .. options]);
}
