using System.Runtime.CompilerServices;

namespace Cutpoint;

/// <summary>
/// Collects one column as its rows stream by, with no object for a cell. Plain numbers go straight into their array. Any other
/// column is collected as codes and labels, for <see cref="ColumnTyping"/> to judge as a whole.
/// </summary>
internal sealed class ColumnReader(string name, int position, char? likelyMark, HashSet<string> missing, int capacity)
{
    private readonly byte mark = (byte)(likelyMark ?? '\0');
    private readonly List<string> labels = [];
    private Dictionary<string, int>? codeOf;
    private double[]? numbers;
    private int[] codes = [];
    private char[] buffer = [];

    public string Name => name;

    /// <summary>Whether text turned up below numbers. Their spelling is gone, so the column must be read again, as text.</summary>
    public bool NeedsSecondPass { get; private set; }

    /// <summary>A label that was not UTF-8 and was read as Windows-1252.</summary>
    public string? Guessed { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(RowReader rows, int row)
    {
        var cell = rows.Csv.GetSpan(position);
        if (numbers is not null && NumberText.TryPlain(cell, mark, out var value))
        {
            numbers[row] = value;
        }
        else if (!NeedsSecondPass)
        {
            AddOther(cell, rows, row);
        }
    }

    /// <summary>Collects text from here on. Any rows above are missing.</summary>
    public void StartText()
    {
        (numbers, NeedsSecondPass) = (null, false);
        codeOf = new Dictionary<string, int>(StringComparer.Ordinal);
        codes = new int[capacity];
        Array.Fill(codes, -1);
    }

    public void Resize(int rows)
    {
        capacity = rows;
        if (numbers is not null)
        {
            Array.Resize(ref numbers, rows);
        }
        else if (codeOf is not null)
        {
            Array.Resize(ref codes, rows);
        }
    }

    public Column ToColumn() =>
        codeOf is not null ? new TextColumn(name, codes, [.. labels]) : new NumericColumn(name, numbers ?? StartNumbers(capacity));

    private void AddOther(ReadOnlySpan<byte> cell, RowReader rows, int row)
    {
        if (codeOf is null && NumberText.TryPlain(RowReader.TrimSpaces(cell), mark, out var value))
        {
            (numbers ?? StartNumbers(row))[row] = value;
            return;
        }
        if (cell.Length > buffer.Length)
        {
            buffer = cell.Length <= ReadLimits.CellBytes ? new char[cell.Length] : throw rows.CellTooLarge(name);
        }

        var text = Decoding.Clean(Decoding.Decode(cell, buffer, out var guessed));
        if (codeOf is not null && codeOf.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var code))
        {
            codes[row] = code;
        }
        else if (text.IsEmpty || missing.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text))
        {
            numbers?[row] = double.NaN;
            if (codeOf is not null)
            {
                codes[row] = -1;
            }
        }
        else if (numbers is not null)
        {
            (numbers, NeedsSecondPass) = (null, true);
        }
        else
        {
            AddLabel(text.ToString(), guessed, row);
        }
    }

    private void AddLabel(string label, bool guessed, int row)
    {
        if (codeOf is null)
        {
            StartText();
        }
        codes[row] = codeOf![label] = labels.Count;
        labels.Add(label);
        if (guessed && (Guessed is null || Decoding.LooksGarbled(label)))
        {
            Guessed = label;
        }
    }

    private double[] StartNumbers(int missingAbove)
    {
        numbers = Numerics.LargeArray.Uninitialised<double>(capacity);
        for (var row = 0; row < missingAbove; row++)
        {
            numbers[row] = double.NaN;
        }
        return numbers;
    }
}
