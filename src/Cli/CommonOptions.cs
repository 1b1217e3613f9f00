using System.CommandLine;
using System.Globalization;

namespace Cutpoint.Cli;

/// <summary>Options that several commands have, and checks that a command line does not contradict itself.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document." };

    public static Option<string> Save() =>
        new("--save") { HelpName = "MODEL.json", Description = "Save the model, for 'cutpoint predict'." };

    public static Option<double?> Confidence() => Share("--confidence", "The level of the intervals. [default: 0.95]");

    /// <summary>An option whose value lies strictly between 0 and 1, with a decimal point whatever the culture.</summary>
    public static Option<double?> Share(string name, string description) => new(name)
    {
        HelpName = "P",
        Description = description,
        CustomParser = result =>
        {
            if (double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value is > 0 and < 1)
            {
                return value;
            }
            result.AddError($"{name} is {Text.Quote(result.Tokens[0].Value)}. Give a number between 0 and 1, such as 0.95.");
            return null;
        },
    };

    /// <summary>Whether the user gave an option, and did not set it to false.</summary>
    public static bool Has(this ParseResult parsed, Option option) =>
        option is Option<bool> flag ? parsed.GetValue(flag) : parsed.GetResult(option) is { Implicit: false };

    public static void AtMostOne(this ParseResult parsed, params Option[] options)
    {
        if (Array.FindAll(options, parsed.Has) is [var first, var second, ..])
        {
            throw new InputException($"{first.Name} and {second.Name} do not go together. Leave one out.");
        }
    }

    /// <summary>Refuses an option that would do nothing without one of some others.</summary>
    public static void Requires(this ParseResult parsed, Option option, params Option[] anyOf)
    {
        if (parsed.Has(option) && !Array.Exists(anyOf, parsed.Has))
        {
            throw new InputException(
                $"{option.Name} applies only with {string.Join(" or ", anyOf.Select(o => o.Name))}. Add that, or leave it out.");
        }
    }

    /// <summary>Refuses an output file that has no name, or that would replace another of the command's files.</summary>
    public static void RequireNewFile(this ParseResult parsed, Option<string> output, params string?[] others)
    {
        if (parsed.GetValue(output) is not { } path)
        {
            return;
        }
        if (string.IsNullOrWhiteSpace(path) || path == "-")
        {
            throw new InputException($"{output.Name} needs the name of a file to write.");
        }
        if (others.Any(other => !string.IsNullOrWhiteSpace(other) && Path.GetFullPath(other) == Path.GetFullPath(path)))
        {
            throw new InputException($"{output.Name} would replace {Text.Quote(path)}, which this command also uses. Choose another name.");
        }
    }
}
