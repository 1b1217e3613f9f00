using System.Collections.Concurrent;

namespace Cutpoint.Replications;

/// <summary>An increasing function of a coefficient that a paper prints in its place, and the function's inverse.</summary>
internal sealed record Transformation(string Coefficient, Func<double, double> ToPrinted, Func<double, double> FromPrinted);

internal sealed partial class StudyRun
{
    private readonly ConcurrentDictionary<string, Lazy<FittedModel?>> fitsByIdentity = new();
    private readonly Dictionary<string, FittedModel> fitsFromCode = [];
    private readonly ConcurrentDictionary<string, FitValues> valuesByFit = new();

    /// <summary>
    /// Terms that a paper prints on another scale, by their printed name. Their estimates are then compared and diagnosed.
    /// </summary>
    public Dictionary<string, Transformation> Transformations { get; } = [];

    /// <summary>The diagnosis's refits. Only their numbers are kept, since there are many.</summary>
    public ConcurrentDictionary<string, Lazy<FitValues?>> Refits { get; } = new();

    public bool HasFit(string name) => fitsFromCode.ContainsKey(name) || Part.Fits.ContainsKey(name);

    /// <summary>A fit of study.json, fitted once. Null when it names no data, or its external data are not installed.</summary>
    public FittedModel? Fit(string name)
    {
        if (fitsFromCode.TryGetValue(name, out var supplied))
        {
            return supplied;
        }
        var fit = Part.Fits.GetValueOrDefault(name)
            ?? throw Part.File.Error($"there is no fit {Text.Quote(name)}. {Text.Suggest(name, Part.Fits.Keys)}The paper's code needs it.");
        return fitsByIdentity.GetOrAdd(fit.Identity, _ => new(() =>
            DataOf(fit) is { } data ? fit.NamingErrors(Part.File, () => fit.Fit(data, new StageOf(name, Progress), Cancellation)) : null))
                .Value;
    }

    /// <summary>The standard quantities of a fit that has data.</summary>
    public FitValues ValuesOf(string name) => valuesByFit.GetOrAdd(name, _ => (Fit(name)!, Description(name)) switch
    {
        (var fit, null) => FitValues.Of(fit),
        var (fit, description) => description.NamingErrors(Part.File, () => description.ValuesOf(fit, Cancellation)),
    });

    /// <summary>Gives every standard quantity of a model that was fitted in code.</summary>
    public void Supply(string fit, FittedModel model) => fitsFromCode.Add(fit, model);

    /// <summary>A fit's entry in study.json; null for one that was fitted in code.</summary>
    public FitDescription? Description(string name) => fitsFromCode.ContainsKey(name) ? null : Part.Fits.GetValueOrDefault(name);

    public Table? DataOf(FitDescription fit) => fit.Data is null ? null : Sources.Find(fit.Data, fit);

    private sealed class StageOf(string fit, IProgress<WorkProgress>? progress) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => progress?.Report(value with { Stage = $"{Text.Printable(fit)}: {value.Stage}" });
    }
}
