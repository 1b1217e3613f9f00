using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The command tree, and the one place where errors become messages and exit codes.</summary>
internal static class Application
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Fits ordinal and categorical models, and checks published ones.");
        foreach (var command in Commands(terminal))
        {
            root.Subcommands.Add(command);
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

    private static Command[] Commands(Terminal terminal) =>
    [
        FitCommand.Create(terminal),
        ChoiceCommand.Create(terminal),
        PredictCommand.Create(terminal),
        SeriesCommand.Create(terminal),
        SelectionCommands.Compare(terminal),
        SelectionCommands.Step(terminal),
        SelectionCommands.Rank(terminal),
        BayesCommand.Create(terminal),
        TreeCommand.Create(terminal),
        SimulateCommand.Create(terminal),
        ReplicateCommand.Create(terminal),
        ScaffoldCommand.Create(terminal),
    ];
}
