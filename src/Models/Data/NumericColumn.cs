namespace Cutpoint;

/// <summary>A column of numbers, in which NaN is a missing value.</summary>
public sealed class NumericColumn : Column
{
    internal NumericColumn(string name, double[] values) : base(name) => Array = values;

    /// <summary>The numbers, one for each row.</summary>
    public ReadOnlySpan<double> Values => Array;

    /// <inheritdoc/>
    public override int Length => Array.Length;

    /// <summary>The storage itself. Fits share it without copying, so nothing may write to it.</summary>
    internal double[] Array { get; }

    /// <inheritdoc/>
    public override bool IsMissing(int row) => double.IsNaN(Array[row]);

    /// <inheritdoc/>
    public override string? Label(int row) => IsMissing(row) ? null : Text.Number(Array[row]);

    internal override NumericColumn Take(int[] rows)
    {
        var values = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            values[i] = Array[rows[i]];
        }
        return new NumericColumn(Name, values);
    }
}
