using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The commands that choose between models: <c>step</c>, <c>rank</c> and <c>compare</c>.</summary>
internal static class SelectionCommands
{
    public static Command Step(Terminal terminal)
    {
        var criterion = CriterionOption();
        var direction = new Option<string>("--direction") { HelpName = "WAY", Description = "both (default), backward or forward." };
        var from = new Option<string>("--from")
        {
            HelpName = "TERMS",
            Description = "The terms to start from, or 1 for none. [default: all, but none going forward]",
        };
        var keep = new Option<string>("--keep") { HelpName = "TERMS", Description = "Terms that every model has." };
        var command = new Command("step", """
            Chooses among a formula's terms by AIC or BIC, respecting marginality, and reports the fit as 'fit' does.
            Example: cutpoint step wine.csv "rating ~ temp * contact + factor(bottle)" --criterion bic
            """) { criterion, direction, from, keep };
        string[] everyOption = [.. ModelSpecification.OptionNames];
        return FitCommand.Define(terminal, command, everyOption, (parsed, table, specification, progress, cancellation) =>
        {
            var options = new StepwiseOptions
            {
                Criterion = Choice<Criterion>(parsed, criterion),
                Direction = Choice<StepDirection>(parsed, direction),
                From = parsed.GetValue(from),
                Keep = parsed.GetValue(keep),
            };
            var result = Model.SelectStepwise(table, specification, options, progress, cancellation);
            return (result.Fit, new Section(result.Summary() + "\n", result.WriteJson));
        });
    }

    public static Command Rank(Terminal terminal)
    {
        var (criterion, asJson) = (CriterionOption(), CommonOptions.Json());
        var ratios = new Option<string>("--ratios") { HelpName = "A,B", Description = "The ratios to try. [default: all four]" };
        var links = new Option<string>("--links")
        {
            HelpName = "A,B",
            Description = "The links to try. [default: logit,probit,cloglog,loglog,cauchit,laplace]",
        };
        var command = new Command("rank", """
            Fits the same terms under each ratio and link, and ranks the fits.
            Example: cutpoint rank wine.csv "rating ~ temp + contact" --links logit,probit,student:2
            """) { ratios, links, criterion, asJson };
        var (data, model) =
            (new DataOptions(command), new ModelOptions(command, [.. ModelSpecification.OptionNames.Except(["ratio", "link"])]));
        return command.Does((parsed, cancellation) =>
        {
            var specification = model.Bind(parsed);
            var someRatios = parsed.GetValue(ratios) is { } list
                ? Array.ConvertAll(ModelOption.SplitList(list), r => ModelOption.Choose<Ratio>("ratios", r))
                : null;
            var someLinks = parsed.GetValue(links) is { } names ? ParseLinks(names) : null;
            var by = Choice<Criterion>(parsed, criterion);
            var table = terminal.WithProgress(progress => data.Read(parsed, specification.NeededColumns(), progress, cancellation));
            var ranking = terminal.WithProgress(
                progress => Model.Rank(table, specification, someRatios, someLinks, by, progress, cancellation));
            terminal.Out.Write(parsed.GetValue(asJson) ? ranking.ToJson() + "\n" : ranking.Summary());
            return ranking.Models[0].Status == FitStatus.Converged ? ExitCode.Done : ExitCode.NoTrustworthyMaximum;
        });
    }

    public static Command Compare(Terminal terminal)
    {
        var command = new Command("compare", """
            Tests a model against a larger one, by the likelihood ratio and by Wald's method, on the rows that both can use.
            Example: cutpoint compare wine.csv "rating ~ temp" "rating ~ temp + contact" --other nonparallel=contact
            """);
        var (data, model, errors) =
            (new DataOptions(command), new ModelOptions(command, [.. ModelSpecification.OptionNames]), new ErrorOptions(command));
        var formula = new Argument<string?>("OTHER")
        {
            Description = "The other model's formula, if it differs.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var settings = new Option<string[]>("--other")
        {
            HelpName = "OPTION=VALUE",
            Description = "A model option for the other model alone, such as thresholds=equidistant. It may be repeated.",
        };
        var asJson = CommonOptions.Json();
        command.Arguments.Add(formula);
        command.Options.Add(settings);
        command.Options.Add(asJson);
        return command.Does((parsed, cancellation) =>
        {
            var one = model.Bind(parsed);
            var other = (parsed.GetValue(settings) ?? [])
                .Aggregate(one with { Formula = parsed.GetValue(formula) ?? one.Formula }, WithSetting);
            var columns = errors.Columns(parsed, other.NeededColumns() is { } more ? one.NeededColumns()?.Concat(more) : null);
            var table = terminal.WithProgress(progress => data.Read(parsed, columns, progress, cancellation));
            var comparison = terminal.WithProgress(progress => Model.Compare(table, one, other, progress, cancellation));
            if (errors.Apply(parsed, comparison.Larger, cancellation) is var larger && larger != comparison.Larger)
            {
                comparison = new NestedComparison(comparison.Smaller, larger);
            }
            terminal.Out.Write(parsed.GetValue(asJson) ? comparison.ToJson() + "\n" : comparison.Summary());
            return comparison.Smaller.Converged && comparison.Larger.Converged ? ExitCode.Done : ExitCode.NoTrustworthyMaximum;
        });
    }

    private static Option<string> CriterionOption() => new("--criterion") { HelpName = "NAME", Description = "aic (default) or bic." };

    private static T Choice<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is { } text ? ModelOption.Choose<T>(option.Name[2..], text) : default;

    private static ModelSpecification WithSetting(ModelSpecification specification, string setting) =>
        setting.Split('=', 2) is [var name, var value]
        ? specification.WithOption(name.Trim().TrimStart('-'), value)
        : throw new InputException($"--other is {Text.Quote(setting)}. Give an option and its value, such as thresholds=equidistant.");

    // A comma before a number belongs to the link, as in nct:5,0.5.
    private static List<Link> ParseLinks(string list)
    {
        var names = new List<string>();
        foreach (var item in ModelOption.SplitList(list))
        {
            if (names.Count > 0 && Factor.AsNumber(item) is not null)
            {
                names[^1] += "," + item;
            }
            else
            {
                names.Add(item);
            }
        }
        return names.ConvertAll(Link.Parse);
    }
}
