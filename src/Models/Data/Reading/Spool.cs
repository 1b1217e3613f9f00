namespace Cutpoint;

/// <summary>Scratch space that can be read again: memory while it is small, then a private temporary file that deletes itself.</summary>
internal sealed class Spool : Stream
{
    private const int MemoryBytes = 16 << 20;
    private Stream inner = new MemoryStream();

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => inner.Length;

    public override long Position { get => inner.Position; set => inner.Position = value; }

    /// <summary>The rest of a stream. <paramref name="check"/> sees the length as it grows, and may throw.</summary>
    public static Spool Of(Stream source, CancellationToken cancellation, Action<long>? check = null) => Fill(spool =>
    {
        var buffer = new byte[1 << 16];
        for (int read; (read = source.Read(buffer)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            spool.Write(buffer, 0, read);
            check?.Invoke(spool.Position);
        }
    });

    /// <summary>What <paramref name="write"/> writes. If it throws, nothing is left behind.</summary>
    public static Spool Fill(Action<Spool> write)
    {
        var spool = new Spool();
        try
        {
            write(spool);
            return spool;
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (inner is MemoryStream memory && memory.Length + count > MemoryBytes)
        {
            inner = TemporaryFile();
            memory.WriteTo(inner);
        }
        inner.Write(buffer, offset, count);
    }

    public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

    public override int Read(Span<byte> buffer) => inner.Read(buffer);

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void SetLength(long value) => inner.SetLength(value);

    public override void Flush() => inner.Flush();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private static FileStream TemporaryFile()
    {
        var path = Path.GetTempFileName();
        var windows = OperatingSystem.IsWindows();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, windows ? FileOptions.DeleteOnClose : 0);
        if (!windows)
        {
            File.Delete(path); // The open file lives on without a name, so that even a killed process leaves no data behind.
        }
        return file;
    }
}
