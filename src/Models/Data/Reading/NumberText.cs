using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Cutpoint;

/// <summary>Reads numbers as people write them. Every result is finite and correctly rounded.</summary>
internal static class NumberText
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>2^53: up to here a double holds every whole number.</summary>
    public const long LargestExact = 1L << 53;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>Reads a number with no grouping, straight from a file's bytes. With a mark of 0, it reads no decimals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryPlain(ReadOnlySpan<byte> cell, byte mark, out double value)
    {
        if (cell.Length is 0 or > 18)
        {
            return TryLong(cell, mark, out value);
        }
        // Signs are as good as random, so this takes them without a branch.
        var negative = cell[0] == '-' ? 1 : 0;
        long digits = 0;
        var point = -1;
        for (var i = negative; i < cell.Length; i++)
        {
            var digit = (uint)(cell[i] - '0');
            if (digit <= 9)
            {
                digits = digits * 10 + digit;
            }
            else if (cell[i] == mark && point < 0 && mark != 0)
            {
                point = i;
            }
            else
            {
                return TryLong(cell, mark, out value);
            }
        }
        if (digits > LargestExact || cell.Length == negative + (point < 0 ? 0 : 1))
        {
            return TryLong(cell, mark, out value);
        }
        // Both numbers are exact, so their quotient is rounded once (Clinger 1990).
        value = digits * (1 - 2 * negative) / PowersOfTen[point < 0 ? 0 : cell.Length - 1 - point];
        return true;
    }

    /// <summary>
    /// Reads a number whose decimal mark is <paramref name="mark"/>, or gives NaN. Its thousands may be grouped by the other mark,
    /// spaces or apostrophes, and it may have a typographic minus or full-width digits.
    /// </summary>
    public static double Read(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length is 0 or > 400 || char.IsLetter(text[0]))
        {
            return double.NaN;
        }
        var plain = new StringBuilder(text.Length);
        var (run, groups, inWholePart) = (0, 0, true);
        foreach (var typed in text)
        {
            var c = typed switch { '\u2212' or '\u2013' => '-', >= '\uff0b' and <= '\uff19' => (char)(typed - 0xfee0), _ => typed };
            if (c != mark && c is '.' or ',' or ' ' or '\u00a0' or '\u2009' or '\u202f' or '\'' or '\u2019')
            {
                if (!inWholePart || (groups++ == 0 ? run is 0 or > 3 || plain[^run] == '0' : run != 3))
                {
                    return double.NaN;
                }
                run = 0;
                continue;
            }
            inWholePart &= char.IsAsciiDigit(c) || plain.Length == 0 && c is '-' or '+';
            run += inWholePart && char.IsAsciiDigit(c) ? 1 : 0;
            plain.Append(c == mark ? '.' : c);
        }
        return (groups == 0 || run == 3) && double.TryParse(plain.ToString(), Plain, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value) ? value : double.NaN;
    }

    public static bool IsNumber(string text) => !double.IsNaN(Read(text, '.')) || !double.IsNaN(Read(text, ','));

    private static bool TryLong(ReadOnlySpan<byte> cell, byte mark, out double value)
    {
        value = 0;
        if (cell.Length is 0 or > 64 || cell[0] is <= (byte)' ' or > (byte)'9' || cell[^1] <= ' ')
        {
            return false;
        }
        Span<char> plain = stackalloc char[64];
        var whole = true;
        for (var i = 0; i < cell.Length; i++)
        {
            if (cell[i] == 0 || (cell[i] == '.' && mark != '.'))
            {
                return false;
            }
            plain[i] = cell[i] == mark ? '.' : (char)cell[i];
            whole &= plain[i] is not ('.' or 'e' or 'E');
        }
        // Longer whole numbers may be identifiers that rounding would merge. They are judged as a column, from their text.
        return double.TryParse(plain[..cell.Length], Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value)
            && !(whole && Math.Abs(value) >= LargestExact);
    }
}
