using Cutpoint.Replications;

namespace Cutpoint.Cli;

/// <summary>What <c>cutpoint replicate</c> prints for people.</summary>
internal static class ReplicateSummary
{
    public static void Write(TextWriter output, IEnumerable<StudyResult> results, Drift? drift, IEnumerable<string> pages)
    {
        void Line(string text) => output.WriteLine(Text.Printable(text));

        foreach (var result in results)
        {
            Line($"{result.Study.Id}: of {Text.Count(result.Values.Count, "value")}, {Tally.Of(result.Values)}.");
            if (result.Parts.Sum(part => part.Part.BlankRows) is > 0 and var blank)
            {
                Line($"  {Text.Count(blank, "row")} with no printed value passed over");
            }
            foreach (var file in result.Parts.SelectMany(part => part.Run.Sources.Missing).DistinctBy(file => file.Name))
            {
                Line($"  {file.Name} is not installed, so its values were passed over. {file.Source} Then use --data DIR.");
            }
            foreach (var (fit, _, message) in result.Study.Folder.IsBundled ? [] : result.Parts.SelectMany(part => part.Notices))
            {
                Line($"  notice for {fit}: {message}");
            }
            if (!result.IsAsRecorded)
            {
                Line("  Not as recorded:");
            }
            foreach (var surprise in result.Surprises())
            {
                Line("    " + surprise);
            }
        }
        foreach (var line in drift is null ? pages.Select(page => "Wrote " + page) : DriftLines(drift))
        {
            Line(line);
        }
    }

    private static IEnumerable<string> DriftLines(Drift drift)
    {
        const int SmallMovesShown = 5;
        var moved = drift.Moved.OrderBy(value => value.Digits).ToLookup(value => value.IsBeyondTolerance);
        yield return $"Baseline: {Text.Count(drift.Compared, "value")} compared, {moved[true].Count()} beyond the tolerance, "
            + $"{moved[false].Count()} moved within it"
            + (drift.PassedOver > 0 ? $", {drift.PassedOver} passed over (data not installed)." : ".");
        foreach (var value in moved[true].Concat(moved[false].Take(SmallMovesShown)))
        {
            static string Shown(double? number) => number is { } known ? Text.Number(known) : "none";
            yield return $"  {(value.IsBeyondTolerance ? "BEYOND" : "within")} {value.Study}: {value.Name}: "
                + $"{Shown(value.Baseline)} -> {Shown(value.Computed)} ({Text.Number(value.Digits, "F1")} digits agree)";
        }
        if (!drift.IsWithinTolerance)
        {
            yield return "If the change is meant, run again without --check to record it.";
        }
    }
}
