namespace Cutpoint.Replications;

/// <summary>One row of published.csv.</summary>
internal sealed record PublishedValue(string Table, string Fit, string Quantity, string Term, string Printed)
{
    /// <summary>The printed number; null for a claim.</summary>
    public PrintedNumber? Number { get; init; }

    public Verdict? Expected { get; init; }

    /// <summary>What is expected at the paper's own simulation sizes, where that is something else.</summary>
    public Verdict? ExpectedFull { get; init; }

    public string Note { get; init; } = "";

    /// <summary>"line 7 of 'published.csv'".</summary>
    public string Where { get; init; } = "";

    public (string Fit, string Quantity, string Term) Key => (Fit, Quantity, Term);

    public string Name => string.Join(", ", new[] { Table, Fit, Quantity, Term }.Where(part => part != ""));
}
