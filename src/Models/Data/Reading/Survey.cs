namespace Cutpoint;

/// <summary>What one quick pass over a file's bytes shows, before any row is parsed.</summary>
internal sealed class Survey
{
    public Survey(Source source, Layout layout, CancellationToken cancellation)
    {
        var head = source.Head();
        var end = (byte)(Array.IndexOf(head, (byte)'\n') < 0 && Array.IndexOf(head, (byte)'\r') >= 0 ? '\r' : '\n');
        var stream = source.Rewind();

        // The first byte repeats the last of the block before, so that a pair of bytes cannot hide across two blocks.
        var buffer = new byte[1 + (1 << 16)];
        long ends = 0, lines = 0;
        for (int read; (read = stream.Read(buffer, 1, buffer.Length - 1)) > 0; buffer[0] = buffer[read])
        {
            cancellation.ThrowIfCancellationRequested();
            var block = buffer.AsSpan(0, read + 1);
            HasPaddedQuotes = HasPaddedQuotes || (block.Contains((byte)'"') && IsPadded(block, layout.Delimiter));
            ends += block[1..].Count(end);
            var (last, trailing) = (read, 0);
            for (; last > 0 && buffer[last] is (byte)'\n' or (byte)'\r'; last--)
            {
                trailing += buffer[last] == end ? 1 : 0;
            }
            lines = last > 0 ? ends - trailing + 1 : lines;
        }
        Rows = Math.Max(0, Math.Min(lines, layout.LastLine) - layout.FirstLine + 1);
    }

    /// <summary>The rows to expect, at one for each line. For a tidy file this sizes the columns exactly, so none is copied.</summary>
    public long Rows { get; }

    /// <summary>Whether a space or tab touches a quote. Only then must the parser trim cells, which halves its speed.</summary>
    public bool HasPaddedQuotes { get; }

    private static bool IsPadded(ReadOnlySpan<byte> block, char delimiter) =>
        (delimiter != ' ' && (block.IndexOf(" \""u8) >= 0 || block.IndexOf("\" "u8) >= 0))
        || (delimiter != '\t' && (block.IndexOf("\t\""u8) >= 0 || block.IndexOf("\"\t"u8) >= 0));
}
