namespace Cutpoint;

/// <summary>How far a long computation has come.</summary>
/// <param name="Stage">What is being done, in words.</param>
/// <param name="Done">Steps finished in this stage.</param>
/// <param name="Total">Steps in this stage, or null when that is not known in advance.</param>
public readonly record struct WorkProgress(string Stage, long Done, long? Total = null);
