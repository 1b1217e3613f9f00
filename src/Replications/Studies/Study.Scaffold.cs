using System.Text.Json.Nodes;

namespace Cutpoint.Replications;

public sealed partial class Study
{
    private const string FirstFit = "model";

    /// <summary>The JSON Schema of study.json.</summary>
    public static string Schema => StudySchema.ToJson();

    /// <summary>
    /// Starts a study's folder: a copy of the data, study.json with one fit, its schema, and published.csv with a row for every
    /// term and its printed value left blank. The model is fitted once, to check it and to name its terms.
    /// </summary>
    /// <param name="folder">Where to write. It must not hold a study already.</param>
    /// <param name="dataFile">The path of the data.</param>
    /// <param name="formula">The paper's model.</param>
    /// <param name="options">The fit's other keys in study.json, such as <c>link</c>.</param>
    /// <param name="progress">Hears of the fit's steps.</param>
    /// <param name="cancellation">Stops the work before anything is written.</param>
    /// <exception cref="InputException">The model does not fit the data, or a file would be replaced.</exception>
    public static void Scaffold(string folder, string dataFile, string formula, IReadOnlyDictionary<string, string>? options = null,
        IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        var name = Path.GetFileName(dataFile);
        var (study, published, copy) =
            (Path.Combine(folder, "study.json"), Path.Combine(folder, "published.csv"), Path.Combine(folder, name));
        var json = StudyJson(new DirectoryInfo(Path.GetFullPath(folder)).Name, name, formula, options);
        var fit = StudyFile.Parse(json, study).Fits[FirstFit];
        var data = Table.Read(dataFile, fit.Reading(), progress, cancellation);
        if (Array.Find([study, published], File.Exists) is { } existing)
        {
            throw new InputException($"{Text.Quote(existing)} exists already. "
                + "Choose another folder, or add the fit to that study by hand.");
        }
        if (copy == published || (File.Exists(copy) && !File.ReadAllBytes(copy).AsSpan().SequenceEqual(File.ReadAllBytes(dataFile))))
        {
            throw new InputException($"The data cannot be copied to {Text.Quote(copy)}, since that name is taken. Rename the data file.");
        }

        var rows = BlankRows(fit.Fit(data, progress, cancellation));
        if (!File.Exists(copy))
        {
            AtomicFile.Copy(dataFile, copy);
        }
        AtomicFile.WriteTogether([(Path.Combine(folder, StudySchema.FileName), Schema), (published, rows), (study, json)]);
    }

    private static string StudyJson(string title, string data, string formula, IReadOnlyDictionary<string, string>? options)
    {
        var fit = new JsonObject { ["data"] = data, ["formula"] = formula };
        foreach (var (key, value) in options ?? new Dictionary<string, string>())
        {
            fit[key] = value;
        }
        return StudySchema.ToText(new JsonObject
        {
            ["$schema"] = StudySchema.FileName,
            ["formatVersion"] = 1,
            ["title"] = title,
            ["citation"] = "",
            ["fits"] = new JsonObject { [FirstFit] = fit },
        });
    }

    private static string BlankRows(FittedModel fit)
    {
        string[] ofTerms = [Quantities.Estimate, Quantities.StandardError, Quantities.Z, Quantities.P];
        (string Quantity, string Term)[] rows =
        [
            .. ofTerms.SelectMany(quantity => fit.Coefficients, (quantity, coefficient) => (quantity, coefficient.Name)),
            .. fit.RandomEffects.Select(effect => (Quantities.StandardDeviation, FitValues.TermOf(effect))),
            (Quantities.LogLikelihood, ""), (Quantities.Aic, ""), (Quantities.Observations, ""),
        ];
        using var text = new StringWriter();
        using (var csv = new CsvOutput(text))
        {
            csv.Row(PublishedFile.Required);
            Array.ForEach(rows, row => csv.Row("Table 1", FirstFit, row.Quantity, row.Term, ""));
        }
        return text.ToString();
    }
}
