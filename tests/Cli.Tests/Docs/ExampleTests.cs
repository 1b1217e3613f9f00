using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Scripting;
using Microsoft.CodeAnalysis.Scripting;

namespace Cutpoint.Tests;

/// <summary>
/// Runs the manual's <c>sh</c> and <c>csharp</c> blocks, page by page, in a folder that holds the bundled data.
/// A fragment that cannot run alone has another fence. These tests change the working folder, so they run alone.
/// </summary>
[CollectionDefinition(nameof(ExampleTests), DisableParallelization = true)]
[Collection(nameof(ExampleTests))]
public class ExampleTests
{
    private static readonly ScriptOptions Imports = ScriptOptions.Default
        .AddReferences(typeof(Table).Assembly, typeof(Replications.Study).Assembly, typeof(Console).Assembly, typeof(Enumerable).Assembly)
        .AddImports("System", "System.IO", "System.Linq", "System.Collections.Generic", "Cutpoint");

    public static TheoryData<string> Pages => [.. Manual.Pages.Where(page => Blocks(page).Count > 0)];

    [SkippableTheory]
    [MemberData(nameof(Pages))]
    public async Task The_examples_run(string page)
    {
        Skip.If(OperatingSystem.IsWindows(), "The examples need a POSIX shell.");
        using var folder = new TemporaryFolder();
        foreach (var file in Directory.GetFiles(Repository.DataPath(""), "*.csv"))
        {
            File.Copy(file, folder.PathOf(Path.GetFileName(file)));
        }
        var (before, console) = (Environment.CurrentDirectory, Console.Out);
        try
        {
            Environment.CurrentDirectory = folder.Root;
            Console.SetOut(TextWriter.Null);
            foreach (Match block in Blocks(page))
            {
                var code = block.Groups["code"].Value;
                await (block.Groups["language"].Value == "sh" ? Shell(code) : CSharpScript.RunAsync(code, Imports));
            }
        }
        finally
        {
            Environment.CurrentDirectory = before;
            Console.SetOut(console);
        }
    }

    private static MatchCollection Blocks(string page) =>
        Regex.Matches(Manual.Read(page), @"^```(?<language>sh|csharp)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline);

    private static async Task Shell(string code)
    {
        var start = new ProcessStartInfo("sh", ["-exc", "cutpoint() { dotnet \"$TOOL\" \"$@\"; }\nexec >/dev/null\n" + code])
        {
            RedirectStandardError = true,
            Environment = { ["TOOL"] = typeof(Cli.Application).Assembly.Location },
        };
        using var shell = Process.Start(start)!;
        var trace = await shell.StandardError.ReadToEndAsync();
        await shell.WaitForExitAsync();
        Assert.True(shell.ExitCode == 0, $"Exit {shell.ExitCode}:\n{trace}");
    }
}
