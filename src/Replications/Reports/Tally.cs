namespace Cutpoint.Replications;

/// <summary>Counts by verdict.</summary>
internal sealed record Tally(int Agrees, int Close, int Explained, int Differs, int Unavailable)
{
    public static IEnumerable<string> Header => Verdicts.All.Select(verdict => verdict.ToString()).Append("Total");

    public static Tally Of(IEnumerable<ComparedValue> values)
    {
        var by = values.ToLookup(value => value.Verdict);
        int Count(Verdict verdict) => by[verdict].Count();
        return new(Count(Verdict.Agrees), Count(Verdict.Close), Count(Verdict.Explained), Count(Verdict.Differs),
            Count(Verdict.Unavailable));
    }

    public static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate(new Tally(0, 0, 0, 0, 0), (a, b) =>
        new(a.Agrees + b.Agrees, a.Close + b.Close, a.Explained + b.Explained, a.Differs + b.Differs, a.Unavailable + b.Unavailable));

    public int Total() => Agrees + Close + Explained + Differs + Unavailable;

    public IEnumerable<string> Cells() =>
        new[] { Agrees, Close, Explained, Differs, Unavailable, Total() }.Select(n => Text.Number(n, "N0"));

    /// <summary>"120 agree, 3 are close and 1 differs".</summary>
    public override string ToString()
    {
        (int Count, string One, string Many)[] parts =
        [
            (Agrees, "agrees", "agree"), (Close, "is close", "are close"),
            (Explained, "differs for a reason shown", "differ for a reason shown"),
            (Differs, "differs", "differ"), (Unavailable, "is unavailable", "are unavailable"),
        ];
        string[] said = [.. parts.Where(p => p.Count > 0).Select(p => $"{Text.Number(p.Count, "N0")} {(p.Count == 1 ? p.One : p.Many)}")];
        return said.Length < 2 ? string.Concat(said) : $"{string.Join(", ", said[..^1])} and {said[^1]}";
    }
}
