using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint choice</c>: <c>fit</c> with the options of a choice model.</summary>
internal static class ChoiceCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = FitCommand.Define(terminal, new Command("choice", """
            Fits a discrete choice model to data with a row for each case and alternative.
            Example: cutpoint choice travel.csv "choice ~ hinc[air] + gc + ttme" --case indv --alternative mode --reference car
            """), "case", "alternative", "reference", "link", "weights", "nests", "nesting", "information", "starts");
        foreach (var option in command.Options)
        {
            option.Required |= option.Name is "--case" or "--alternative";
            option.Description = option.Name switch
            {
                "--reference" => "The alternative that the others are compared with (default: the last in sorted order).",
                "--weights" => "A column of frequency weights, the same on each row of a case.",
                _ => option.Description,
            };
        }
        return command;
    }
}
