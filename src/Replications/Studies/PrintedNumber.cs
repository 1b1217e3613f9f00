using System.Globalization;
using System.Text.RegularExpressions;

namespace Cutpoint.Replications;

/// <summary>A number as a paper printed it, which gives its precision as well as its value.</summary>
/// <param name="Value">The number.</param>
/// <param name="Unit">One unit in the last printed place.</param>
/// <param name="Bound">-1 for "less than", 1 for "greater than", and 0 for a plain number.</param>
/// <param name="IsScientific">Whether it has an exponent.</param>
internal sealed partial record PrintedNumber(double Value, double Unit, int Bound = 0, bool IsScientific = false)
{
    private const int LongestText = 80;

    /// <summary>The same text with its one separator read as marking thousands, where that is possible: 1,234.</summary>
    public PrintedNumber? AsThousands { get; private init; }

    /// <summary>The least true value that would be printed so.</summary>
    public double Low => Bound == 0 ? Value - (Unit / 2) : Bound > 0 ? Value : double.NegativeInfinity;

    /// <summary>The greatest true value that would be printed so.</summary>
    public double High => Bound == 0 ? Value + (Unit / 2) : Bound < 0 ? Value : double.PositiveInfinity;

    /// <summary>Reads a number as pasted from a PDF, or gives null.</summary>
    public static PrintedNumber? Parse(string text)
    {
        if (text.Length > LongestText || Pattern().Match(Plain(text)) is not { Success: true } match
            || Digits(match.Groups["digits"].Value) is not var (whole, fraction))
        {
            return null;
        }
        var exponent = match.Groups["exponent"].Success ? int.Parse(match.Groups["exponent"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        exponent *= match.Groups["exponentSign"].Value == "-" ? -1 : 1;
        static double Read(FormattableString number) => double.Parse(FormattableString.Invariant(number), CultureInfo.InvariantCulture);
        var value = Read($"{match.Groups["sign"].Value}0{whole}.{fraction}e{exponent}");
        var unit = Read($"1e{exponent - fraction.Length}");
        if (!double.IsFinite(value) || !double.IsFinite(unit) || unit == 0)
        {
            return null;
        }
        var bound = match.Groups["bound"].Value switch { "<" => -1, ">" => 1, _ => 0 };
        var mayBeThousands = exponent == 0 && fraction.Length == 3 && whole is [not '0', ..] and { Length: <= 3 };
        return new PrintedNumber(value, unit, bound, match.Groups["exponent"].Success)
        {
            AsThousands = mayBeThousands ? new PrintedNumber(Math.Round(value * 1000), 1, bound) : null,
        };
    }

    /// <summary>Writes our value in this number's manner, with one more digit.</summary>
    public string Format(double computed)
    {
        if (!double.IsFinite(computed))
        {
            return "not a number";
        }
        if (Bound < 0 && computed >= 0 && computed < Math.Min(Value, 1e-16))
        {
            return "< 1e-16"; // Far out in a tail, the digits of a p-value are noise.
        }
        if (computed != 0 && (IsScientific || (Bound != 0 && Math.Abs(computed) < Unit)))
        {
            var digits = Value == 0 ? 1 : (int)Math.Floor(Math.Log10(Math.Abs(Value) / Unit) + 1e-9) + 1;
            return Text.Number(computed, $"0.{new string('0', Math.Clamp(digits, 1, 8))}e+00");
        }
        var decimals = Unit >= 1 && computed == Math.Round(computed) ? 0 : (int)Math.Clamp(Math.Round(-Math.Log10(Unit)) + 1, 0, 15);
        return Text.Number(Math.Round(computed, decimals) + 0.0, "F" + Text.Number(decimals));
    }

    /// <summary>Replaces typographic signs with their plain forms, and closes up digits that are spaced in threes.</summary>
    private static string Plain(string text) =>
        RaisedRun().Replace(SpacedThousands().Replace(string.Concat(text.Select(Plain)), ""), "").Trim();

    private static string Plain(char c) => c switch
    {
        '−' or '–' or '—' or '‐' or '‑' or '‒' or '－' or '﹣' => "-",
        '≤' or '⩽' or '＜' => "<",
        '≥' or '⩾' or '＞' => ">",
        '·' or '⋅' => ".",
        '’' or '\'' => " ",
        '\u200b' or '\ufeff' or '\u00ad' => "",
        '⁻' => "^-",
        _ when "⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c) is >= 0 and var digit => "^" + Text.Number(digit),
        _ => char.IsWhiteSpace(c) ? " " : c.ToString(),
    };

    /// <summary>The digits before and after the decimal mark. A lone comma or point is that mark.</summary>
    private static (string Whole, string Fraction)? Digits(string text)
    {
        var last = text.LastIndexOfAny([',', '.']);
        var hasMark = last >= 0 && text.IndexOf(text[last]) == last;
        var (whole, fraction) = hasMark ? (text[..last], text[(last + 1)..]) : (text, "");
        return WholePart().IsMatch(whole) && whole.Length + fraction.Length > 0
            ? (string.Concat(whole.Where(char.IsAsciiDigit)), fraction)
            : null;
    }

    [GeneratedRegex("""
        ^[(\[]?\ *([pP]\ *)?(?<bound>[<>])?=?\ *(?<sign>[-+])?\ *(?<digits>[0-9.,]+)
        (\ *([eE]|[x×*]\ *10(\^|(?=[-+])))\ *(?<exponentSign>[-+])?\ *(?<exponent>[0-9]{1,3}))?
        \ *%?[ *∗⁎†‡+]*[)\]]?[ *∗⁎†‡]*(\ \.)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"^([0-9]*|[1-9][0-9]{0,2}((,[0-9]{3})+|(\.[0-9]{3})+))$")]
    private static partial Regex WholePart();

    [GeneratedRegex(@"(?<=^[^.,]*[0-9]) (?=[0-9]{3}(?![0-9]))")]
    private static partial Regex SpacedThousands();

    [GeneratedRegex(@"(?<=\^[-0-9])\^")]
    private static partial Regex RaisedRun();
}
