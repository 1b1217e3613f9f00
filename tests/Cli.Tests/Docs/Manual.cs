namespace Cutpoint.Tests;

/// <summary>The README and the pages under docs/, by their paths from the root.</summary>
internal static class Manual
{
    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(file => $"docs/{Path.GetFileName(file)}").Append(
            "README.md");

    public static string Read(string page) => File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n");
}
