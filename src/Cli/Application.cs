using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The command tree, and the one place where errors become messages and exit codes.</summary>
internal static class Application
{
    private static readonly (string Name, Func<Terminal, Command> Create)[] Commands =
    [
        ("fit", FitCommand.Create),
        ("choice", ChoiceCommand.Create),
        ("predict", PredictCommand.Create),
        ("series", SeriesCommand.Create),
        ("compare", SelectionCommands.Compare),
        ("step", SelectionCommands.Step),
        ("rank", SelectionCommands.Rank),
        ("bayes", BayesCommand.Create),
        ("tree", TreeCommand.Create),
        ("simulate", SimulateCommand.Create),
        ("replicate", ReplicateCommand.Create),
        ("scaffold", ScaffoldCommand.Create),
    ];

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Fits ordinal and categorical models, and checks published ones.");

        // Building every command's options would be a tenth of a small fit's time.
        var named = Array.FindAll(Commands, command => command.Name == args.FirstOrDefault());
        foreach (var (_, create) in named.Length > 0 ? named : Commands)
        {
            root.Subcommands.Add(create(terminal));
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
}
