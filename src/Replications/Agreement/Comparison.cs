namespace Cutpoint.Replications;

/// <summary>Sets each row of published.csv beside its computed value, and gives the verdicts.</summary>
internal static class Comparison
{
    public static PartResult Of(StudyRun run)
    {
        var rows = run.Rows.Select(row => run.Full ? row with { Expected = row.ExpectedFull ?? row.Expected } : row);
        ComparedValue[] values = [.. rows.Select(row => Compare(run, row))];
        var findings = values.GroupBy(value => value.Fit).SelectMany(fit => Diagnosis.Of(run, [.. fit])).ToList();
        return new PartResult(run, [.. values.Select(value => Explained(run, value, findings))], [.. findings.Select(found => found.Hint)]);
    }

    private static ComparedValue Compare(StudyRun run, PublishedValue row)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        if (run.UnavailableRows.Find(entry => entry.Rows(row)).Reason is { } reason)
        {
            return new ComparedValue(row, Verdict.Unavailable) { Reason = reason };
        }
        if (run.SuppliedValues.TryGetValue(row.Key, out var supplied))
        {
            return Judge(row, supplied);
        }
        if (run.HasFit(row.Fit) && (row.Expected != Verdict.Unavailable || Quantities.All.Contains(row.Quantity)))
        {
            return FromFit(run, row);
        }
        if (row.Expected == Verdict.Unavailable)
        {
            return new ComparedValue(row, Verdict.Unavailable);
        }
        return run.Sources.Missing.Count > 0 ? PassedOver(row, run.Sources.Missing.Select(file => file.Name)) : throw Unknown(run, row);
    }

    private static ComparedValue FromFit(StudyRun run, PublishedValue row)
    {
        if (!Quantities.All.Contains(row.Quantity))
        {
            return run.Sources.Missing.Count > 0
                ? PassedOver(row, run.Sources.Missing.Select(file => file.Name))
                : throw Unknown(row, "quantity", row.Quantity, Quantities.All);
        }
        if (run.Fit(row.Fit) is null)
        {
            return run.Part.Fits[row.Fit].Data is { } file
                ? PassedOver(row, [file])
                : new ComparedValue(row, Verdict.Unavailable)
                {
                    Reason = "The fit names no data, so its numbers were only checked against one another.",
                };
        }
        // A term that this fit lacks may belong to another baseline. The diagnosis finds that out, or names the mistake.
        return run.ValuesOf(row.Fit).Judge(row, run) is { } value ? value with { IsFromFit = true }
            : row.Expected == Verdict.Unavailable ? new ComparedValue(row, Verdict.Unavailable)
            : new ComparedValue(row, Verdict.Differs) { IsFromFit = true };
    }

    public static ComparedValue Judge(PublishedValue row, Supplied supplied)
    {
        if (supplied.Verdict is null && row.Number is null)
        {
            throw new InvalidOperationException($"The claim on {row.Where} was given a number. Judge it with Claim.");
        }
        var value = supplied.Value ?? double.NaN;
        // 1,234 has two readings. Counts and likelihoods can be that large, and the readings are too far apart to agree by chance.
        if (row.Number is { AsThousands: { } thousands } && Quantities.OfFits.Contains(row.Quantity)
            && Math.Abs(value - thousands.Value) < Math.Abs(value - row.Number.Value) && Math.Abs(value) > 0.5 * Math.Abs(thousands.Value))
        {
            row = row with { Number = thousands };
        }
        return new ComparedValue(row, supplied.Verdict ?? Verdicts.Compare(row.Number!, value, supplied.Error))
        {
            Computed = double.IsFinite(value) ? value : null,
            MonteCarloError = supplied.Error,
            Evidence = supplied.Evidence,
        };
    }

    private static ComparedValue PassedOver(PublishedValue row, IEnumerable<string> files) =>
        new(row, Verdict.Unavailable) { IsPassedOver = true, Reason = $"Not installed: {string.Join(", ", files)}." };

    /// <summary>A difference is explained only where the study records it so and a computation bears that out.</summary>
    private static ComparedValue Explained(StudyRun run, ComparedValue value, List<Finding> findings)
    {
        if (value is not { Verdict: Verdict.Differs, Expected: Verdict.Explained })
        {
            return value;
        }
        var reason = run.Explanations.Find(entry => entry.Rows(value.Row)).Reason;
        return reason is not null || findings.Any(found => found.Explains.Contains(value.Row))
            ? value with { Verdict = Verdict.Explained, Reason = reason }
            : value;
    }

    private static InputException Unknown(StudyRun run, PublishedValue row)
    {
        var keys = run.SuppliedValues.Keys;
        var (kind, typed, known) =
            keys.Any(key => (key.Fit, key.Quantity) == (row.Fit, row.Quantity))
                ? ("term", row.Term, keys.Where(key => (key.Fit, key.Quantity) == (row.Fit, row.Quantity)).Select(key => key.Term))
            : keys.Any(key => key.Fit == row.Fit)
                ? ("quantity", row.Quantity, keys.Where(key => key.Fit == row.Fit).Select(key => key.Quantity))
            : ("fit", row.Fit, run.Part.Fits.Keys.Concat(keys.Select(key => key.Fit)));
        return Unknown(row, kind, typed, known.Distinct().ToList());
    }

    public static InputException Unknown(PublishedValue row, string kind, string typed, IReadOnlyCollection<string> known) =>
        new($"On {row.Where}, {(typed == "" ? $"the {kind} is blank" : $"there is no {kind} {Text.Quote(typed)}")}"
            + $"{(kind == "fit" ? "" : " for the fit " + Text.Quote(row.Fit))}. "
            + (Text.Nearest(typed, known) is not { } nearest ? $"The study has no such {kind}: describe the model in study.json."
                : (typed == "" ? "" : $"Did you mean {Text.Quote(nearest)}? ") + $"The choices are {Text.List(known, 30)}."));
}
