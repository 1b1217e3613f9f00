using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Replications.Papers.LeonVelasco;

/// <summary>León Velasco (2022), section 3.4: properties of the ordinal ratios, shown on the dreams and accidents data.</summary>
[Paper("leon-velasco-2022")]
internal sealed class OrdinalModelsPaper : Paper
{
    public override void Replicate(StudyRun run)
    {
        DreamOrders.Replicate(run);
        MatrixA(run);
        run.Conclusion = "The section's properties of reversibility and invariance were checked "
            + "by refitting the dreams data in every order.";
        if (run.Fit("cumulative Cauchy complete") is RegressionFit complete)
        {
            Accidents(run, complete);
        }
    }

    /// <summary>log(π_j / π_j+1) = log(π_j / π_J) - log(π_j+1 / π_J), so A takes differences of neighbouring reference logits.</summary>
    private static void MatrixA(StudyRun run)
    {
        const string Name = "A times reference logit";
        var a = CreateMatrix.Dense(3, 3, (i, j) => j == i ? 1.0 : j == i + 1 ? -1 : 0);
        var adjacent = run.Fit("adjacent logit")!;
        double[] mapped = [.. FitEstimates.Of(run.Fit("reference logit")!).Chunk(3).SelectMany(block => a * CreateVector.Dense(block))];
        foreach (var (coefficient, value) in adjacent.Coefficients.Zip(mapped))
        {
            run.Supply(Name, Quantities.Estimate, coefficient.Name, value);
        }
        run.ClaimEqual(Name, "equal", "the mapped and the fitted coefficients", mapped, FitEstimates.Of(adjacent));
    }

    private static void Accidents(StudyRun run, RegressionFit complete)
    {
        var (parallel, adjacent) = (run.Fit("cumulative Cauchy parallel")!, run.Fit("adjacent Cauchy complete")!);
        run.Claim("accidents", "aic", adjacent.Aic < parallel.Aic,
            $"{Text.Number(adjacent.Aic, "F1")} against {Text.Number(parallel.Aic, "F1")}");
        run.Record("cumulative Cauchy complete, log-likelihood", complete.LogLikelihood);
        foreach (var coefficient in complete.Coefficients)
        {
            run.Record($"cumulative Cauchy complete, {coefficient.Name}", coefficient.Estimate);
        }

        var outcome = complete.Converged ? "converges" : "does not converge";
        var rank = complete.Aic > adjacent.Aic ? "still has the lower AIC" : "has the higher AIC";
        run.Conclusion = $"The (cumulative, Cauchy, complete) model, which the thesis could not fit, {outcome} here, "
            + $"and the adjacent model that the thesis used in its place {rank}.";
        static string[] Row(string name, FittedModel fit) =>
            [name, Text.Number(fit.ParameterCount), Text.Number(fit.LogLikelihood, "F2"), Text.Number(fit.Aic, "F1")];

        var narrowest = complete.Probabilities(complete.Data).Min(row => row[1]);
        run.Report.Heading("The model that the thesis could not fit")
            .Paragraph("Section 3.4.3 gives up the (cumulative, Cauchy, complete) model of the accidents, and puts the failure down to "
                + "cumulative curves that cross. Cutpoint takes only steps that keep the curves in order at every row of the data, and "
                + $"the fit {outcome}. At its estimates the smallest probability of the middle category is {Text.Number(narrowest, "G2")}"
                + (complete.Notices.Any(notice => notice.Code == NoticeCodes.OrderingConstraint)
                    ? ", so the maximum lies on the constraint." : ", so the curves do not touch within the data."))
            .Bullets(complete.Notices.Select(notice => Markdown.Escape(notice.Message)))
            .Table(["Model", "Parameters", "Log-likelihood", "AIC"],
                [Row("cumulative, parallel", parallel), Row("cumulative, complete", complete), Row("adjacent, complete", adjacent)])
            .Table(["Term", "Slight|Serious", "SE", "Serious|Fatal", "SE"], complete.Coefficients.Chunk(2).Select((cuts, at) => cuts
                .SelectMany(c => new[] { Text.Number(c.Estimate, "F3"), Text.Number(c.StandardError, "F3") })
                .Prepend(at == 0 ? "intercept" : cuts[0].Name.Split('@')[0])));
    }
}
