using System.IO.Compression;

namespace Cutpoint;

/// <summary>Expands a gzip file, within the limit, and refuses one that is cut short.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "\0the gzip file was whole\0"u8;

    public static Spool Expand(Stream compressed, string name, CancellationToken cancellation)
    {
        // GZipStream ends quietly where a file is cut short, which would lose rows. It reads on from one member to the next, so a
        // member of our own, put after the file's, comes out only if theirs were whole.
        using var marked = Spool.Of(compressed, cancellation);
        using (var member = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(EndMark);
        }
        marked.Position = 0;

        var damaged = $"Cannot read {name}: the gzip file is damaged or cut short. Copy or compress it again.";
        try
        {
            using var gzip = new GZipStream(marked, CompressionMode.Decompress);
            var text = Spool.Of(gzip, cancellation, length => ReadLimits.RequireExpansion(marked.Position, length, name));
            var end = new byte[Math.Min(EndMark.Length, text.Length)];
            text.Position = text.Length - end.Length;
            text.ReadExactly(end);
            if (!EndMark.SequenceEqual(end))
            {
                text.Dispose();
                throw new InputException(damaged);
            }
            text.SetLength(text.Length - end.Length);
            return text;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(damaged, error);
        }
    }
}
