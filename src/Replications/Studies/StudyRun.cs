namespace Cutpoint.Replications;

/// <summary>
/// One run of one part of a study, as a <see cref="Paper"/> sees it. Data and fits may be asked for from any thread; supply
/// results and write the report from one.
/// </summary>
internal sealed partial class StudyRun
{
    public StudyRun(StudyPart part, ReplicationOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        (Part, Full, Progress, Cancellation) = (part, options.Full, progress, cancellation);
        Sources = new DataSources(part, options.DataFolder, cancellation);
        (Method, Report) = (new Markdown(StudyPart.PageName(part.Id) + "-"), new Markdown(StudyPart.PageName(part.Id) + "-"));
    }

    public StudyPart Part { get; }

    public DataSources Sources { get; }

    /// <summary>Whether simulations take the paper's own sizes.</summary>
    public bool Full { get; }

    public IProgress<WorkProgress>? Progress { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The report's second sentence, in Markdown: what the numbers mean for the paper. Derive it from the results.</summary>
    public string? Conclusion { get; set; }

    /// <summary>What the report says under "Data and models", before the printed tables.</summary>
    public Markdown Method { get; }

    /// <summary>The sections, tables and figures that follow the printed tables.</summary>
    public Markdown Report { get; }

    /// <summary>The rows of published.csv.</summary>
    public IReadOnlyList<PublishedValue> Rows => Part.Rows;

    /// <summary>A printed number, for a paper that computes from it.</summary>
    public PrintedNumber Printed(string fit, string quantity, string term = "") =>
        Rows.FirstOrDefault(row => row.Key == (fit, quantity, term))?.Number
            ?? throw Part.File.Error($"the paper's code needs a printed {quantity} for {Text.Quote(fit)} {Text.Quote(term)}. "
                + "Restore its row.");

    /// <summary>A table from the study's folder or from reference/data.</summary>
    public Table Data(string name) => Sources.Find(name) ?? throw new InvalidOperationException($"Ask for {name} with External.");

    /// <summary>
    /// A file listed under "external", checked. Null when it is not installed: rows that get no value are then passed over.
    /// </summary>
    public Table? External(string name) => Sources.Find(name);

    /// <summary>A recorded file from the study's folder.</summary>
    public string ReadText(string name) => Part.Folder.ReadText(name);

    /// <summary>Runs replicates on all cores, with progress and cancellation. Give each its own random stream, by its number.</summary>
    public T[] Replicates<T>(string stage, int count, Func<int, T> replicate)
    {
        var done = 0;
        return Numerics.Threads.Map(count, number =>
        {
            var result = replicate(number);
            Progress?.Report(new WorkProgress($"{Part.Id}: {stage}", Interlocked.Increment(ref done), count));
            return result;
        }, Cancellation);
    }
}
