using System.Text;

namespace Cutpoint;

/// <summary>Writes to a temporary file and renames it, so that a failure leaves the earlier file whole.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    public static void WriteText(string path, Action<TextWriter> write)
    {
        string? temporary = null;
        try
        {
            var target = Path.GetFullPath(path);
            Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target);
            temporary = $"{target}.{Guid.NewGuid():N}.tmp";
            using (var writer = new StreamWriter(temporary, append: false, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" })
            {
                write(writer);
            }
            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot write {Text.Quote(path)}: {error.Message} Any earlier file is unchanged. Free some space or choose another place.",
                error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
