using Cutpoint.Numerics;

namespace Cutpoint.Replications;

/// <summary>Refits a model with each usual cause, alone and then in pairs, looking for one under which the printed values agree.</summary>
internal sealed class CauseSearch(StudyRun run, FitDescription fit, FitValues own, IReadOnlyList<ComparedValue> values)
{
    private const int MostReported = 3;
    private readonly Table data = run.DataOf(fit)!;
    private readonly PublishedValue[] rows = [.. values.Select(value => value.Row)];

    private List<Change> Changes => field ??= [.. new UsualCauses(fit, data).All(rows)];

    /// <summary>A change that gives the model a term that it now lacks, if there is one.</summary>
    public Change? ChangeThatHas(PublishedValue row) => Changes.Where(change => change.Code is HintCodes.Baseline or HintCodes.Order)
        .FirstOrDefault(change => Refit([change])?.Judge(row, run) is not null);

    public List<Finding> Causes()
    {
        // Of the usual causes, only these three can leave every value right to three digits.
        var isSlight = values.All(value => value.Verdict.IsAgreement()
            || Math.Abs(value.Computed - value.Row.Number!.Value ?? double.NaN) < 1e-3 * Math.Abs(value.Row.Number!.Value));
        var changes = Changes
            .Where(change => !isSlight || change.Code is HintCodes.Information or HintCodes.Quadrature or HintCodes.Intervals).ToList();
        var trials = Try("single changes", [.. changes.Select(change => new[] { change })]);
        if (!trials.Any(trial => trial.Missed.Count == 0))
        {
            trials = [.. trials, .. Try("pairs of changes", [.. Pairs([.. changes.Where(change => change.IsTriedInPairs)])])];
        }

        // A misprint or two must not hide a cause that accounts for everything else.
        var differing = values.Where(value => !value.Verdict.IsAgreement()).Select(value => value.Row).ToList();
        var good = trials.Where(trial => trial.Missed.Count == 0
            || (5 * trial.Missed.Count <= rows.Length && trial.Missed.Count + 3 <= differing.Count
            && 2 * trial.Missed.Count < differing.Count));
        var best = good.GroupBy(trial => (trial.Missed.Count, trial.Changes.Length)).MinBy(same => same.Key)?.Take(MostReported) ?? [];
        return [.. best.SelectMany(trial => trial.Changes.Select(change => change.Code).Distinct(), (trial, code) =>
            new Finding(new Hint(fit.Name, code, Message(trial)), [.. differing.Except(trial.Missed)]))];
    }

    /// <summary>Where refits are slow, only the pairs with a sign, which is the commonest cause.</summary>
    private IEnumerable<Change[]> Pairs(List<Change> changes)
    {
        var isSlow = (double)data.RowCount * (own.RandomEffects.Count > 0 ? 100 : own.Coefficients.Count) > 5e6;
        return from first in changes.Index()
               where !isSlow || first.Item.Code == HintCodes.Sign
               from second in changes.Skip(first.Index + 1)
               where second.Subject != first.Item.Subject
               select new[] { first.Item, second };
    }

    private string Message(Trial trial) =>
        $"With {string.Join(" and ", trial.Changes.Select(change => change.Words))}, " + (trial.Missed.Count == 0
            ? (rows.Length == 1 ? "the printed value agrees or is" : $"all {Text.Number(rows.Length)} printed values agree or are")
                + " close."
            : $"{Text.Number(rows.Length - trial.Missed.Count)} of {Text.Number(rows.Length)} printed values agree or are close; "
                + $"{Text.List(trial.Missed.Select(row => $"{row.Quantity} {row.Term}".Trim()), 4)} may be misprinted or miscopied.");

    private Trial[] Try(string stage, Change[][] attempts) => run.Replicates($"{fit.Name}: {stage}", attempts.Length, i =>
        new Trial(attempts[i], (Refit(attempts[i]) is { } refit ? Namings(refit) : [])
            .Select(naming => rows.Where(row => naming.Judge(row, run)?.Verdict.IsAgreement() != true).ToList())
            .MinBy(missed => missed.Count) ?? [.. rows]));

    private FitValues? Refit(Change[] changes)
    {
        var changed = changes.Aggregate(fit, (description, change) => change.Apply(description));
        var refit = changed.Identity == fit.Identity ? own : run.Refits.GetOrAdd(changed.Identity, _ => new(() =>
        {
            try
            {
                return changed.ValuesOf(changed.Fit(data, null, run.Cancellation), run.Cancellation);
            }
            catch (InputException)
            {
                return null; // Such a model does not exist for these data, so it is not the cause.
            }
        })).Value;
        return refit is not null && changes.Any(change => change.NegatesThresholds)
            ? refit with
            {
                Coefficients = [.. refit.Coefficients.Select(c => IsThreshold(c.Name) ? c with { Estimate = -c.Estimate } : c)],
                Profiles = refit.Profiles?.Select(i => IsThreshold(i.Name) ? i with { Lower = -i.Upper, Upper = -i.Lower } : i).ToList(),
            }
            : refit;
    }

    /// <summary>
    /// A change may rename coefficients, while published.csv keeps the old names or has the new ones. So a refit is read under its
    /// own names, with the new names standing in for the lost ones, with each threshold's sides swapped, and by position.
    /// </summary>
    private IEnumerable<FitValues> Namings(FitValues refit)
    {
        yield return refit;
        string[] before = [.. own.Coefficients.Select(c => c.Name)], after = [.. refit.Coefficients.Select(c => c.Name)];
        if (before.Length != after.Length || before.SequenceEqual(after))
        {
            yield break;
        }
        var standIns = after.Except(before).Zip(before.Except(after)).ToDictionary();
        FitValues Renamed(Func<string, int, string> name) => refit with
        {
            Coefficients = [.. refit.Coefficients.Select((c, at) => c with { Name = name(c.Name, at) })],
            Profiles = refit.Profiles?.Select((interval, at) => interval with { Name = name(interval.Name, at) }).ToList(),
        };
        yield return Renamed((name, _) => standIns.GetValueOrDefault(name, name));
        yield return Renamed((name, _) => IsThreshold(name) ? string.Join('|', Enumerable.Reverse(name.Split('|'))) : name);
        yield return Renamed((_, at) => before[at]);
    }

    /// <summary>A level of a factor may hold a bar too, but only after the bracket that follows its column's name.</summary>
    private bool IsThreshold(string name) => name.Contains('|', StringComparison.Ordinal)
        && !name.StartsWith("scale(", StringComparison.Ordinal)
        && !data.Columns.Any(column => name == column.Name || name.StartsWith(column.Name + "[", StringComparison.Ordinal));

    private sealed record Trial(Change[] Changes, List<PublishedValue> Missed);
}
