namespace Cutpoint.Replications;

/// <summary>What came of running one part of a study.</summary>
internal sealed record PartResult(StudyRun Run, IReadOnlyList<ComparedValue> Values, IReadOnlyList<Hint> Hints)
{
    public StudyPart Part => Run.Part;

    public static PartResult Of(StudyRun run)
    {
        Paper.For(run.Part.Id)?.Replicate(run);
        return Comparison.Of(run);
    }
}
