using Cutpoint.Replications;

namespace Cutpoint.Tests;

/// <summary>Folders in every released format. They are never edited: a new format gets a new folder.</summary>
public class StoredStudyTests
{
    [Fact]
    public void A_study_and_baseline_of_format_1_open_whole()
    {
        var folder = Path.Combine(Repository.Root, "tests", "Replication.Tests", "Stored", "study-v1");

        var result = Study.Load(folder).Run();
        var drift = new ReportFolder(Path.Combine(folder, "reports")).Check(result);

        Assert.Equal(
            "Agrees Agrees Agrees Differs Agrees Agrees Unavailable Unavailable",
            string.Join(' ', result.Values.Select(value => value.Verdict)));
        Assert.All(result.Values, value => Assert.True(value.IsAsRecorded, value.ToString()));
        Assert.Equal((6, true), (drift.Compared, drift.IsWithinTolerance));
    }
}
