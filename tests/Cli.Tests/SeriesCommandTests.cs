using System.Xml.Linq;
using Cutpoint.Series;

namespace Cutpoint.Tests;

public class SeriesCommandTests
{
    private static readonly string[] Pain = ["series", Repository.DataPath("pain.csv"), "pain ~ day", "--time", "day"];

    [Fact]
    public void Every_option_reaches_the_model()
    {
        var run = Run.Cutpoint(
            [.. Pain, "--json", "--probabilities", "ordinal", "--dispersion", "flares", "--correlation", "ar1", "--folds", "3",
            "--seed", "4", "--ridge", "2.5", "--adaptive", "--hold", "dispersion", "--most-terms", "2", "--contraction-tolerance", "0.1",
            "--expansion-tolerance", "3"]);
        var fit = SeriesModel.Fit(Repository.Data("pain.csv"), new("pain ~ day", "day")
        {
            Probabilities = SeriesProbabilities.Ordinal,
            Dispersion = "flares",
            Folds = 3,
            Seed = 4,
            Ridge = 2.5,
            Adaptive = new() { Hold = SeriesPart.Dispersion, MostTerms = 2, ContractionTolerance = 0.1, ExpansionTolerance = 3 },
        });

        Assert.Equal(0, run.Exit);
        Assert.Equal(fit.CrossValidationScore, run.Json.GetProperty("lcv").GetDouble());
        Assert.Equal(fit.Autocorrelation, run.Json.GetProperty("autocorrelation").GetDouble());
        Assert.Equal(fit.Path.Select(step => step.Change),
            run.Json.GetProperty("path").EnumerateArray().Select(s => s.GetProperty("change").GetString()));
    }

    [Fact]
    public void Hostile_names_stay_text_in_the_table_and_the_figure()
    {
        using var folder = new TemporaryFolder();
        var rows = File.ReadLines(Repository.DataPath("pain.csv")).Skip(1).Select((line, row) => $"{line},={row % 2}+1");
        var data = folder.Write("data.csv", string.Join('\n', rows.Prepend("mean,<script>,flares,id")));
        var run = Run.Cutpoint("series", data, "`<script>` ~ mean", "--time", "mean", "--patient", "id",
            "--fitted", folder.PathOf("fitted.csv"), "--plot", folder.PathOf("plot.svg"));

        Assert.Equal(0, run.Exit);
        var fitted = File.ReadAllLines(folder.PathOf("fitted.csv"));
        Assert.StartsWith("id,mean_,observed,mean,dispersion,sd,", fitted[0]);
        Assert.StartsWith("'=0+1,1,", fitted[1]);
        Assert.Contains(XDocument.Load(folder.PathOf("plot.svg")).Descendants(), element => element.Value == "<script>");
    }

    [Theory]
    [InlineData("--moderation applies only with --adaptive", "--moderation")]
    [InlineData("Did you mean 'censored-poisson'", "--probabilities", "censored-poison")]
    [InlineData("from 2 to 100", "--folds", "1")]
    [InlineData("--ridge is 'much'", "--ridge", "much")]
    [InlineData("lowest first", "--levels", "9,8,7,6,5,4,3,2,1")]
    [InlineData("no column 'who'", "--patient", "who")]
    public void Bad_options_are_explained(string expected, params string[] options)
    {
        var run = Run.Cutpoint([.. Pain, .. options]);
        Assert.Equal(2, run.Exit);
        Assert.Contains(expected, run.Error);
    }
}
