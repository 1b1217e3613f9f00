namespace Cutpoint.Tests;

public class FitCommandTests
{
    private static readonly string Wine = Repository.DataPath("wine.csv");

    // From clm(rating ~ temp + contact, data = wine), ordinal 2022.11-16.
    [Fact]
    public void Json_holds_the_documented_fields()
    {
        var run = Run.Cutpoint("fit", Wine, "rating ~ temp + contact", "--json");

        var (json, warm) = (run.Json, run.Json.GetProperty("coefficients")[4]);
        Assert.Equal((0, ""), (run.Exit, run.Error));
        Assert.Equal(1, json.GetProperty("formatVersion").GetInt32());
        Assert.Equal(72, json.GetProperty("observations").GetDouble());
        Assert.Equal(6, json.GetProperty("parameterCount").GetInt32());
        Assert.Equal(-86.491923366, json.GetProperty("logLikelihood").GetDouble(), 1e-8);
        Assert.Equal(184.98385, json.GetProperty("aic").GetDouble(), 1e-5);
        Assert.Equal(198.64384, json.GetProperty("bic").GetDouble(), 1e-5);
        Assert.Equal("temp[warm]", warm.GetProperty("name").GetString());
        Assert.Equal(2.5031020079, warm.GetProperty("estimate").GetDouble(), 1e-7);
        Assert.Equal(0.52868010082, warm.GetProperty("standardError").GetDouble(), 1e-7);
        Assert.Equal(2.19e-06, warm.GetProperty("p").GetDouble(), 0.005e-06);
    }

    [Theory]
    [InlineData("minus", "theta_j - x'beta", "higher levels")]
    [InlineData("plus", "theta_j + x'beta", "lower levels")]
    public void The_summary_gives_the_equation_and_what_a_slope_means(string sign, string equation, string meaning)
    {
        var summary = Run.Cutpoint("fit", Wine, "rating ~ temp", "--sign", sign).Out;

        Assert.Contains($"P(rating <= j) = F({equation})", summary, StringComparison.Ordinal);
        Assert.Contains($"A positive slope makes {meaning} of rating more likely", summary, StringComparison.Ordinal);
    }

    [Fact]
    public void Separation_prints_the_fit_and_exits_3()
    {
        var run = Run.Cutpoint("fit", Wine, "rating ~ temp", "--ratio", "reference", "--json");

        Assert.Equal(3, run.Exit);
        Assert.False(run.Json.GetProperty("converged").GetBoolean());
        Assert.Equal("separation", run.Json.GetProperty("warnings")[0].GetProperty("code").GetString());
    }

    [Theory]
    [InlineData("--ratio", "cumulativ", "'cumulative'")]
    [InlineData("--nonparallel", "contact", "not a term of the formula")]
    [InlineData("--weights", "temp", "must hold numbers")]
    [InlineData("--levels", "1,2,3", "not among --levels")]
    [InlineData("--reference", "1", "--ratio reference")]
    [InlineData("--no-such", "option", "cutpoint fit --help")]
    public void Bad_input_exits_2_with_the_remedy_and_no_output(string option, string value, string remedy)
    {
        var run = Run.Cutpoint("fit", Wine, "rating ~ temp", option, value);

        Assert.Equal((2, ""), (run.Exit, run.Out));
        Assert.Contains(remedy, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Control_characters_in_names_never_reach_the_terminal()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("data.csv", File.ReadAllText(Wine).Replace("warm", "\u001b[2Jw\u0007", StringComparison.Ordinal));

        var run = Run.Cutpoint("fit", file, "rating ~ temp");

        Assert.Equal(0, run.Exit);
        Assert.DoesNotContain(run.Out, c => char.IsControl(c) && c != '\n');
    }
}
