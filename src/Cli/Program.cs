using Cutpoint.Cli;

Rehearsal.Start(args);
return await Application.RunAsync(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected));
