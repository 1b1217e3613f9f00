namespace Cutpoint.Replications.Papers.BoerschSupan;

/// <summary>Boersch-Supan (2020): the development of the western spruce budworm.</summary>
[Paper("boersch-supan-2020")]
internal sealed class BoerschSupanPaper : Paper
{
    public override void Replicate(StudyRun run)
    {
        var data = run.Data("budworm.csv");
        var seen = data.Numbers("degree_days").Zip(data.Numbers("stage"), data.Numbers("count")).Where(row => row.Third > 0).ToList();
        var (lastYoung, firstAdult) = (seen.Where(row => row.Second == 1).Max(row => row.First), seen.First(row => row.Second == 7).First);
        run.Claim("data", "sparse", lastYoung < firstAdult, $"stage 1 until {lastYoung} degree days, stage 7 from {firstAdult}");
    }
}
