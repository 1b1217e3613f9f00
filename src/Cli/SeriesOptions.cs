using System.CommandLine;
using System.Globalization;
using Cutpoint.Series;

namespace Cutpoint.Cli;

/// <summary>The FORMULA argument and the options that bind to a <see cref="SeriesSpecification"/>.</summary>
internal sealed class SeriesOptions
{
    private readonly Argument<string> formula = new("FORMULA") { Description = "The outcome and its predictors: \"pain ~ I(day^0.2)\"." };
    private readonly Option<string> time = Valued<string>("--time", "COLUMN", "The times: whole numbers, or dates such as 2024-03-31.");
    private readonly Option<string> kind = Valued<string>("--probabilities", "KIND", "censored-poisson (default), ordinal or multinomial.");
    private readonly Option<string> dispersion = Valued<string>(
        "--dispersion", "TERMS", "Terms of the log dispersion (default: a constant, or with --adaptive the formula's).");
    private readonly Option<string> correlation = Valued<string>("--correlation", "KIND", "ar1 (default), exchangeable or independent.");
    private readonly Option<string> patient = Valued<string>("--patient", "COLUMN", "Tells several patients apart.");
    private readonly Option<string> levels = Valued<string>(
        "--levels", "A,B,C", "The outcome's possible values, lowest first (default: those that occur).");
    private readonly Option<int?> folds =
        Valued<int?>("--folds", "K", "Cross-validate with K folds (default: none, or 5 with --adaptive).");
    private readonly Option<long?> seed = Valued<long?>("--seed", "N", "The seed of the folds. [default: 1]");
    private readonly Option<string> ridge = Valued<string>(
        "--ridge", "R", "A penalty that steadies the probabilities (default: 0, or 1 in an ordinal or multinomial search).");
    private readonly Option<bool> adaptive = new("--adaptive") { Description = "Search for powers of the predictors." };
    private readonly Option<bool> moderation =
        new("--moderation") { Description = "Also search products of powers of several predictors." };
    private readonly Option<string> hold = Valued<string>("--hold", "PART", "Keep the probabilities or the dispersion as written.");
    private readonly Option<string> expansion = Valued<string>(
        "--expansion-tolerance", "C", "The loss in N log LCV that adding a term may cause. [default: 1]");
    private readonly Option<string> contraction = Valued<string>(
        "--contraction-tolerance", "C", "The loss in N log LCV that dropping a term may cause. [default: 1.92]");
    private readonly Option<int?> mostTerms =
        Valued<int?>("--most-terms", "N", "The most terms that a search gives each part. [default: 4]");

    public SeriesOptions(Command command)
    {
        command.Arguments.Add(formula);
        time.Required = true;
        Array.ForEach(
            [time, kind, dispersion, correlation, patient, levels, folds, seed, ridge, adaptive, .. OfSearch], command.Options.Add);
    }

    private Option[] OfSearch => [moderation, hold, expansion, contraction, mostTerms];

    public SeriesSpecification Bind(ParseResult parsed)
    {
        Array.ForEach(OfSearch, option => parsed.Requires(option, adaptive));
        parsed.Requires(seed, folds, adaptive);
        T? Choice<T>(Option<string> option)
            where T : struct, Enum => parsed.GetValue(option) is { } text ? ModelOption.Choose<T>(option.Name[2..], text) : null;
        double? Number(Option<string> option) => parsed.GetValue(option) is not { } text ? null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
            : throw new InputException($"{option.Name} is {Text.Quote(text)}. Give a number, such as 1.5.");

        var (model, search) =
            (new SeriesSpecification(parsed.GetRequiredValue(formula), parsed.GetRequiredValue(time)), new AdaptiveOptions());
        return model with
        {
            Probabilities = Choice<SeriesProbabilities>(kind) ?? model.Probabilities,
            Dispersion = parsed.GetValue(dispersion),
            Correlation = Choice<SeriesCorrelation>(correlation) ?? model.Correlation,
            Patient = parsed.GetValue(patient),
            Levels = parsed.GetValue(levels) is { } list ? ModelOption.SplitList(list) : null,
            Folds = parsed.GetValue(folds),
            Seed = parsed.GetValue(seed) ?? model.Seed,
            Ridge = Number(ridge),
            Adaptive = !parsed.GetValue(adaptive) ? null : search with
            {
                Moderation = parsed.GetValue(moderation),
                Hold = Choice<SeriesPart>(hold),
                ExpansionTolerance = Number(expansion) ?? search.ExpansionTolerance,
                ContractionTolerance = Number(contraction) ?? search.ContractionTolerance,
                MostTerms = parsed.GetValue(mostTerms) ?? search.MostTerms,
            },
        };
    }

    private static Option<T> Valued<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
