using Cutpoint.Replications;

namespace Cutpoint.Tests;

/// <summary>A study as a user would write it, with one fit named "m". Its data are found among the bundled files.</summary>
internal sealed class UserStudy : IDisposable
{
    public const string Wine = """ "data": "wine.csv", "formula": "rating ~ temp + contact" """;

    public const string Travel = """
        "data": "travel.csv", "formula": "choice ~ hinc + psize + gc + ttme", "case": "indv", "alternative": "mode", "reference":
        """;

    /// <summary>clm(rating ~ temp + contact, data = wine) in ordinal 2022.11-16.</summary>
    public const string WineLogit = """
        estimate,1|2,-1.344
        estimate,2|3,1.251
        estimate,3|4,3.467
        estimate,4|5,5.006
        estimate,temp[warm],2.503
        estimate,contact[yes],1.528
        standardError,temp[warm],0.5287
        standardError,contact[yes],0.4766
        logLikelihood,,-86.49
        """;

    /// <param name="fit">The keys of the fit.</param>
    /// <param name="rows">Lines of "quantity,term,printed", perhaps followed by ",expected".</param>
    /// <param name="keys">Other keys of study.json, each followed by a comma.</param>
    public UserStudy(string fit, string rows, string keys = "")
    {
        Folder.Write("mine/study.json", $$"""{ {{keys}} "fits": { "m": { {{fit}} } } }""");
        Print(rows);
    }

    public TemporaryFolder Folder { get; } = new();

    public string Path => Folder.PathOf("mine");

    public static StudyResult Run(string fit, string rows, string keys = "")
    {
        using var study = new UserStudy(fit, rows, keys);
        return study.Run();
    }

    public void Print(string rows) => Folder.Write("mine/published.csv", "table,fit,quantity,term,printed,expected\n" + string.Concat(
        rows.Split('\n').Select(row => $"Table 1,m,{row}{(row.EndsWith(",explained", StringComparison.Ordinal) ? "" : ",")}\n")));

    public StudyResult Run() => Study.Load(Path).Run(new ReplicationOptions { DataFolder = null });

    public void Dispose() => Folder.Dispose();
}
