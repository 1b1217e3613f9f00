namespace Cutpoint;

/// <summary>The data, formula or options cannot be used. The message names the cause and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error.</summary>
    public InputException(string message) : base(message) { }

    /// <summary>Creates the error from a lower-level one.</summary>
    public InputException(string message, Exception innerException) : base(message, innerException) { }
}
