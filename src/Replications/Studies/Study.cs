using System.Text.RegularExpressions;

namespace Cutpoint.Replications;

/// <summary>A paper's models and printed numbers: a folder with study.json and published.csv.</summary>
/// <example><code>
/// [Fact] public void The_paper_holds_up() => Study.Verify("studies/smith-2020");
/// </code></example>
public sealed partial class Study
{
    private Study(StudyFolder folder, string folderName, string? onlyPart)
    {
        var main = StudyFile.Parse(folder.ReadText("study.json"), folder.PathOf("study.json"));
        Id = main.Id ?? folderName;
        if (main.Id is not null && !PlainName().IsMatch(main.Id))
        {
            throw main.Error($"the id {Text.Quote(Id)} names the report's file, so it may hold only letters, digits, '.', '_' and '-'.");
        }
        (Folder, Title) = (folder, main.Title ?? Id);
        PartNames = ["", .. folder.FileNames.Select(file => PartFile().Match(file)).Where(m => m.Success).Select(m => m.Groups[1].Value)];
        if (onlyPart is not (null or "main") && !PartNames.Skip(1).Contains(onlyPart))
        {
            throw new InputException($"{Text.Quote(Id)} has no part {Text.Quote(onlyPart)}. "
                + $"Its parts are {Text.List(PartNames.Select(name => name == "" ? "main" : name))}.");
        }
        // A user's study that has a bundled one's name must not take its report or its place in the baseline.
        var reportId = !folder.IsBundled && BundledIds.Any(id => Id.StartsWith(id, StringComparison.OrdinalIgnoreCase)) ? Id + "-copy" : Id;
        Parts = [.. (onlyPart is null ? PartNames : [onlyPart == "main" ? "" : onlyPart])
            .Select(name => new StudyPart(folder, reportId, name, main))];
    }

    /// <summary>The ids of the studies that come with Cutpoint.</summary>
    public static IReadOnlyList<string> BundledIds { get; } = [.. StudyFolder.BundledIds];

    /// <summary>The study's name: the <c>id</c> in study.json, or else its folder's name.</summary>
    public string Id { get; }

    /// <summary>The study's title.</summary>
    public string Title { get; }

    internal StudyFolder Folder { get; }

    /// <summary>The names of all its parts, whether or not they were loaded.</summary>
    internal IReadOnlyList<string> PartNames { get; }

    internal IReadOnlyList<StudyPart> Parts { get; }

    /// <summary>Reads a bundled study by its id, one part of it as <c>ID/PART</c>, or any study from its folder.</summary>
    /// <exception cref="InputException">There is no such study, or its files hold a mistake.</exception>
    public static Study Load(string idOrFolder)
    {
        ArgumentNullException.ThrowIfNull(idOrFolder);
        var folder = Path.GetFileName(idOrFolder) == "study.json" && File.Exists(idOrFolder)
            ? Path.GetDirectoryName(idOrFolder) is { Length: > 0 } parent ? parent : "."
            : idOrFolder;
        var steps = idOrFolder.Split('/', 2, StringSplitOptions.RemoveEmptyEntries);
        var isFolder = File.Exists(Path.Combine(folder, "study.json"));
        if (steps.Length > 0 && BundledIds.Contains(steps[0]) && !isFolder)
        {
            return new Study(StudyFolder.Bundled(steps[0]), steps[0], steps.ElementAtOrDefault(1));
        }
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{Text.Quote(idOrFolder)} is neither a folder nor a bundled study. "
                + $"{Text.Suggest(idOrFolder, BundledIds)}The bundled studies are {Text.List(BundledIds)}.");
        }
        return new Study(new StudyFolder(folder, isBundled: false), new DirectoryInfo(Path.GetFullPath(folder)).Name, onlyPart: null);
    }

    /// <summary>Runs a study and throws unless every value comes out as recorded: a whole test, in any test framework.</summary>
    /// <exception cref="ReplicationException">The message names each such value, with the printed and the computed number.</exception>
    public static StudyResult Verify(string idOrFolder, ReplicationOptions? options = null)
    {
        var result = Load(idOrFolder).Run(options);
        return result.IsAsRecorded ? result : throw new ReplicationException(string.Join('\n', result.Surprises()));
    }

    /// <summary>Refits the models and compares every printed value. Nothing is written.</summary>
    public StudyResult Run(ReplicationOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new(this, [.. Parts.Select(part => PartResult.Of(new StudyRun(part, options ?? new(), progress, cancellation)))]);

    [GeneratedRegex(@"^published-([\w.-]+)\.csv$")]
    private static partial Regex PartFile();

    [GeneratedRegex(@"^\w[\w.-]{0,99}\z")]
    private static partial Regex PlainName();
}
