using System.CommandLine;

namespace Cutpoint.Cli;

/// <summary>The options that ask for more after a fit, shared by the commands that make one.</summary>
internal sealed class InferenceOptions
{
    private readonly Option<string> intervals = new Option<string>("--intervals")
    {
        Description = "Confidence intervals of the coefficients.",
    }.AcceptOnlyFromAmong("wald", "profile");

    private readonly Option<string> tests = new Option<string>("--tests")
    {
        Description = "A likelihood-ratio or Wald test of each term.",
    }.AcceptOnlyFromAmong("lr", "wald");

    private readonly Option<bool> oddsRatios = new("--odds-ratios") { Description = "Odds ratios with intervals, for the logit link." };
    private readonly Option<bool> parallelism =
        new("--parallelism") { Description = "Test that each term has the same slope at every cut." };
    private readonly Option<bool> effects = new("--effects") { Description = "Average partial effects on each level's probability." };
    private readonly Option<bool> normalise =
        new("--normalise", "--normalize") { Description = "Coefficients on a scale that all links share." };
    private readonly Option<double?> quantile =
        CommonOptions.Share("--normalise-at", "Where the link is matched to the logit. [default: 0.95]");

    /// <summary>Adds the options. For a model without cuts, those that need them stay out of the help, and say why if used.</summary>
    public InferenceOptions(Command command, bool hasCuts)
    {
        Errors = new ErrorOptions(command);
        parallelism.Hidden = effects.Hidden = !hasCuts;
        Array.ForEach<Option>([intervals, Level, oddsRatios, tests, parallelism, effects, normalise, quantile], command.Options.Add);
    }

    public ErrorOptions Errors { get; }

    public Option<double?> Level { get; } = CommonOptions.Confidence();

    /// <summary>Refuses contradictions before any time goes into a fit.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="alsoUsesLevel">The command's other options that draw intervals.</param>
    public void Check(ParseResult parsed, params Option[] alsoUsesLevel) =>
        parsed.Requires(Level, [intervals, oddsRatios, .. alsoUsesLevel]);

    /// <summary>What was asked for, in the order in which it is printed.</summary>
    public List<Section> Compute(ParseResult parsed, FittedModel fit, IProgress<WorkProgress> progress, CancellationToken cancellation)
    {
        var sections = new List<Section>();
        var level = parsed.GetValue(Level) ?? Confidence.Usual;
        var method = parsed.GetValue(intervals) == "profile" ? IntervalMethod.Profile : IntervalMethod.Wald;
        var slopes = parsed.Has(oddsRatios) ? Intervals.OddsSlopes(fit) : null;
        var ends = parsed.Has(intervals) || slopes is not null ? fit.ConfidenceIntervals(method, level, progress, cancellation) : [];
        if (parsed.Has(intervals))
        {
            sections.Add(Sections.Intervals(fit, ends, method, level));
        }
        if (method == IntervalMethod.Profile && fit is Mixed.MixedFit mixed)
        {
            sections.Add(Sections.StandardDeviations(mixed.StandardDeviationIntervals(level, progress, cancellation), level));
        }
        if (slopes is not null)
        {
            sections.Add(Sections.OddsRatios(fit, Intervals.Exponentiated(slopes.Select(k => ends[k])), method, level));
        }
        if (parsed.GetValue(tests) is { } name && (name == "wald" ? TestMethod.Wald : TestMethod.LikelihoodRatio) is var test)
        {
            sections.Add(Sections.Tests($"Terms ({Sections.Name(test)})", "termTests", fit.TestTerms(test, progress, cancellation),
                showMethod: false));
        }
        if (parsed.Has(parallelism))
        {
            sections.Add(Sections.Tests("Parallelism", "parallelism", fit.TestParallelism(progress, cancellation), showMethod: true));
        }
        if (parsed.Has(effects))
        {
            sections.Add(Sections.Effects(fit, fit.AveragePartialEffects(progress, cancellation)));
        }
        if (parsed.Has(normalise) || parsed.Has(quantile))
        {
            sections.Add(Sections.Normalised(fit, fit.Normalise(parsed.GetValue(quantile) ?? 0.95)));
        }
        return sections;
    }
}

/// <summary><c>--robust</c> and <c>--cluster</c>.</summary>
internal sealed class ErrorOptions
{
    private readonly Option<bool> robust =
        new("--robust") { Description = "Sandwich standard errors, which do not rely on the model being true." };
    private readonly Option<string> cluster = new("--cluster")
    {
        HelpName = "COLUMN",
        Description = "Sandwich standard errors that allow for correlation within this column's levels.",
    };

    public ErrorOptions(Command command)
    {
        command.Options.Add(robust);
        command.Options.Add(cluster);
    }

    /// <summary>The columns to read: a model's own, which are null for all, and the cluster.</summary>
    public IEnumerable<string>? Columns(ParseResult parsed, IEnumerable<string>? own) =>
        parsed.GetValue(cluster) is { } name ? own?.Append(name) : own;

    /// <summary>The fit with the errors that were asked for. One with no trustworthy maximum stays as it is, with a notice.</summary>
    public FittedModel Apply(ParseResult parsed, FittedModel fit, CancellationToken cancellation) =>
        !parsed.Has(robust) && !parsed.Has(cluster) ? fit
        : fit.Converged ? fit.WithRobustErrors(parsed.GetValue(cluster), cancellation)
        : fit.With(fit.Outcome with
        {
            Notices = [.. fit.Notices,
                new Notice(NoticeCodes.NotRobust, "The standard errors are not robust, since those need a trustworthy maximum.")],
        });
}
