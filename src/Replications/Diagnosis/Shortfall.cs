namespace Cutpoint.Replications;

/// <summary>Asks whether printed estimates stop short of the maximum, giving them every benefit of their rounding.</summary>
internal static class Shortfall
{
    private const double TinyDrop = 1e-4;

    public static IEnumerable<Finding> Of(StudyRun run, FittedModel fit, IReadOnlyList<ComparedValue> values)
    {
        var estimates = values.Where(value => value.Quantity is Quantities.Estimate or Quantities.OddsRatio).ToList();
        var box = new RoundingBox(fit, estimates.Select(value => Range(run, value.Row)));
        if (estimates.All(value => value.Verdict.IsAgreement()) || !box.IsUsable)
        {
            return [];
        }
        // Very near the maximum the approximation is the more accurate, since two log-likelihoods would cancel.
        var approximate = box.LeastDropByApproximation();
        var exact = approximate < TinyDrop ? null : LogLikelihood(fit);
        var drop = exact is null ? approximate : fit.LogLikelihood - box.Highest(exact, run.Cancellation);
        // sqrt(2 drop) is the likelihood-ratio distance: the number of standard errors along the line between the two points.
        var distance = Math.Sqrt(2 * drop);
        Finding[] Found(string code, string message) => [new(new Hint(values[0].Fit, code, message),
            [.. values.Where(value => code == HintCodes.NotAMaximum && CanFollow(value, distance)).Select(value => value.Row)])];
        if (!double.IsFinite(drop))
        {
            return Found(HintCodes.NotAMaximum,
                "The printed estimates give the data no probability: check that the thresholds are in order.");
        }
        if (approximate < TinyDrop)
        {
            return Found(HintCodes.NotAMaximum, "Within their rounding, the printed estimates stop short of the maximum by "
                + $"{Digits(distance, 1)} standard errors, as an optimiser's stopping rule would leave them. "
                + "That is too little to matter.");
        }

        var format = "F" + Text.Number(Math.Clamp(1 - Math.Floor(Math.Log10(Math.Abs(drop))), 3, 7));
        var evidence = $"Within their rounding, the printed estimates reach a log-likelihood of {(exact is null ? "about " : "")}"
            + $"{Text.Number(fit.LogLikelihood - drop, format)} at best, and the computed ones {Text.Number(fit.LogLikelihood, format)}.";
        return drop < 1e-8
            ? Found(HintCodes.OtherMaximum, $"{evidence} The likelihood is flat, or has another maximum that is at least as high.")
            : Found(HintCodes.NotAMaximum, $"{evidence} They stop short of the maximum by {Digits(distance, 2)} standard errors"
                + (distance < 0.5 ? ", which is too little to matter." : distance < 4 ? "."
                    : ": suspect other data, another model or a misprint.")
                + Furthest(fit, estimates));
    }

    /// <summary>
    /// Whether moving the estimates this far could move a value as far as it differs. A small shortfall excuses no misprint.
    /// </summary>
    private static bool CanFollow(ComparedValue value, double distance) => value.Quantity switch
    {
        Quantities.Estimate or Quantities.OddsRatio => true,
        Quantities.Observations or Quantities.Parameters => false,
        _ => value.Computed is { } computed && Math.Abs(computed - value.Row.Number!.Value) - value.Row.Number.Unit
            <= 4 * distance * (Quantities.OfFits.Contains(value.Quantity) ? distance : Math.Max(1, Math.Abs(computed))),
    };

    private static Func<IReadOnlyDictionary<string, double>, double>? LogLikelihood(FittedModel fit) =>
        fit switch { RegressionFit regression => regression.LogLikelihoodAt, ChoiceFit choice => choice.LogLikelihoodAt, _ => null };

    /// <summary>The values of a coefficient that would be printed as this row is.</summary>
    private static (string Name, double Low, double High) Range(StudyRun run, PublishedValue row)
    {
        var scale = row.Quantity == Quantities.OddsRatio
            ? new Transformation(row.Term, Math.Exp, ratio => Math.Log(Math.Max(ratio, 0)))
            : run.Transformations.GetValueOrDefault(row.Term) ?? new Transformation(row.Term, x => x, x => x);
        return (scale.Coefficient, scale.FromPrinted(row.Number!.Low), scale.FromPrinted(row.Number.High));
    }

    /// <summary>Names the one estimate that differs when all the others agree, which is the mark of a misprint.</summary>
    private static string Furthest(FittedModel fit, List<ComparedValue> estimates) =>
        estimates.Where(value => !value.Verdict.IsAgreement()).DistinctBy(value => value.Term).ToList() is [var only]
            && fit.Coefficients.Count > 2 && estimates.Count(value => value.Verdict == Verdict.Agrees) >= Math.Max(2, estimates.Count - 2)
            ? $" Only {Text.Quote(only.Term)} differs."
            : "";

    private static string Digits(double value, int digits) =>
        Text.Number(value, "F" + Text.Number(Math.Clamp(digits - 1 - Math.Floor(Math.Log10(value)), 0, 8)));
}
