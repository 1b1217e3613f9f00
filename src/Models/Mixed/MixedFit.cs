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
        RandomEffects = [.. RandomTerms.SelectMany(term =>
            term.Terms.Zip(term.StandardDeviations, (name, sd) => new RandomEffect(term.Group, name, sd)))];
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

    internal override FitSource Source =>
        FitSource.Of(Problem.Fixed, Problem.Data, (rows, model, cancellation) => MixedModel.Fit(rows, model, null, cancellation)) with
        {
            Surface = cancellation => new MixedProfile(Problem, Maximum, cancellation).Surface,
        };

    /// <summary>
    /// A profile-likelihood interval for each of <see cref="RandomEffects"/>, named sd(g) or sd(g: x). It may start at zero.
    /// </summary>
    /// <exception cref="InputException">The level is not between 0 and 1.</exception>
    public IReadOnlyList<Interval> StandardDeviationIntervals(
        double level = Confidence.Usual, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var (z, profile, intervals) = (Confidence.Z(level), new MixedProfile(Problem, Maximum, cancellation), new List<Interval>());
        foreach (var (term, estimate) in Problem.Terms.Zip(RandomTerms))
        {
            foreach (var (effect, name) in estimate.Terms.Index())
            {
                progress?.Report(new WorkProgress("Profiling standard deviations", intervals.Count, RandomEffects.Count));
                var ends = Converged ? new SdProfile(profile, Maximum, term, effect, estimate.StandardErrors[effect]) : null;
                var (lower, upper) = (ends?.End(-1, z) ?? double.NaN, ends?.End(1, z) ?? double.NaN);
                intervals.Add(new Interval(
                    $"sd({estimate.Group}{(name == Coding.InterceptName ? "" : $": {name}")})",
                    estimate.StandardDeviations[effect], lower, upper,
                    !Converged ? "the fit has no trustworthy maximum"
                    : double.IsNaN(lower + upper) ? "the profile could not be followed" : null));
            }
        }
        return intervals;
    }

    /// <summary>Every conditional mode, in the columns group, level, term, mode and variance.</summary>
    public Table ModesTable()
    {
        var rows = RandomTerms.SelectMany(term => term.Modes.Select(mode => (term.Group, Mode: mode))).ToList();
        return new Table(
            Column.Of("group", rows.Select(row => row.Group)),
            Column.Of("level", rows.Select(row => row.Mode.Level)),
            Column.Of("term", rows.Select(row => row.Mode.Term)),
            Column.Of("mode", rows.Select(row => row.Mode.Mode)),
            Column.Of("variance", rows.Select(row => row.Mode.Variance)));
    }

    /// <inheritdoc/>
    public override MixedPredictor ToPredictor()
    {
        var fixedPart = new RegressionPredictor(this, Structure);
        var covariance = fixedPart.Estimates.Rank > 0 ? new Covariance(Maximum.Evaluation.Information, Maximum.Active) : null;
        return new MixedPredictor(fixedPart, [.. Problem.Terms.Zip(RandomTerms, (term, estimate) =>
        {
            LinearForm[] forms = [.. Enumerable.Range(0, term.Size).SelectMany(effect => term.Loadings(effect))];
            var loadings = new Estimates(
                Array.ConvertAll(forms, form => form.At(Maximum.Point)),
                covariance is null ? null : Array.ConvertAll(forms, covariance.Root));
            return new SavedTerm(term.Coding, loadings, estimate.Conditional.Modes);
        })]);
    }

    /// <inheritdoc/>
    public override string Summary() => FitSummary.Write(this, Structure, MixedOutput.RandomTerms(this));

    internal override void WriteJson(Utf8JsonWriter json)
    {
        base.WriteJson(json);
        json.Strings("levels", Levels);
        MixedOutput.WriteRandomTerms(json, this);
    }
}
