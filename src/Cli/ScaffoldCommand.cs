using System.CommandLine;
using Cutpoint.Replications;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint scaffold</c>.</summary>
internal static class ScaffoldCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("scaffold", """
            Start a study's folder, with the model's terms listed and the paper's values left blank.
            Example: cutpoint scaffold wine.csv "rating ~ temp + contact" --out smith-2020
            """);
        var (data, model) = (new DataOptions(command), new ModelOptions(command, [.. ModelSpecification.OptionNames]));
        var keys = command.Options.OfType<Option<string>>().ToList();
        var output = new Option<string>("--out") { Description = "The study's folder. [default: study]", HelpName = "DIR" };
        command.Options.Add(output);

        return command.Does((parsed, cancellation) =>
        {
            var folder = parsed.GetValue(output) ?? "study";
            if (data.Path(parsed) == "-" || string.IsNullOrWhiteSpace(data.Path(parsed)) || string.IsNullOrWhiteSpace(folder))
            {
                throw new InputException("A study keeps a copy of its data in its folder. Give DATA as a file, and --out a folder's name.");
            }
            var formula = model.Bind(parsed).Formula;
            var options = keys.Where(parsed.Has).ToDictionary(option => option.Name[2..], option => parsed.GetValue(option) ?? "");
            terminal.WithProgress(progress =>
            {
                Study.Scaffold(folder, data.Path(parsed), formula, options, progress, cancellation);
                return folder;
            });
            terminal.Out.WriteLine(Text.Printable($"Wrote study.json and published.csv in {folder}."));
            terminal.Out.WriteLine("Paste the paper's numbers into the 'printed' column; rows left blank are passed over. Then run:");
            terminal.Out.WriteLine($"  cutpoint replicate {PartReport.ShellWord(folder)}");
            return ExitCode.Done;
        });
    }
}
