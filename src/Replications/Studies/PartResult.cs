namespace Cutpoint.Replications;

/// <summary>What came of running one part of a study.</summary>
internal sealed record PartResult(StudyRun Run, IReadOnlyList<ComparedValue> Values, IReadOnlyList<Hint> Hints)
{
    public StudyPart Part => Run.Part;

    /// <summary>What the fits behind the compared values warn of.</summary>
    public IEnumerable<(string Fit, string Code, string Message)> Notices => Values.Where(value => value.IsFromFit)
        .Select(value => value.Fit).Distinct()
        .SelectMany(fit => Run.Fit(fit)!.Notices, (fit, notice) => (fit, notice.Code, notice.Message));

    public static PartResult Of(StudyRun run)
    {
        Paper.For(run.Part.PaperId ?? "")?.Replicate(run);
        return Comparison.Of(run);
    }
}
