using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>How far one observation moves the estimates (Hampel 1974; León Velasco 2022, equation 2.3).</summary>
/// <remarks>
/// The influence is V s, where V is the fit's covariance and s the observation's score. To first order, it is the change in each
/// coefficient when that observation is added, and minus the change when it is removed. The thesis takes V from the expected information.
/// </remarks>
public static class InfluenceFunction
{
    /// <summary>The influence of the fit's own observations: a column for each coefficient, and a row for each of the data's.</summary>
    /// <remarks>
    /// A row that the fit left out is missing. A weighted row gives one of its observations, and each row of a case that of the case.
    /// </remarks>
    /// <exception cref="InputException">The fit has random effects, robust errors or no trustworthy maximum.</exception>
    public static Table Influence(this FittedModel fit, CancellationToken cancellation = default) =>
        Of(fit, fit.Source.Data.RowCount, fit.Source.Scores is { } scores ? sink => scores(true, sink) : null, cancellation);

    /// <summary>The influence that each of some new rows would have. They hold the response and the predictors.</summary>
    /// <exception cref="InputException">As for the fit's own rows; or a column is absent, or has a level that the fit
    /// has not seen.</exception>
    public static Table Influence(this RegressionFit fit, Table rows, CancellationToken cancellation = default)
    {
        var levels = fit.ToPredictor().Observed(rows);
        return Of(fit, rows.RowCount, sink =>
        {
            foreach (var same in Enumerable.Range(0, rows.RowCount).Where(row => levels[row] >= 0).GroupBy(row => levels[row]))
            {
                int[] numbers = [.. same];
                new RowDerivatives(fit.Structure, fit.Estimates, rows.Rows(numbers))
                    .Visit(same.Key, (k, score) => sink([numbers[k]], 1, score));
            }
        }, cancellation);
    }

    /// <summary>
    /// eta f / (F (1 - F)), which bounds the influence of a binary observation on a slope (equation 2.4). Far out it grows like
    /// eta for the logit and eta² for the probit, but tends to nu for Student(nu).
    /// </summary>
    public static double Influence(this Link link, double eta) =>
        eta * Math.Exp(link.LogDensity(eta) - link.LogCdf(eta) - link.LogSurvival(eta));

    private static Table Of(FittedModel fit, int count, Action<ScoreSink>? scores, CancellationToken cancellation)
    {
        var refusal = scores is null ? "is not available with random effects"
            : fit.Outcome.Sandwich is not null ? "needs the usual covariance, not the robust one"
            : !fit.Converged ? "needs a trustworthy maximum, and this fit has none"
            : fit.Coefficients.Count > Estimates.MostWithCovariance
                ? $"is limited to {Text.Count(Estimates.MostWithCovariance, "coefficient")}"
            : null;
        if (refusal is not null)
        {
            throw new InputException($"The influence function {refusal}. Leave out --influence, or change the model.");
        }
        ModelLimits.RequireMemory(8.0 * count * fit.Coefficients.Count, "An influence for every row and coefficient",
            "Use fewer rows or terms.");

        var estimates = Estimates.Whole(fit);
        var columns = Array.ConvertAll(estimates.Values, _ => Enumerable.Repeat(double.NaN, count).ToArray());
        var sum = new double[estimates.Rank];
        scores!((rows, _, score) =>
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(sum);
            foreach (var (coefficient, slope) in score)
            {
                estimates.AddRoot(sum, coefficient, slope);
            }
            for (var k = 0; k < columns.Length; k++)
            {
                var change = estimates.Root![k] is { } root ? Lanes.Dot(root, sum) : double.NaN;
                foreach (var row in rows)
                {
                    columns[k][row] = change;
                }
            }
        });
        return new Table(fit.Coefficients.Select((coefficient, k) => new NumericColumn(coefficient.Name, columns[k])));
    }
}
