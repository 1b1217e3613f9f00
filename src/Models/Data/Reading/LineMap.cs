namespace Cutpoint;

/// <summary>Each row's line in its file. Only the rows after a gap are stored, so a tidy file of any length takes one entry.</summary>
internal sealed class LineMap
{
    private readonly List<int> rows = [];
    private readonly List<long> offsets = [];
    private long offset = -1;

    /// <summary>The number of rows.</summary>
    public int Count { get; private set; }

    /// <summary>Records the next row's line.</summary>
    public void Add(long line)
    {
        var row = Count++;
        if (line - row != offset)
        {
            offset = line - row;
            rows.Add(row);
            offsets.Add(offset);
        }
    }

    public long LineOf(int row) => row + offsets[rows.BinarySearch(row) is var at && at >= 0 ? at : ~at - 1];
}
