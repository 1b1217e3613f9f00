namespace Cutpoint;

/// <summary>
/// Judges a column that is not all plain numbers: it is numbers in another spelling, or text, or in doubt. A doubt is kept with
/// the column, so that it stops only a model that uses it.
/// </summary>
internal sealed class ColumnTyping(TextColumn text, DecimalMarks marks, Func<int, string> locate)
{
    /// <summary>Past this many different numbers, a column is a measurement, however many words it also holds.</summary>
    private const int ManyValues = 10;

    private readonly string[] labels = text.Labels;

    public Column Judge()
    {
        if (!Array.Exists(labels, HasDigit))
        {
            return text;
        }
        var (point, comma) = (Read('.'), Read(','));
        var (pointFits, commaFits) = (!Array.Exists(point, double.IsNaN), !Array.Exists(comma, double.IsNaN));
        if (pointFits && commaFits)
        {
            return ReadBothWays(point, comma);
        }
        if (pointFits || commaFits)
        {
            return Numbers(pointFits ? point : comma);
        }

        var rows = new long[labels.Length];
        foreach (var code in text.Codes.Where(code => code >= 0))
        {
            rows[code]++;
        }
        long RowsRead(double[] values) => values.Select((value, i) => double.IsNaN(value) ? 0 : rows[i]).Sum();
        var best = RowsRead(comma) > RowsRead(point) ? comma : point;
        var (numeric, words) = (RowsRead(best), rows.Sum() - RowsRead(best));
        var values = best.Count(value => !double.IsNaN(value));
        var numberLike = labels.Where((label, i) => !double.IsNaN(best[i]) || IsDecorated(label)).Count();
        var mostlyNumbers = numeric >= words && (values > 1 || words == 1);
        var onlyGaps = values > 0 && labels.Where((_, i) => double.IsNaN(best[i])).All(MayMeanMissing);
        return mostlyNumbers || onlyGaps || (numberLike > ManyValues && numberLike * 2 > labels.Length)
            ? StrayWord(Array.FindIndex(best, double.IsNaN))
            : text;
    }

    /// <summary>The column as text, with the error to give if a model uses it as it is.</summary>
    public TextColumn InDoubt(string doubt) => new(text.Name, text.Codes, labels) { Doubt = doubt };

    /// <summary>"line 7 of 'wine.csv' holds 'cold'", for the first row with a label.</summary>
    public string Holds(int label) => $"{locate(Array.IndexOf(text.Codes, label))} holds {Text.Quote(labels[label])}";

    private static bool HasDigit(string label) => label.Any(char.IsDigit);

    private static bool MayMeanMissing(string label) => label.ToUpperInvariant() is "?" or "-" or "--" or "NULL" or "NA" or "N/A" or "NAN";

    /// <summary>Whether a label is a number with a unit or sign around it, as 12 kg, $5, 40% and (3.5) are but Stage 1 is not.</summary>
    private static bool IsDecorated(string label)
    {
        var (first, last) = (label.AsSpan().IndexOfAnyInRange('0', '9'), label.AsSpan().LastIndexOfAnyInRange('0', '9'));
        return first >= 0 && !label[..first].Any(char.IsLetter) && NumberText.IsNumber(label[first..(last + 1)]);
    }

    private double[] Read(char mark) =>
        Array.ConvertAll(labels, label => (marks.Chosen ?? mark) == mark ? NumberText.Read(label, mark) : double.NaN);

    private Column ReadBothWays(double[] point, double[] comma)
    {
        char? settled = null;
        for (var i = 0; i < labels.Length; i++)
        {
            if (point[i] == comma[i])
            {
                continue;
            }
            var mark = marks.For(labels[i].Contains(',') ? ',' : '.');
            if (mark is null || (settled ??= mark) != mark)
            {
                return InDoubt($"Column {Text.Quote(text.Name)} can be read in two ways: {Holds(i)}, which is {Text.Number(point[i])} "
                    + $"with --decimal point and {Text.Number(comma[i])} with --decimal comma. Give one of them.");
            }
        }
        return Numbers(settled == ',' ? comma : point);
    }

    private Column Numbers(double[] values)
    {
        var seen = new HashSet<double>();
        for (var i = 0; i < values.Length; i++)
        {
            if (Math.Abs(values[i]) >= NumberText.LargestExact && labels[i].All(char.IsAsciiDigit) && !seen.Add(values[i]))
            {
                return InDoubt($"Column {Text.Quote(text.Name)} has too many digits for a number: {Holds(i)}, which would round to "
                    + "the same value as another. If these are identifiers, "
                    + $"give --as-text {Text.Quote(text.Name)}; otherwise round them.");
            }
        }
        return new NumericColumn(text.Name, Array.ConvertAll(text.Codes, code => code < 0 ? double.NaN : values[code]));
    }

    private TextColumn StrayWord(int label)
    {
        var remedy = NumberText.IsNumber(labels[label])
            ? "Its decimal mark differs from the one in use. Write every number with the same mark, and check --decimal."
            : $"Write it as a plain, finite number, or give --missing {Text.Quote(labels[label])} if it means missing. "
                + (text.Codes[0] == label ? "If that row holds units, --first-line passes over it. " : "")
                + $"If the values are categories, give --as-text {Text.Quote(text.Name)}.";
        return InDoubt($"Column {Text.Quote(text.Name)} looks like numbers, but {Holds(label)}. {remedy}");
    }
}
