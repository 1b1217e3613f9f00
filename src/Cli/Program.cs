using Cutpoint.Cli;

return await Application.RunAsync(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected));
