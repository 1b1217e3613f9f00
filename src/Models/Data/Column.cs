namespace Cutpoint;

/// <summary>One named, immutable column of a <see cref="Table"/>: numbers or text.</summary>
public abstract class Column
{
    private protected Column(string name) => Name = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public abstract int Length { get; }

    /// <summary>A column of numbers, in which NaN is a missing value.</summary>
    public static NumericColumn Of(string name, IEnumerable<double> values) => new(name, [.. values]);

    /// <summary>A column of whole numbers.</summary>
    public static NumericColumn Of(string name, IEnumerable<int> values) => new(name, [.. values.Select(v => (double)v)]);

    /// <summary>A column of text, in which null is a missing value.</summary>
    public static TextColumn Of(string name, IEnumerable<string?> values)
    {
        var index = new OrderedDictionary<string, int>(StringComparer.Ordinal);
        int Code(string? value) => value is null ? -1 : index.TryAdd(value, index.Count, out var at) ? index.Count - 1 : at;
        int[] codes = [.. values.Select(Code)];
        return new TextColumn(name, codes, [.. index.Keys]);
    }

    /// <summary>Whether a row, counted from zero, has no value.</summary>
    public abstract bool IsMissing(int row);

    /// <summary>A row's value as text, or null when it is missing.</summary>
    public abstract string? Label(int row);

    internal abstract Column Take(int[] rows);
}
