namespace Cutpoint;

/// <summary>A column of text, stored as one code for each row.</summary>
public sealed class TextColumn : Column
{
    internal TextColumn(string name, int[] codes, string[] labels) : base(name) => (Codes, Labels) = (codes, labels);

    /// <inheritdoc/>
    public override int Length => Codes.Length;

    /// <summary>Each row's index into <see cref="Labels"/>, or -1 when it is missing. Nothing may write to it.</summary>
    internal int[] Codes { get; }

    /// <summary>The distinct values. Some may have no rows.</summary>
    internal string[] Labels { get; }

    /// <summary>Whether <see cref="Labels"/> is in a meaningful order, as an enum's members are.</summary>
    internal bool IsOrdered { get; init; }

    /// <summary>
    /// Set when the column looks like numbers spoilt by a stray word: the error to give if a model uses it without factor().
    /// </summary>
    internal string? Doubt { get; init; }

    /// <inheritdoc/>
    public override bool IsMissing(int row) => Codes[row] < 0;

    /// <inheritdoc/>
    public override string? Label(int row) => IsMissing(row) ? null : Labels[Codes[row]];

    internal override TextColumn Take(int[] rows) =>
        new(Name, Array.ConvertAll(rows, row => Codes[row]), Labels) { IsOrdered = IsOrdered, Doubt = Doubt };
}
