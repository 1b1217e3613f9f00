using System.Globalization;

namespace Cutpoint;

/// <summary>A column of the data that a model's predictors read, through however many terms.</summary>
/// <param name="Name">The column.</param>
/// <param name="Levels">Its levels with the baseline first, if the model has it as a factor.</param>
/// <param name="Uses">The variables and offsets that read it.</param>
internal sealed record InputColumn(string Name, string[]? Levels, IReadOnlyList<Variable> Uses)
{
    /// <summary>Whether it enters through a factor of something computed, so that only the values seen can be predicted.</summary>
    public bool IsHiddenFactor => Levels is null && Uses.Any(use => use.IsFactor);

    /// <summary>The covariates of the fixed terms, offsets and scale, in the formula's order.</summary>
    public static List<InputColumn> Of(ModelStructure structure)
    {
        var uses = from coding in (Coding[])[structure.Location, structure.Scale]
                   from variable in coding.Terms.Terms.SelectMany(term => term.Variables)
                       .Concat(coding.Terms.Offsets.Select(o => new Variable(o)))
                   from name in variable.Expression.Columns
                   let levels = variable.Expression is ColumnName ? coding.Levels.GetValueOrDefault(variable.Source) : null
                   group (Variable: variable, Levels: levels) by name;
        return [.. uses.Select(same => new InputColumn(
            same.Key, same.Select(use => use.Levels).FirstOrDefault(levels => levels is not null), [.. same.Select(use => use.Variable)]))];
    }

    /// <summary>A column that holds these levels, of the type that a table has for this covariate.</summary>
    public Column Holding(IEnumerable<string> labels, Table like) => like[Name] is NumericColumn
        ? Column.Of(Name, labels.Select(label => double.Parse(label, CultureInfo.InvariantCulture)))
        : Column.Of(Name, labels);
}
