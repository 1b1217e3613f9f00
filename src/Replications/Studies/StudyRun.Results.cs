namespace Cutpoint.Replications;

/// <summary>
/// What a paper's code gives for a row. A claim has evidence and its own verdict; a number is compared with the printed one.
/// </summary>
internal sealed record Supplied(double? Value, double Error = 0, string? Evidence = null, Verdict? Verdict = null);

/// <summary>A computed value for the drift baseline.</summary>
internal readonly record struct Recorded(double Value, double MonteCarloError = 0);

internal sealed partial class StudyRun
{
    public Dictionary<(string Fit, string Quantity, string Term), Supplied> SuppliedValues { get; } = [];

    public OrderedDictionary<string, Recorded> RecordedValues { get; } = [];

    public List<(Func<PublishedValue, bool> Rows, string Reason)> Explanations { get; } = [];

    public List<(Func<PublishedValue, bool> Rows, string Reason)> UnavailableRows { get; } = [];

    /// <summary>Gives the computed value for the rows with this fit, quantity and term, which may be any names.</summary>
    public void Supply(string fit, string quantity, string term, double value) => SuppliedValues.Add((fit, quantity, term), new(value));

    /// <summary>Gives a simulated value, which agrees within two of its Monte Carlo errors and is close within three.</summary>
    public void Supply(string fit, string quantity, string term, Simulated value) =>
        SuppliedValues.Add((fit, quantity, term), new(value.Value, value.Error));

    /// <summary>Judges the row whose quantity is "claim". The evidence is plain text that gives the numbers, rounded.</summary>
    public void Claim(string fit, string term, bool holds, string evidence) =>
        SuppliedValues.Add((fit, Quantities.Claim, term), new(null, 0, evidence, holds ? Verdict.Agrees : Verdict.Differs));

    /// <summary>
    /// Judges a claim that a simulated value, described by <paramref name="what"/>, lies within bounds. It agrees if the value does,
    /// and is close if the value misses by less than two Monte Carlo errors.
    /// </summary>
    public void Claim(string fit, string term, Simulated value, string what,
        double above = double.NegativeInfinity, double below = double.PositiveInfinity)
    {
        var needed = (double.IsFinite(above), double.IsFinite(below)) switch
        {
            (true, true) => $"between {Text.Number(above, "G4")} and {Text.Number(below, "G4")}",
            (true, false) => $"above {Text.Number(above, "G4")}",
            (false, true) => $"below {Text.Number(below, "G4")}",
            _ => throw new ArgumentException("A claim without a bound cannot fail."),
        };
        var miss = Math.Max(above - value.Value, value.Value - below);
        var verdict = miss < 0 ? Verdict.Agrees : miss < 2 * value.Error ? Verdict.Close : Verdict.Differs;
        SuppliedValues.Add((fit, Quantities.Claim, term), new(value.Value, value.Error, $"{what}: {value} (claimed: {needed})", verdict));
    }

    /// <summary>
    /// Offers a computation that shows why rows differ. If it <paramref name="holds"/>, those recorded as explained become so.
    /// The fits of study.json need no such call: the diagnosis covers them.
    /// </summary>
    public void Explain(Func<PublishedValue, bool> rows, bool holds, string reason)
    {
        if (holds)
        {
            Explanations.Add((rows, reason));
        }
    }

    /// <summary>Says why rows cannot be computed. A row that expects "unavailable" and gives a note needs no such call.</summary>
    public void Unavailable(Func<PublishedValue, bool> rows, string reason) => UnavailableRows.Add((rows, reason));

    /// <summary>Keeps a value that the paper does not print in the drift baseline.</summary>
    public void Record(string name, double value) => RecordedValues.Add(name, new(value));

    /// <summary>Keeps a simulated value in the drift baseline, where it may move within its Monte Carlo error.</summary>
    public void Record(string name, Simulated value) => RecordedValues.Add(name, new(value.Value, value.Error));
}
