using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>How a column changes the probability of one level of the response, on average over the data.</summary>
/// <param name="Name">A numeric column, or a factor's level such as <c>temp[warm]</c>.</param>
/// <param name="Level">The level of the response.</param>
/// <param name="Estimate">The mean derivative in a numeric column, or the mean difference from a factor's baseline.</param>
/// <param name="StandardError">By the delta method, with the data's columns taken as fixed.</param>
/// <param name="Note">Why there is no estimate, or a caution.</param>
public sealed record PartialEffect(string Name, string Level, double Estimate, double StandardError, string? Note = null)
{
    /// <summary>The Wald statistic, estimate / standard error.</summary>
    public double Z => AsCoefficient.Z;

    /// <summary>The two-sided p-value of <see cref="Z"/>.</summary>
    public double P => AsCoefficient.P;

    internal Coefficient AsCoefficient => new(Name, Estimate, StandardError);
}

/// <summary>Average partial effects (Wooldridge 2010, 15.6; León Velasco 2022, equation 3.2).</summary>
public static class PartialEffects
{
    /// <summary>The effect of each column on each level's probability, through every term, offset and scale term that reads it.</summary>
    /// <remarks>Rows count by their weights. A column's effects sum to zero over the levels. Random effects are held at zero.</remarks>
    /// <exception cref="InputException">The fit is a choice model, or its response has over 200 levels.</exception>
    public static IReadOnlyList<PartialEffect> AveragePartialEffects(
        this FittedModel fit, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var problem = fit.Source.RequireProblem("--effects");
        var (structure, table) = (problem.Structure, problem.Frame.Table);
        if (structure.Levels.Length > ModelLimits.Levels)
        {
            throw new InputException(
                $"--effects is limited to {ModelLimits.Levels} levels of the response. Merge levels, or leave it out.");
        }
        var estimates = Estimates.Of(fit, structure.Names.Count);
        var total = problem.Frame.Observations;
        double[] shares = [.. Enumerable.Range(0, table.RowCount).Select(row => (problem.Frame.Weights?[row] ?? 1) / total)];
        var caution = estimates.Values.Any(double.IsNaN) ? "aliased coefficients count as zero, which the data do not confirm" : null;

        var changes = InputColumn.Of(structure).SelectMany(c => c.Levels?.Skip(1).Select(label => (c, (string?)label)) ?? [(c, null)])
            .ToList();
        return [.. Threads.Map(changes.Count, k =>
        {
            var (covariate, label) = changes[k];
            var sums = new Sums(structure, estimates, cancellation);
            var failure = label is null
                ? AddDerivative(sums, covariate, table, shares)
                : AddDifference(sums, covariate, label, table, shares);
            failure ??= double.IsNaN(sums.Totals[0]) ? "the change makes the cumulative curves of some rows cross" : null;
            var name = label is null ? covariate.Name : $"{covariate.Name}[{label}]";
            return structure.Levels.Select((level, j) => failure is null
                ? new PartialEffect(name, level, sums.Totals[j], estimates.StandardError(sums.Gradients[j]), caution)
                : new PartialEffect(name, level, double.NaN, double.NaN, failure)).ToList();
        }, "Averaging partial effects", progress, cancellation).SelectMany(effects => effects)];
    }

    private static string? AddDifference(Sums sums, InputColumn covariate, string label, Table table, double[] shares) =>
        sums.Add(table.With(covariate.Holding(Enumerable.Repeat(label, table.RowCount), table)), shares, 1)
        ?? sums.Add(table.With(covariate.Holding(Enumerable.Repeat(covariate.Levels![0], table.RowCount), table)), shares, -1);

    // A central difference, whose error is about 1e-9 of the effect. Near a logarithm's pole the step shrinks with the value.
    private static string? AddDerivative(Sums sums, InputColumn covariate, Table table, double[] shares)
    {
        if (covariate.IsHiddenFactor)
        {
            return "it enters through a factor, so it has no derivative";
        }
        var values = table.Numeric(covariate.Name).Array;
        var mean = Lanes.Dot(values, shares);
        var spread = Estimates.Norm([.. values.Zip(shares, (x, share) => (x - mean) * Math.Sqrt(share))]);
        var hasPole = covariate.Uses.Any(use => HasPole(use.Expression, covariate.Name));
        var steps = Array.ConvertAll(values, x => 1e-4 * (hasPole && x != 0 ? Math.Min(spread, Math.Abs(x)) : spread));
        double[] above = [.. values.Zip(steps, (x, step) => x + step)], below = [.. values.Zip(steps, (x, step) => x - step)];
        double[] weights = [.. shares.Select((share, row) => share / (above[row] - below[row]))];
        return !double.IsFinite(Lanes.Largest(weights))
            ? "it is constant in the rows used"
            : sums.Add(table.With(new NumericColumn(covariate.Name, above)), weights, 1)
                ?? sums.Add(table.With(new NumericColumn(covariate.Name, below)), weights, -1);
    }

    private static bool HasPole(Expression expression, string column) => expression switch
    {
        Call { Function: "log" or "log2" or "log10" or "sqrt" } call => call.Columns.Contains(column),
        Call call => HasPole(call.Argument, column),
        Operation { Operator: '/' } quotient when quotient.Right.Columns.Contains(column) => true,
        Operation { Operator: '^' } power when power.Right is not Constant { Value: 2 or 3 or 4 } => power.Left.Columns.Contains(column),
        Operation operation => HasPole(operation.Left, column) || HasPole(operation.Right, column),
        _ => false,
    };

    /// <summary>Weighted sums of each level's probability, and their gradients in the coefficients.</summary>
    private sealed class Sums(ModelStructure structure, Estimates estimates, CancellationToken cancellation)
    {
        public double[] Totals { get; } = new double[structure.Levels.Length];

        public double[][] Gradients { get; } = Array.ConvertAll(structure.Levels, _ => new double[structure.Names.Count]);

        /// <summary>Adds a table's rows, and returns why it could not.</summary>
        public string? Add(Table table, double[] weights, int sign)
        {
            try
            {
                foreach (var rows in Enumerable.Range(0, table.RowCount).Chunk(RowDerivatives.ChunkRows(structure)))
                {
                    cancellation.ThrowIfCancellationRequested();
                    new RowDerivatives(structure, estimates.Values, table.Rows(rows))
                        .AddWeighted(Array.ConvertAll(rows, row => sign * weights[row]), Totals, Gradients);
                }
                return null;
            }
            catch (InputException)
            {
                return "a term is not defined once the column is changed, as the root of zero has no derivative";
            }
        }
    }
}
