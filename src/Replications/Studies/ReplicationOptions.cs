namespace Cutpoint.Replications;

/// <summary>How studies are run.</summary>
public sealed record ReplicationOptions
{
    /// <summary>Whether simulations take the papers' own sizes, which is slow, in place of smaller ones.</summary>
    public bool Full { get; init; }

    /// <summary>The folder of the data that may not be bundled; by default, the one that CUTPOINT_DATA names.</summary>
    public string? DataFolder { get; init; } = Environment.GetEnvironmentVariable("CUTPOINT_DATA") is { Length: > 0 } folder
        ? folder : null;
}
