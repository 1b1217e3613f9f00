using System.Text;

namespace Cutpoint;

/// <summary>Reads a whole text file, such as a study file or a saved model, however it was encoded.</summary>
internal static class TextFile
{
    /// <summary>The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, perhaps gzipped, without its byte order mark.</summary>
    public static string Read(string path) => Source.Read(path, source =>
    {
        source.Unpack(new ReadOptions(), asShown: true, CancellationToken.None);
        var stream = source.Rewind();
        if (stream.Length > ReadLimits.TextBytes)
        {
            throw new InputException($"Cannot read {source.Name}: it is over the limit of {ReadLimits.Megabytes(ReadLimits.TextBytes)}. "
                + "Check that it is the right file.");
        }
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);

        // Line by line, since a file edited on two systems can be in two encodings.
        var text = new StringBuilder(bytes.Length);
        char[] buffer = [];
        for (var rest = bytes.AsSpan(); rest.Length > 0;)
        {
            var length = rest.IndexOf((byte)'\n') is var end and >= 0 ? end + 1 : rest.Length;
            buffer = length > buffer.Length ? new char[length] : buffer;
            text.Append(Decoding.Decode(rest[..length], buffer, out _));
            rest = rest[length..];
        }
        return text.ToString().TrimStart('\ufeff');
    });
}
