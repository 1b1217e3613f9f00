using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Runs a file's rows through its columns' readers, and leaves each at the exact number of rows.</summary>
internal sealed class RowPass(Source source, Layout layout, Survey survey, CancellationToken cancellation)
{
    private const int RowsBetweenReports = 1 << 14;
    private const int CellsWorthThreads = 1 << 21;
    private const int FewestColumnsForAThread = 4;
    private const int MostThreads = 4;

    public LineMap Fill(ColumnReader[] readers, IProgress<WorkProgress>? progress)
    {
        var threads = Math.Min(readers.Length / FewestColumnsForAThread, MostThreads);
        return survey.Rows * readers.Length < CellsWorthThreads || threads < 2 ? Run(readers, progress) : Share(readers, threads, progress);
    }

    /// <summary>
    /// Splitting rows costs much less than parsing their numbers, so each thread splits every row and parses a share of the
    /// columns. Sharing out the rows instead would mean finding where they start, which quotes make uncertain.
    /// </summary>
    private LineMap Share(ColumnReader[] readers, int threads, IProgress<WorkProgress>? progress)
    {
        threads = Math.Min(threads, Threads.Limit);
        ColumnReader[][] shares = [.. readers.Chunk((readers.Length + threads - 1) / threads)];
        return Threads.Map(shares.Length, i => Run(shares[i], i == 0 ? progress : null), cancellation)[0];
    }

    private LineMap Run(ColumnReader[] readers, IProgress<WorkProgress>? progress)
    {
        using var rows = new RowReader(source, layout, survey.HasPaddedQuotes);
        var lines = new LineMap();
        var (capacity, firstTotal) = ((int)survey.Rows, -1);
        Resize(readers, capacity);
        for (var row = 0; rows.Next(); row++)
        {
            if (row == capacity)
            {
                capacity = Resize(readers, row + 16L + row / 2); // Mixed line ends make the count of lines too low.
            }
            if (row % RowsBetweenReports == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(new WorkProgress("Reading rows", row, capacity));
            }
            lines.Add(rows.Line);
            firstTotal = firstTotal < 0 && rows.IsTotal() ? row : firstTotal;
            foreach (var reader in readers)
            {
                reader.Add(rows, row);
            }
        }

        if (lines.Count > 2 && firstTotal == lines.Count - 1 && layout.LastLine == long.MaxValue)
        {
            throw new InputException($"The last row, {source.Locate(rows.Line)}, looks like totals. Give --last-line "
                + $"{Text.Number(rows.Line - 1)} to leave it out, or --last-line {Text.Number(rows.Line)} if it is data.");
        }
        Resize(readers, lines.Count);
        return lines;
    }

    private int Resize(ColumnReader[] readers, long rows)
    {
        ReadLimits.RequireMemory(rows, readers.Length, $"Reading {source.Name}");
        foreach (var reader in readers)
        {
            reader.Resize((int)rows);
        }
        return (int)rows;
    }
}
