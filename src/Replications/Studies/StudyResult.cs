namespace Cutpoint.Replications;

/// <summary>What came of running a study. <see cref="ReportFolder"/> writes it out.</summary>
public sealed class StudyResult
{
    internal StudyResult(Study study, IReadOnlyList<PartResult> parts)
    {
        (Study, Parts) = (study, parts);
        Values = [.. parts.SelectMany(part => part.Values)];
        Hints = [.. parts.SelectMany(part => part.Hints)];
    }

    /// <summary>The study that was run.</summary>
    public Study Study { get; }

    /// <summary>Every printed value and stated claim, in the order of published.csv.</summary>
    public IReadOnlyList<ComparedValue> Values { get; }

    /// <summary>Likely causes of the values that differ.</summary>
    public IReadOnlyList<Hint> Hints { get; }

    /// <summary>Whether every value came out as the study records.</summary>
    public bool IsAsRecorded => Values.All(value => value.IsAsRecorded);

    internal IReadOnlyList<PartResult> Parts { get; }

    /// <summary>A line for each value that is not as recorded, then the hints about their fits.</summary>
    internal IEnumerable<string> Surprises()
    {
        var surprises = Values.Where(value => !value.IsAsRecorded).ToList();
        return surprises.Select(value => value.ToString()).Concat(Hints.Where(hint => surprises.Any(value => value.Fit == hint.Fit))
            .Select(hint => Text.Printable($"hint ({hint.Code}) for {hint.Fit}: {hint.Message}")));
    }
}
