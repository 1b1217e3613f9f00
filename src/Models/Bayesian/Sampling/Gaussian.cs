using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>A normal approximation to one model's posterior, as the change of variables that makes it standard.</summary>
internal sealed class Gaussian
{
    private readonly CholeskyFactor factor;
    private readonly double[] scale;

    /// <summary>Restricts a quadratic over all coefficients to a model, and adds the slopes' normal priors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Gaussian(Configuration model, SymmetricMatrix precision, double[] slopeSds)
    {
        var (matrix, parameter) = (new SymmetricMatrix(model.Count), model.Parameter);
        for (var a = 0; a < parameter.Length; a++)
        {
            var row = precision.Row(a, 0, parameter[a] < 0 ? 0 : a + 1);
            for (var b = 0; b < row.Length; b++)
            {
                if (parameter[b] >= 0 && row[b] != 0)
                {
                    matrix[parameter[a], parameter[b]] += a != b && parameter[a] == parameter[b] ? 2 * row[b] : row[b];
                }
            }
        }

        // A slope's SD can be tiny, and without a unit diagonal every other direction would then look flat.
        scale = new double[model.Count];
        for (var p = 0; p < scale.Length; p++)
        {
            matrix[p, p] += slopeSds[p] > 0 ? 1 / (slopeSds[p] * slopeSds[p]) : 0;
            scale[p] = matrix[p, p] is > 0 and < double.PositiveInfinity ? 1 / Math.Sqrt(matrix[p, p]) : 1;
            var row = matrix.Row(p, 0, p + 1);
            for (var q = 0; q < row.Length; q++)
            {
                row[q] *= scale[p] * scale[q];
            }
        }
        // If rounding has spoilt the matrix, its diagonal alone still gives valid proposals.
        factor = CholeskyFactor.Of(matrix, ridge: 1e-11) ?? CholeskyFactor.Of(new SymmetricMatrix(model.Count), ridge: 1)!;
    }

    /// <summary>A gradient over the free parameters, as one over the standard variables.</summary>
    public double[] Whiten(double[] gradient) => factor.Forward(Scaled([.. gradient]));

    /// <summary>A step in the standard variables, as one in the free parameters.</summary>
    public double[] Colour(double[] step) => Scaled(factor.Backward(step));

    private double[] Scaled(double[] values)
    {
        for (var p = 0; p < values.Length; p++)
        {
            values[p] *= scale[p];
        }
        return values;
    }
}
