using System.Text;

namespace Cutpoint;

/// <summary>Writes to a temporary file and renames it, so that a failure leaves the earlier file whole.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    public static void WriteText(string path, Action<TextWriter> write) => Write([(path, AsText(write))]);

    /// <summary>Writes files that belong together. None is replaced until all are on the disk.</summary>
    public static void WriteTogether(IEnumerable<(string Path, string Text)> files) =>
        Write(files.Select(file => (file.Path, AsText(writer => writer.Write(file.Text)))));

    public static void Copy(string source, string path) => Write([(path, temporary => File.Copy(source, temporary))]);

    private static Action<string> AsText(Action<TextWriter> write) => temporary =>
    {
        using var writer = new StreamWriter(temporary, append: false, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        write(writer);
    };

    private static void Write(IEnumerable<(string Path, Action<string> Write)> files)
    {
        var (staged, current, moved) = (new List<(string Temporary, string Path)>(), "", 0);
        try
        {
            foreach (var (path, write) in files)
            {
                var target = Path.GetFullPath(current = path);
                Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target);
                staged.Add((Directory.Exists(target) ? throw new IOException("It is a folder.") : $"{target}.{Guid.NewGuid():N}.tmp",
                    path));
                write(staged[^1].Temporary);
            }
            for (; moved < staged.Count; moved++)
            {
                File.Move(staged[moved].Temporary, current = staged[moved].Path, overwrite: true);
            }
        }
        // The last is how .NET reports a limit on the size of files.
        catch (Exception error) when (error is IOException or UnauthorizedAccessException
            or ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" })
        {
            throw new InputException($"Cannot write {Text.Quote(current)}: {error.Message} "
                + $"Any earlier file is {(moved == 0 ? "unchanged" : "whole")}. Free some space or choose another place.", error);
        }
        finally
        {
            staged.FindAll(file => File.Exists(file.Temporary)).ForEach(file => File.Delete(file.Temporary));
        }
    }
}
