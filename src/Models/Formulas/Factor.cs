using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cutpoint;

/// <summary>A categorical variable: the levels that occur, and each row's index among them, or -1 if it is missing.</summary>
/// <param name="Levels">Numbers by value, an enum's members as declared, other text ordinally.</param>
/// <param name="Codes">One for each row.</param>
/// <param name="IsOrdered">Whether the order of the levels means something.</param>
internal sealed record Factor(string[] Levels, int[] Codes, bool IsOrdered)
{
    /// <summary>Whether a variable is coded by its levels.</summary>
    public static bool Is(Variable variable, Table table) =>
        variable.IsFactor || (variable.Expression is ColumnName column && table[column.Name] is TextColumn);

    /// <summary>The levels of any variable, numeric or not.</summary>
    public static Factor Of(Variable variable, Table table)
    {
        if (variable.Expression is not ColumnName column || table[column.Name] is not TextColumn text)
        {
            return OfNumbers(variable.Expression.EvaluateFinite(table));
        }
        if (text.Doubt is not null && !variable.IsFactor)
        {
            throw new InputException(text.Doubt);
        }
        var used = new bool[text.Labels.Length + 1];
        foreach (var code in text.Codes)
        {
            used[code + 1] = true;
        }
        var levels = text.Labels.Where((_, code) => used[code + 1]).ToArray();
        if (!text.IsOrdered)
        {
            Array.Sort(levels, StringComparer.Ordinal);
        }
        return new Factor(levels, new Factor(text.Labels, text.Codes, false).CodesIn(levels), text.IsOrdered);
    }

    /// <summary>Where a typed level is among levels, or -1. "1.0" and "01" find the number 1.</summary>
    public static int Find(IReadOnlyList<string> levels, string label) => Finder(levels)(label);

    /// <summary>Each row's index among other levels, or -1 if it is missing or not among them.</summary>
    public int[] CodesIn(IReadOnlyList<string> levels)
    {
        var find = Finder(levels);
        var map = Array.ConvertAll(Levels, level => find(level));
        var result = new int[Codes.Length];
        for (var row = 0; row < result.Length; row++)
        {
            result[row] = Codes[row] < 0 ? -1 : map[Codes[row]];
        }
        return result;
    }

    /// <summary>
    /// As <see cref="CodesIn(IReadOnlyList{string})"/>, throwing the given error for the first row whose level is not there.
    /// </summary>
    public int[] CodesIn(IReadOnlyList<string> levels, Func<string, int, string> error)
    {
        var result = CodesIn(levels);
        for (var row = 0; row < result.Length; row++)
        {
            if (result[row] < 0 && Codes[row] >= 0)
            {
                throw new InputException(error(Levels[Codes[row]], row));
            }
        }
        return result;
    }

    /// <summary>The usual spelling of a label that is a number, or null.</summary>
    public static string? AsNumber(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? Text.Number(value) : null;

    private static Func<string, int> Finder(IReadOnlyList<string> levels)
    {
        Dictionary<string, int> exact = new(StringComparer.Ordinal), byValue = new(StringComparer.Ordinal);
        for (var k = 0; k < levels.Count; k++)
        {
            exact.TryAdd(levels[k], k);
            if (AsNumber(levels[k]) is { } number)
            {
                byValue.TryAdd(number, k);
            }
        }
        return label =>
            exact.TryGetValue(label, out var k) || (AsNumber(label) is { } number && byValue.TryGetValue(number, out k)) ? k : -1;
    }

    // Ratings and identifiers are small whole numbers, which need no hashing or sorting. Null for any others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Factor? OfSmallWholeNumbers(double[] values)
    {
        var codes = Numerics.LargeArray.Uninitialised<int>(values.Length);
        var largest = 0;
        for (var row = 0; row < values.Length; row++)
        {
            var whole = codes[row] = double.ConvertToIntegerNative<int>(values[row]);
            if (whole != values[row] || (uint)whole > values.Length)
            {
                return null;
            }
            largest = Math.Max(largest, whole);
        }
        var rank = new int[largest + 1];
        foreach (var code in codes)
        {
            rank[code] = 1;
        }
        var levels = new List<string>();
        for (var value = 0; value <= largest; value++)
        {
            if (rank[value] == 1)
            {
                rank[value] = levels.Count;
                levels.Add(Text.Number((double)value));
            }
        }
        foreach (ref var code in codes.AsSpan())
        {
            code = rank[code];
        }
        return new Factor([.. levels], codes, IsOrdered: true);
    }

    private static Factor OfNumbers(double[] values)
    {
        if (OfSmallWholeNumbers(values) is { } quick)
        {
            return quick;
        }
        var seen = new Dictionary<long, int>();
        var distinct = new List<double>();
        var codes = new int[values.Length];
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                codes[row] = -1;
                continue;
            }
            // Adding zero turns -0 into 0.
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(
                seen, BitConverter.DoubleToInt64Bits(values[row] + 0.0), out var known);
            if (!known)
            {
                code = distinct.Count;
                distinct.Add(values[row]);
            }
            codes[row] = code;
        }

        double[] sorted = [.. distinct];
        Array.Sort(sorted);
        var rank = distinct.ConvertAll(value => Array.BinarySearch(sorted, value));
        foreach (ref var code in codes.AsSpan())
        {
            code = code < 0 ? -1 : rank[code];
        }
        return new Factor(Array.ConvertAll(sorted, Text.Number), codes, IsOrdered: true);
    }
}
