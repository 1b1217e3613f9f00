using System.Text;

namespace Cutpoint;

/// <summary>
/// A file's content as delimited text that can be read more than once. Pipes, gzip, workbooks and other encodings are converted
/// here, so that everything after this sees one form: UTF-8, or Windows-1252 where it is not valid as that.
/// </summary>
internal sealed class Source : IDisposable
{
    private const int HeadBytes = 4096;
    private readonly Lock gate = new();
    private Stream stream;
    private bool ownsStream;
    private string unit = "line";

    private Source(Stream stream, bool ownsStream, string name) => (this.stream, this.ownsStream, Name) = (stream, ownsStream, name);

    /// <summary>What messages call the file, already quoted.</summary>
    public string Name { get; private set; }

    /// <summary>Whether the text was made from a sheet, with a line for each row and commas between the cells.</summary>
    public bool IsSheet => unit == "row";

    /// <summary>Opens a file, hands it to <paramref name="read"/> and turns the system's errors into ours.</summary>
    public static T Read<T>(string path, Func<Source, T> read)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path)
                ? $"{Text.Quote(path)} is a folder. Name a file in it."
                : $"There is no file {Text.Quote(path)}. Check the path.");
        }
        // Excel keeps a file open for writing for as long as it shows it.
        return Read(() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0), true, Text.Quote(path), read);
    }

    public static T Read<T>(Stream stream, string name, Func<Source, T> read) => Read(() => stream, false, Text.Printable(name), read);

    /// <summary>Words for a line's number. The function outlives the source.</summary>
    public Func<long, string> Locator()
    {
        var (word, name) = (unit, Name);
        return line => $"{word} {Text.Number(line)} of {name}";
    }

    public string Locate(long line) => Locator()(line);

    /// <summary>Undoes whatever stands between the bytes and text.</summary>
    /// <param name="options">The encoding and the sheet.</param>
    /// <param name="asShown">Whether a sheet's numbers keep the decimals that their format shows, trailing zeros included.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Unpack(ReadOptions options, bool asShown, CancellationToken cancellation)
    {
        if (!stream.CanSeek || stream.Position != 0)
        {
            Replace(Spool.Of(stream, cancellation));
        }
        var head = Head();
        if (head is [0x1f, 0x8b, ..])
        {
            Replace(Gzip.Expand(Rewind(), Name, cancellation));
            head = Head();
        }
        if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..])
        {
            Replace(Workbook.ToText(Rewind(), Name, options, asShown, out var sheet, cancellation));
            (Name, unit) = ($"sheet {Text.Quote(sheet)} of {Name}", "row");
            return;
        }
        if (options.Sheet is not null)
        {
            throw new InputException($"Cannot choose a sheet of {Name}: it is not a workbook. Leave out --sheet.");
        }
        if (Decoding.Of(head, options.Encoding) is { } encoding)
        {
            Transcode(encoding, cancellation);
            head = Head();
        }
        if (Array.IndexOf(head, (byte)0) >= 0)
        {
            throw new InputException($"Cannot read {Name}: it is not text, a workbook or gzip. Save it as CSV or xlsx, or, if it is "
                + "text, name its encoding with --encoding.");
        }
    }

    /// <summary>The text, from its start.</summary>
    public Stream Rewind()
    {
        stream.Position = 0;
        return stream;
    }

    /// <summary>The text from its start, for one of several threads.</summary>
    public Stream View() => new StreamView(stream, gate);

    /// <summary>The first few thousand bytes.</summary>
    public byte[] Head()
    {
        var head = new byte[Math.Min(HeadBytes, stream.Length)];
        Rewind().ReadExactly(head);
        return head;
    }

    public void Dispose()
    {
        if (ownsStream)
        {
            stream.Dispose();
        }
    }

    private static T Read<T>(Func<Stream> open, bool owned, string name, Func<Source, T> read)
    {
        try
        {
            using var source = new Source(open(), owned, name);
            return read(source);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {name}: {error.Message} Check its permissions and the free temporary space.", error);
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException($"There is not enough memory to read {name}. Use fewer rows or columns.", error);
        }
    }

    private void Transcode(Encoding encoding, CancellationToken cancellation)
    {
        try
        {
            using var utf8 = Encoding.CreateTranscodingStream(Rewind(), encoding, new UTF8Encoding(false), leaveOpen: true);
            Replace(Spool.Of(utf8, cancellation));
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException($"Cannot read {Name} as {encoding.WebName}: it is cut short or in another encoding. "
                + "Save it as UTF-8, or name its encoding with --encoding.", error);
        }
    }

    private void Replace(Stream next)
    {
        Dispose();
        (stream, ownsStream) = (next, true);
    }
}
