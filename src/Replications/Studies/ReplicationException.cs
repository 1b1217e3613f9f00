namespace Cutpoint.Replications;

/// <summary>A study did not come out as recorded.</summary>
public sealed class ReplicationException : Exception
{
    /// <summary>Creates the error.</summary>
    public ReplicationException(string message) : base(message) { }
}
