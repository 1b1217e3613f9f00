using System.Text.Json;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>An (r, F, Z) model with normal random effects, fitted by <see cref="MixedModel"/>.</summary>
public sealed class MixedFit : FittedModel
{
    internal MixedFit(MixedProblem problem, Maximum maximum, (FitOutcome Outcome, RandomTermEstimate[] Terms) assessed)
        : base(problem.Fixed.Structure.Specification, assessed.Outcome)
    {
        (Problem, Maximum, RandomTerms) = (problem, maximum, Array.AsReadOnly(assessed.Terms));
        RandomEffects = [.. RandomTerms.SelectMany(term => term.Terms.Zip(term.StandardDeviations, (name, sd) => new RandomEffect(term.Group, name, sd)))];
    }

    /// <summary>The response's levels, in order.</summary>
    public IReadOnlyList<string> Levels => Array.AsReadOnly(Structure.Levels);

    /// <summary>Each random term's covariance and conditional modes, in the formula's order.</summary>
    public IReadOnlyList<RandomTermEstimate> RandomTerms { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<RandomEffect> RandomEffects { get; }

    internal MixedProblem Problem { get; }

    internal Maximum Maximum { get; }

    internal ModelStructure Structure => Problem.Fixed.Structure;

    internal override FitSource Source => MixedSource.Of(this);

    /// <inheritdoc/>
    public override string Summary() => FitSummary.Write(this, Structure, MixedOutput.RandomTerms(this));

    internal override void WriteJson(Utf8JsonWriter json)
    {
        base.WriteJson(json);
        json.Strings("levels", Levels);
        MixedOutput.WriteRandomTerms(json, this);
    }
}
