using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cutpoint;

/// <summary>The distinct rows of a table, in order of first appearance.</summary>
internal sealed record RowPatterns(int[] FirstRows, int[] PatternOfRow)
{
    private const int Sample = 4096;

    /// <summary>Finds the patterns. Null means that no rows, or too few to be worth finding, are equal.</summary>
    public static RowPatterns? Find(Table table)
    {
        // A sample holds eight million pairs of rows. If none of them match, merging cannot save much.
        if (table.RowCount > 16 * Sample)
        {
            var random = new Numerics.RandomStream(0);
            var stride = table.RowCount / Sample;
            if (Find(table.Rows(Enumerable.Range(0, Sample).Select(k => (k * stride) + random.Next(stride)))) is null)
            {
                return null;
            }
        }
        var patterns = Group(
            [.. table.Columns.OfType<NumericColumn>().Select(c => c.Array)], [.. table.Columns.OfType<TextColumn>().Select(c => c.Codes)],
                table.RowCount);
        return patterns.FirstRows.Length < table.RowCount ? patterns : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RowPatterns Group(double[][] numbers, int[][] codes, int rows)
    {
        // Open addressing; a slot holds a pattern's number plus one.
        var slots = new int[BitOperations.RoundUpToPowerOf2((uint)rows + (uint)(rows / 2) + 1)];
        var (firstRows, patternOfRow, count) = (new int[rows], new int[rows], 0);
        for (var row = 0; row < rows; row++)
        {
            var hash = 0UL;
            foreach (var column in numbers)
            {
                hash = Mix(hash ^ BitConverter.DoubleToUInt64Bits(column[row]));
            }
            foreach (var column in codes)
            {
                hash = Mix(hash ^ (uint)column[row]);
            }
            var slot = (int)(Mix(hash) & (uint)(slots.Length - 1));
            while (slots[slot] != 0 && !AreEqual(numbers, codes, row, firstRows[slots[slot] - 1]))
            {
                slot = (slot + 1) & (slots.Length - 1);
            }
            if (slots[slot] == 0)
            {
                firstRows[count] = row;
                slots[slot] = ++count;
            }
            patternOfRow[row] = slots[slot] - 1;
        }
        return new RowPatterns(firstRows[..count], patternOfRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong x) => BitOperations.RotateLeft((x + 1) * 0x9E3779B97F4A7C15, 29);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreEqual(double[][] numbers, int[][] codes, int a, int b)
    {
        var equal = true;
        foreach (var column in numbers)
        {
            equal &= column[a] == column[b];
        }
        foreach (var column in codes)
        {
            equal &= column[a] == column[b];
        }
        return equal;
    }
}
