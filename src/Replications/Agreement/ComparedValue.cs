namespace Cutpoint.Replications;

/// <summary>One printed value or stated claim, beside what Cutpoint computed.</summary>
public sealed record ComparedValue
{
    internal ComparedValue(PublishedValue row, Verdict verdict) => (Row, Verdict) = (row, verdict);

    /// <summary>Where the paper prints it.</summary>
    public string Table => Row.Table;

    /// <summary>The name of the fit.</summary>
    public string Fit => Row.Fit;

    /// <summary>What it is, such as <c>estimate</c> or <c>logLikelihood</c>.</summary>
    public string Quantity => Row.Quantity;

    /// <summary>The coefficient's name; empty for a quantity of the whole fit.</summary>
    public string Term => Row.Term;

    /// <summary>The value as printed, or the claim in words.</summary>
    public string Printed => Row.Printed;

    /// <summary>Cutpoint's value, or null when there is none.</summary>
    public double? Computed { get; internal init; }

    /// <summary>How the two compare.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>The verdict that the study records, or null when it expects agreement.</summary>
    public Verdict? Expected => Row.Expected;

    /// <summary>Whether it was passed over because its external data are not installed.</summary>
    public bool IsPassedOver { get; internal init; }

    /// <summary>Whether the verdict is the recorded one. A recorded difference that has gone away is not.</summary>
    public bool IsAsRecorded => IsPassedOver || (Expected is { } expected ? Verdict == expected : Verdict.IsAgreement());

    internal PublishedValue Row { get; init; }

    /// <summary>Whether the computed value is one of a fit's standard quantities, which the diagnosis can compute again.</summary>
    internal bool IsFromFit { get; init; }

    internal double MonteCarloError { get; init; }

    /// <summary>What a claim was judged on.</summary>
    internal string? Evidence { get; init; }

    /// <summary>Why it is explained or unavailable, as plain text.</summary>
    internal string? Reason { get; init; }

    /// <summary>Our side of the comparison, rounded so that it does not change from run to run.</summary>
    internal string Shown => Evidence ?? (Computed is not { } value ? ""
        : MonteCarloError > 0 ? new Simulated(value, MonteCarloError).ToString()
        : Row.Number?.Format(value) ?? Text.Number(value, "G4"));

    /// <summary>Names the value, with the printed and the computed number.</summary>
    public override string ToString() => Text.Printable($"{Row.Name}: printed {Printed}, computed {(Shown == "" ? "nothing" : Shown)}: "
        + Verdict.Name() + (Expected is { } expected && !IsAsRecorded ? $", but recorded as {expected.Name()}" : ""));
}
