using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The probabilities of some rows and their derivatives in the coefficients, for the delta method.</summary>
/// <remarks>
/// With eta_j = (theta_j ± x'beta_j) / exp(z'zeta) and the kernel's score g_j = d log p / d eta_j,
/// d log p = sum_j g_j ((d theta_j ± x'd beta_j) / exp(z'zeta) - eta_j z'd zeta).
/// </remarks>
internal sealed class RowDerivatives
{
    private const int BlockRows = 128;
    private readonly ModelStructure structure;
    private readonly double[][] eta, location, scale;
    private readonly double[] inverseScale;
    private readonly int rows;
    private RatioKernel? kernel;

    public RowDerivatives(ModelStructure structure, double[] coefficients, Table table, double[]? shift = null)
    {
        (this.structure, rows) = (structure, table.RowCount);
        eta = structure.Predictors(table, coefficients, shift);
        (location, scale) = (structure.Location.Evaluate(table), structure.Scale.Evaluate(table));
        inverseScale = Array.ConvertAll(structure.LogScale(table, coefficients), value => Math.Exp(-value));
    }

    /// <summary>Hears the derivatives of one row's log-probability.</summary>
    public delegate void Visitor(int row, ReadOnlySpan<(int Coefficient, double Slope)> gradient);

    /// <summary>As [level][row].</summary>
    public double[][] Probabilities => field ??= structure.Probabilities(eta);

    /// <summary>How many rows to take at a time, so that the working arrays stay within a few megabytes.</summary>
    public static int ChunkRows(ModelStructure structure) => Math.Clamp(250_000 / structure.Names.Count, 16, 8_192);

    /// <summary>The standard error of log(p / (1 - p)), as [level][row]. It means nothing unless p is strictly between 0 and 1.</summary>
    public double[][] LogOddsErrors(Estimates estimates)
    {
        var errors = Array.ConvertAll(Probabilities, _ => new double[rows]);
        var (sum, rest) = (new double[estimates.Rank], LevelSums.Others(Probabilities));
        for (var level = 0; level < errors.Length; level++)
        {
            Visit(level, (row, gradient) =>
            {
                Array.Clear(sum);
                foreach (var (coefficient, slope) in gradient)
                {
                    estimates.AddRoot(sum, coefficient, slope / rest[level][row]);
                }
                errors[level][row] = Math.Sqrt(Lanes.Dot(sum, sum));
            });
        }
        return errors;
    }

    /// <summary>Adds the weighted sum of each level's probabilities to totals[level], and its gradient to gradients[level].</summary>
    public void AddWeighted(double[] weights, double[] totals, double[][] gradients)
    {
        foreach (var (level, probabilities) in Probabilities.Index())
        {
            totals[level] += Lanes.Dot(probabilities, weights);
            Visit(level, (row, gradient) =>
            {
                foreach (var (coefficient, slope) in probabilities[row] > 0 ? gradient : [])
                {
                    gradients[level][coefficient] += weights[row] * probabilities[row] * slope;
                }
            });
        }
    }

    /// <summary>
    /// Gives the gradient of a level's log-probability in each row. It means nothing where the probability is not positive.
    /// </summary>
    public void Visit(int level, Visitor visit)
    {
        kernel ??= structure.CreateKernel(Math.Clamp(rows, 1, BlockRows));
        var (category, gradient) = (Array.IndexOf(structure.LevelOfCategory, level), new (int, double)[structure.Names.Count]);
        (int Slot, int Cut)[] slots = [.. Enumerable.Range(0, kernel.Slots)
            .Select(slot => (Slot: slot, Cut: kernel.Cut(slot, category))).Where(pair => pair.Cut >= 0 && pair.Cut < structure.Cuts)];
        for (var start = 0; start < rows; start += BlockRows)
        {
            var count = Math.Min(BlockRows, rows - start);
            kernel.Load(category, eta, start, count);
            kernel.Evaluate(count, Derivatives.Second);
            for (var i = 0; i < count; i++)
            {
                visit(start + i, gradient.AsSpan(0, Gradient(kernel.Score, slots, i, start + i, gradient)));
            }
        }
    }

    private int Gradient(double[][] score, (int Slot, int Cut)[] slots, int place, int row, (int, double)[] gradient)
    {
        var (count, shift, stretch) = (0, 0.0, 0.0);
        foreach (var (slot, cut) in slots)
        {
            gradient[count++] = (cut, score[slot][place] * inverseScale[row]);
            shift += score[slot][place];
            stretch += score[slot][place] * eta[cut][row];
        }
        for (var c = 0; c < location.Length; c++)
        {
            var x = structure.SlopeSign * location[c][row] * inverseScale[row];
            if (!structure.IsNonParallel(c))
            {
                gradient[count++] = (structure.Slope(c, 0), shift * x);
                continue;
            }
            foreach (var (slot, cut) in slots)
            {
                gradient[count++] = (structure.Slope(c, cut), score[slot][place] * x);
            }
        }
        for (var k = 0; k < scale.Length; k++)
        {
            gradient[count++] = (structure.FirstScale + k, -stretch * scale[k][row]);
        }
        return count;
    }
}
