namespace Cutpoint.Replications;

/// <summary>A hint, and the rows whose difference it accounts for.</summary>
internal sealed record Finding(Hint Hint, IReadOnlyCollection<PublishedValue> Explains);

/// <summary>Asks why one fit's printed values are not the computed ones.</summary>
internal static class Diagnosis
{
    public static IEnumerable<Finding> Of(StudyRun run, IReadOnlyList<ComparedValue> values)
    {
        if (values.All(value => value.Verdict.IsAgreement()))
        {
            return [];
        }
        var name = values[0].Fit;
        var inconsistencies = SelfConsistency.Of(name, values.Select(value => value.Row));
        var compared = values.Where(value => value.IsFromFit).ToList();
        if (compared.All(value => value.Verdict.IsAgreement()))
        {
            return inconsistencies;
        }

        var fit = run.Fit(name)!;
        var own = run.ValuesOf(name);
        var search = run.Description(name) is { } description ? new CauseSearch(run, description, own, compared) : null;
        var unknown = compared.Select(value => value.Row).FirstOrDefault(row => own.Judge(row, run) is null);
        var naming = unknown is null ? null : search?.ChangeThatHas(unknown);
        var causes = search is not null && (unknown is null || naming is not null) ? search.Causes() : [];
        if (unknown is not null && !causes.Any(cause => cause.Explains.Contains(unknown)))
        {
            var error = Comparison.Unknown(unknown, "term", unknown.Term, own.Terms(unknown.Quantity));
            throw naming is null
                ? error : new InputException($"{error.Message} The model has that term with {Text.Printable(naming.Words)}.");
        }
        return (causes.Count > 0 ? causes : Shortfall.Of(run, fit, compared)).Concat(inconsistencies);
    }
}
