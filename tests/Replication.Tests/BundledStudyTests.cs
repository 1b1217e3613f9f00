using System.Collections.Concurrent;
using Cutpoint.Replications;

namespace Cutpoint.Tests;

/// <summary>Every bundled study, with nothing written per paper. To run one: --filter "DisplayName~boersch-supan-2020".</summary>
public class BundledStudyTests
{
    private static readonly Dictionary<string, StudyPart> AllParts =
        Study.BundledIds.Select(Study.Load).SelectMany(study => study.Parts).ToDictionary(part => part.Id);

    private static readonly ConcurrentDictionary<string, Lazy<PartResult>> Results = new();

    public static TheoryData<string> Parts => [.. AllParts.Keys];

    public static IEnumerable<object[]> Tables =>
        AllParts.Values.SelectMany(part => part.Rows.Select(row => row.Table).Distinct(), (part, table) => new object[] { part.Id, table });

    [SkippableTheory, MemberData(nameof(Tables))]
    public void Published_table_comes_out_as_recorded(string study, string table)
    {
        var values = Result(study).Values.Where(value => value.Table == table).ToList();
        var surprises = values.Where(value => !value.IsAsRecorded).ToList();

        Assert.True(surprises.Count == 0, string.Join('\n', surprises));
        Skip.If(values.Any(value => value.IsPassedOver),
            $"{values.Count(value => value.IsPassedOver)} of {values.Count} values were passed over. {Missing(study)}");
        Skip.If(values.All(value => value.Verdict == Verdict.Unavailable), "The data behind this table are not public.");
    }

    [SkippableTheory, MemberData(nameof(Parts))]
    public Task Report_matches_its_snapshot(string study)
    {
        var report = PartReport.Of(Result(study));
        Assert.All(report.Figures.Values, figure => System.Xml.Linq.XDocument.Parse(figure.ToSvg()));
        Skip.If(Result(study).Run.Sources.Missing.Count > 0, Missing(study));

        var settings = new VerifySettings();
        settings.UseDirectory("Snapshots");
        settings.UseFileName(StudyPart.PageName(study));
        settings.DisableDiff();
        if (Environment.GetEnvironmentVariable("CUTPOINT_ACCEPT") == "1")
        {
            settings.AutoVerify();
        }
        return Verify(report.ToString(), "md", settings);
    }

    [Theory, MemberData(nameof(Parts))]
    public void Recorded_differences_have_a_note(string study) => Assert.Empty(AllParts[study].Rows.GroupBy(row => row.Fit)
        .Where(fit => fit.Any(row => (row.Expected ?? row.ExpectedFull) > Verdict.Close) && fit.All(row => row.Note == ""))
        .Select(fit => fit.Key));

    [Fact]
    public void Every_paper_names_a_bundled_part() => Assert.Empty(Paper.Parts.Except(AllParts.Keys));

    internal static PartResult Result(string study) =>
        Results.GetOrAdd(study, id => new(() => PartResult.Of(new StudyRun(AllParts[id], new(), null, default)))).Value;

    private static string Missing(string study) =>
        $"Set CUTPOINT_DATA to a folder with {string.Join(", ", Result(study).Run.Sources.Missing.Select(file => file.Name))}.";
}
