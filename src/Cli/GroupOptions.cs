using System.CommandLine;
using Cutpoint.Mixed;

namespace Cutpoint.Cli;

/// <summary>The options of <c>fit</c> and <c>predict</c> that only a mixed model has.</summary>
internal static class GroupOptions
{
    public static Option<string> Modes() =>
        new("--modes") { HelpName = "FILE.csv", Description = "Write each level's random effects: their conditional modes and variances." };

    public static Option<string> Groups() => new Option<string>("--groups")
    {
        Description = "For a mixed model: each row's own levels (default), a typical level, or the population's average.",
    }.AcceptOnlyFromAmong("own", "typical", "population");

    /// <summary>Refuses --modes before the data are read, if the formula plainly has no random term.</summary>
    public static void Check(ModelSpecification specification, bool wantsModes)
    {
        if (wantsModes && !specification.Formula.Contains('|'))
        {
            throw NoRandomTerm();
        }
    }

    public static void WriteModes(FittedModel fit, string path) =>
        AtomicFile.WriteText(path, (fit as MixedFit ?? throw NoRandomTerm()).ModesTable().WriteCsv);

    public static Predictor For(this Predictor predictor, string? groups) => groups is null ? predictor
        : (predictor as MixedPredictor)?.For(ModelOption.Choose<Groups>("groups", groups))
            ?? throw new InputException($"--groups applies to random effects, and a {predictor.Kind} model has none. Leave it out.");

    private static InputException NoRandomTerm() =>
        new("--modes applies to random effects, and the formula has none. Add a term such as (1 | g), or leave it out.");
}
