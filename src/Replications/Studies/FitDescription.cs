namespace Cutpoint.Replications;

/// <summary>One entry of study.json's fits: a data file, a formula and the command line's options, as text.</summary>
internal sealed record FitDescription(string Name, IReadOnlyDictionary<string, string> Options)
{
    public static IReadOnlyList<string> Keys { get; } =
        ["data", "formula", .. ModelSpecification.OptionNames, "intervals", .. ReadOptions.Keys];

    public string? Data => Options.GetValueOrDefault("data");

    public string? Formula => Options.GetValueOrDefault("formula");

    public IntervalMethod Intervals => ModelOption.Choose<IntervalMethod>("intervals", Options.GetValueOrDefault("intervals", "wald"));

    /// <summary>The same for descriptions of the same fit, whatever their names.</summary>
    public string Identity => Describe(_ => true);

    /// <summary>Items as one option's value: "a,b,c", with quotes around any that need them.</summary>
    public static string List(IEnumerable<string> items) => string.Join(',', items.Select(item =>
        item.AsSpan().ContainsAny(",\"") ? $"\"{item.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : item));

    /// <summary>"link: probit; sign: plus".</summary>
    public string Describe(Func<string, bool> keys) => string.Join("; ",
        Options.Keys.Where(keys).Order(StringComparer.Ordinal).Select(key => $"{key}: {Options[key]}"));

    /// <summary>This description with an option set, or removed if the value is null.</summary>
    public FitDescription With(string key, string? value) => this with
    {
        Options = Options.Where(option => option.Key != key).Concat(value is null ? [] : [KeyValuePair.Create(key, value)]).ToDictionary(),
    };

    public ReadOptions Reading() => Options.Where(option => ReadOptions.Keys.Contains(option.Key))
        .Aggregate(new ReadOptions(), (reading, option) => reading.WithOption(option.Key, option.Value));

    public ModelSpecification Specification() => Options.Where(option => ModelSpecification.OptionNames.Contains(option.Key))
        .Aggregate(new ModelSpecification(Formula ?? ""), (model, option) => model.WithOption(option.Key, option.Value));

    public FittedModel Fit(Table data, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Model.Fit(data, Specification(), progress, cancellation);

    public FitValues ValuesOf(FittedModel fit, CancellationToken cancellation) => FitValues.Of(fit) with
    {
        Profiles = Intervals == IntervalMethod.Profile ? fit.ConfidenceIntervals(Intervals, cancellation: cancellation) : null,
    };

    /// <summary>Does some work on this fit, adding the file and the fit's name to any error.</summary>
    public T NamingErrors<T>(StudyFile file, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"In {Text.Quote(file.Path)}, the fit {Text.Quote(Name)}: {error.Message}", error);
        }
    }
}
