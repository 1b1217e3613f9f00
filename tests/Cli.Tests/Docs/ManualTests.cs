using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Cutpoint.Tests;

public class ManualTests
{
    public static TheoryData<string> Translations =>
        [.. Manual.Read("docs/translation.md").Split('\n').Where(line => Regex.IsMatch(line, @"\d \|$"))];

    // The page's numbers are R's, to four decimals.
    [Theory]
    [MemberData(nameof(Translations))]
    public void A_translated_call_gives_the_result_of_R(string row)
    {
        var cells = Array.ConvertAll(row.Split(" | "), cell => cell.Replace("\\|", "|", StringComparison.Ordinal).Trim('|', ' '));
        var (name, sign) = (cells[3].TrimStart('-').Trim('`'), cells[3].StartsWith('-') ? -1 : 1);

        var json = Run.Cutpoint(
            ["fit", Repository.DataPath("wine.csv"), .. CommandLineParser.SplitCommandLine(cells[1].Trim('`')), "--json"]).Json;

        var coefficient = json.GetProperty("coefficients").EnumerateArray().Single(c => c.GetProperty("name").GetString() == name);
        Assert.Equal(double.Parse(cells[2], CultureInfo.InvariantCulture), json.GetProperty("logLikelihood").GetDouble(), 5e-5);
        Assert.Equal(double.Parse(cells[4], CultureInfo.InvariantCulture), sign * coefficient.GetProperty("estimate").GetDouble(), 5e-5);
    }

    [Fact]
    public void Every_link_leads_to_a_file()
    {
        var broken =
            from page in Manual.Pages
            from Match link in Regex.Matches(Manual.Read(page), @"\]\((?!https?:)([^)#]+)")
            where !Path.Exists(Path.Combine(Repository.Root, Path.GetDirectoryName(page)!, link.Groups[1].Value))
            select $"{page}: {link.Groups[1].Value}";

        Assert.Empty(broken);
    }

    [Fact]
    public void Every_command_has_an_example_in_its_help()
    {
        var list = Run.Cutpoint("--help").Out.Split("Commands:")[1];
        var commands = Regex.Matches(list, @"^  (\w+)", RegexOptions.Multiline).Select(match => match.Groups[1].Value).ToList();

        Assert.Contains("fit", commands);
        Assert.All(commands, command => Assert.Matches($@"Examples?:\s+cutpoint {command}", Run.Cutpoint(command, "--help").Out));
    }
}
