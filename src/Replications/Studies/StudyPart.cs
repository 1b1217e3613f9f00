namespace Cutpoint.Replications;

/// <summary>
/// What is run and reported as one page: published.csv with study.json, or a further published-NAME.csv with study-NAME.json.
/// </summary>
internal sealed class StudyPart
{
    public StudyPart(StudyFolder folder, string studyId, string name, StudyFile main)
    {
        (Folder, StudyId, Name) = (folder, studyId, name);
        var (file, published) = name == "" ? ("study.json", "published.csv") : ($"study-{name}.json", $"published-{name}.csv");
        File = name == "" ? main : StudyFile.Parse(folder.Has(file) ? folder.ReadText(file) : "{}", folder.PathOf(file));
        Title = File.Title ?? (name == "" ? studyId : $"{main.Title ?? studyId}: {name}");
        PaperId = (folder.IsBundled ? studyId : main.Id) is { } paper ? name == "" ? paper : $"{paper}/{name}" : null;
        Citation = File.Citation ?? main.Citation;
        Fits = File.Fits.UnionBy(main.Fits, fit => fit.Key).ToDictionary();
        External = [.. File.External.UnionBy(main.External, external => external.Name)];
        (Rows, BlankRows) = PublishedFile.Read(folder, published);
        if (Rows.Count == 0)
        {
            throw new InputException($"{Text.Quote(folder.PathOf(published))} has no printed values yet. "
                + "Fill its 'printed' column from the paper; rows left blank are passed over.");
        }
    }

    public StudyFolder Folder { get; }

    public string StudyId { get; }

    /// <summary>Empty for the study's first part.</summary>
    public string Name { get; }

    /// <summary>"STUDY" or "STUDY/NAME".</summary>
    public string Id => Name == "" ? StudyId : $"{StudyId}/{Name}";

    /// <summary>
    /// The name of its <see cref="Paper"/>, if it has one. A user's folder gets a bundled paper's code only by giving its id.
    /// </summary>
    public string? PaperId { get; }

    public StudyFile File { get; }

    public string Title { get; }

    public string? Citation { get; }

    /// <summary>The part's own fits, and those of study.json.</summary>
    public IReadOnlyDictionary<string, FitDescription> Fits { get; }

    public IReadOnlyList<ExternalFile> External { get; }

    public IReadOnlyList<PublishedValue> Rows { get; }

    public int BlankRows { get; }

    /// <summary>The name of a part's report, without its extension.</summary>
    public static string PageName(string partId) => partId.Replace('/', '-');
}
