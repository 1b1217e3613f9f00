namespace Cutpoint.Tests;

/// <summary>Finds the checkout's files from wherever the tests run.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string DataPath(string name) => Path.Combine(Root, "reference", "data", name);

    public static Table Data(string name) => Table.Read(DataPath(name));

    /// <summary>A file that may not be bundled, or null when CUTPOINT_DATA does not hold it.</summary>
    public static string? ExternalPath(string name) =>
        Environment.GetEnvironmentVariable("CUTPOINT_DATA") is { Length: > 0 } folder && File.Exists(Path.Combine(folder, name))
            ? Path.Combine(folder, name)
            : null;

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Replication.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }
        return folder.FullName;
    }
}
