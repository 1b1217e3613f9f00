namespace Cutpoint;

/// <summary>What a kernel computes beside the log-probabilities.</summary>
internal enum Derivatives
{
    /// <summary>Nothing more.</summary>
    None,

    /// <summary><see cref="RatioKernel.Score"/> and <see cref="RatioKernel.Information"/>: what Newton's method needs.</summary>
    Second,

    /// <summary><see cref="RatioKernel.Score"/> and <see cref="RatioKernel.ScoreSlope"/>: the mode of a random effect.</summary>
    Shift,

    /// <summary>As <see cref="Shift"/>, with <see cref="RatioKernel.ScoreBend"/>: the gradient of the Laplace approximation.</summary>
    ShiftTwice,
}
