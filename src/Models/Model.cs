using System.Runtime.CompilerServices;

namespace Cutpoint;

/// <summary>Fits whichever kind of model a specification describes, as <c>cutpoint fit</c> and <c>cutpoint choice</c> do.</summary>
public static partial class Model
{
    /// <summary>Fits the proportional-odds model, with random effects if the formula has any.</summary>
    /// <exception cref="InputException">The formula does not fit the data.</exception>
    [OverloadResolutionPriority(-1)] // So that new("y ~ x") { ... } means a specification.
    public static FittedModel Fit(Table data, string formula) => Fit(data, new ModelSpecification(formula), null, default);

    /// <summary>Fits a model by maximum likelihood.</summary>
    /// <exception cref="InputException">The specification does not fit the data.</exception>
    public static FittedModel Fit(
        Table data, ModelSpecification specification, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        specification.IsChoice ? ChoiceModel.Fit(data, specification, progress, cancellation)
        : specification.ParseFormula(data).Right.RandomTerms.Count > 0
            ? Mixed.MixedModel.Fit(data, specification, progress, cancellation)
            : RegressionModel.Fit(data, specification, progress, cancellation);
}
