using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The options that bind to <see cref="LassoOptions"/>, for <c>fit</c> and <c>tree</c>.</summary>
internal sealed class LassoCommandOptions
{
    private readonly Option<string> folds = new("--folds")
    {
        HelpName = "N",
        Description = "For the lasso: the number of folds or, in 'fit', a column that gives each row's. [default: 10]",
    };

    private readonly Option<string> rule = new("--lasso-rule")
    {
        HelpName = "RULE",
        Description = "The lasso's penalty: minimum (default) held-out deviance, or the largest within one-standard-error of that.",
    };

    public LassoCommandOptions(Command command) => Array.ForEach([folds, rule], command.Options.Add);

    /// <summary>Defines <c>fit</c>, which with <c>--lasso</c> chooses its terms first.</summary>
    public static Command DefineFit(Terminal terminal, Command command)
    {
        var isUsed = new Option<bool>("--lasso") { Description = "Choose terms by the lasso with cross-validation, and refit them." };
        var seed = new Option<long?>("--seed") { HelpName = "N", Description = "For the lasso's folds. [default: 1]" };
        Array.ForEach<Option>([isUsed, seed], command.Options.Add);
        var own = new LassoCommandOptions(command);
        return FitCommand.Define(terminal, command, [], (parsed, table, model, progress, cancellation) =>
        {
            parsed.Requires(seed, isUsed);
            var options = own.Bind(parsed, parsed.Has(isUsed), isUsed.Name, parsed.GetValue(seed));
            if (!parsed.Has(isUsed))
            {
                return (Model.Fit(table, model, progress, cancellation), null);
            }
            var lasso = Lasso.Select(table, model, options, progress, cancellation);
            return (lasso.Fit, new Section(lasso.Summary() + "\n", lasso.WriteJson));
        }, own.folds);
    }

    /// <summary>Refuses these options unless the lasso <paramref name="isUsed"/>, which <paramref name="how"/> asks for.</summary>
    public LassoOptions Bind(ParseResult parsed, bool isUsed, string how, long? seed)
    {
        if (!isUsed && Array.Find([folds, rule], parsed.Has) is { } idle)
        {
            throw new InputException($"{idle.Name} applies only with {how}. Add that, or leave it out.");
        }
        var options =
            new LassoOptions { Seed = seed ?? 1, Rule = ModelOption.Choose<LassoRule>("lasso-rule", parsed.GetValue(rule) ?? "minimum") };
        return parsed.GetValue(folds) is not { } text ? options
            : Factor.AsNumber(text) is null ? options with { FoldColumn = text }
            : options with { Folds = ModelOption.WholeNumber("folds", text, 2, Folds.Most) };
    }
}
