using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The command tree, and the one place where errors become messages and exit codes.</summary>
internal static class Application
{
    private static readonly string[] Names =
        ["fit", "choice", "predict", "series", "compare", "step", "rank", "bayes", "tree", "simulate", "replicate", "scaffold"];

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Fits ordinal and categorical models, and checks published ones.");

        // Building every command's options would be a tenth of a small fit's time.
        foreach (var name in args is [var first, ..] && Array.IndexOf(Names, first) >= 0 ? [first] : Names)
        {
            root.Subcommands.Add(Create(name, terminal));
        }

        // Names such as age@Low or @home are values here, not response files.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
            {
                terminal.Error.WriteLine($"error: {Text.Printable(error.Message)}");
            }
            var name = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            terminal.Error.WriteLine($"Run 'cutpoint {name}--help' for the usage and an example.");
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
        }
        catch (InputException error)
        {
            terminal.Error.WriteLine($"error: {string.Join(terminal.Error.NewLine, error.Message.Split('\n').Select(Text.Printable))}");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Interrupted.");
            return ExitCode.Interrupted;
        }
    }

    /// <summary>Sets what a command does. The work runs off the main thread, which stays free to hear Ctrl-C.</summary>
    public static Command Does(this Command command, Func<ParseResult, CancellationToken, int> work)
    {
        command.SetAction((parsed, cancellation) => Task.Run(() => work(parsed, cancellation), cancellation));
        return command;
    }

    private static Command Create(string name, Terminal terminal) => name switch
    {
        "fit" => FitCommand.Create(terminal),
        "choice" => ChoiceCommand.Create(terminal),
        "predict" => PredictCommand.Create(terminal),
        "series" => SeriesCommand.Create(terminal),
        "compare" => SelectionCommands.Compare(terminal),
        "step" => SelectionCommands.Step(terminal),
        "rank" => SelectionCommands.Rank(terminal),
        "bayes" => BayesCommand.Create(terminal),
        "tree" => TreeCommand.Create(terminal),
        "simulate" => SimulateCommand.Create(terminal),
        "replicate" => ReplicateCommand.Create(terminal),
        "scaffold" => ScaffoldCommand.Create(terminal),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };
}
