using System.Text.Json;
using Cutpoint.Cli;

namespace Cutpoint.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Run(int Exit, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public static Run Cutpoint(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var exit = Application.RunAsync(args, new Terminal(output, error)).GetAwaiter().GetResult();
        return new Run(exit, output.ToString(), error.ToString());
    }
}
