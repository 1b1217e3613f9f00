namespace Cutpoint;

/// <summary>Reads a whole text file, such as a study file or a saved model, however it was encoded.</summary>
internal static class TextFile
{
    public static string Read(string path) =>
        File.Exists(path) ? File.ReadAllText(path) : throw new InputException($"There is no file {Text.Quote(path)}. Check the path.");
}
