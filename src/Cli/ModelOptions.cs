using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The FORMULA argument and the options that bind to a <see cref="ModelSpecification"/>.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> formula = new("FORMULA") { Description = "The model, in R's notation: \"rating ~ temp + contact\"." };
    private readonly List<(ModelOption Setting, Option<string> Option)> options = [];

    /// <summary>Adds FORMULA as the command's next argument, and the named options, or all of a regression if none is named.</summary>
    public ModelOptions(Command command, params string[] only)
    {
        command.Arguments.Add(formula);
        foreach (var setting in ModelOption.All)
        {
            if (only.Length == 0 ? !setting.IsForChoice : only.Contains(setting.Name))
            {
                options.Add((setting,
                    new Option<string>("--" + setting.Name) { HelpName = setting.ValueName, Description = setting.Description }));
                command.Options.Add(options[^1].Option);
            }
        }
    }

    public ModelSpecification Bind(ParseResult parsed)
    {
        var specification = new ModelSpecification(parsed.GetRequiredValue(formula));
        foreach (var (setting, option) in options)
        {
            if (parsed.GetValue(option) is { } value)
            {
                specification = specification.WithOption(setting.Name, value);
            }
        }
        return specification;
    }
}
