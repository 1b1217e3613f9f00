using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Numerics;

/// <summary>Gauss-Hermite quadrature for a standard normal variable: E f(Z) is about the sum of exp(LogWeights[k]) f(Nodes[k]).</summary>
internal sealed record GaussHermite(double[] Nodes, double[] LogWeights)
{
    /// <summary>The rule that is exact for polynomials of degree 2 count - 1.</summary>
    /// <remarks>
    /// Nodes are the eigenvalues of the Jacobi matrix (Golub and Welsch 1969). Weights come from the orthonormal polynomials,
    /// since eigenvectors would lose the tiny outer ones, which adaptive quadrature multiplies by exp(z^2 / 2).
    /// </remarks>
    public static GaussHermite Of(int count)
    {
        var jacobi = Matrix<double>.Build.Dense(count, count, (i, j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0);
        double[] roots = [.. jacobi.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];
        double[] nodes = [.. roots.Select((root, k) => (root - roots[count - 1 - k]) / 2)];
        return new GaussHermite(nodes, Array.ConvertAll(nodes, node => -Math.Log(SumOfSquares(node, count))));
    }

    /// <summary>The product rule in several dimensions. Point p has the coordinates Nodes[p * dimensions ..].</summary>
    public GaussHermite Power(int dimensions)
    {
        var points = (int)Math.Pow(Nodes.Length, dimensions);
        var (nodes, logWeights) = (new double[points * dimensions], new double[points]);
        for (var p = 0; p < points; p++)
        {
            for (int d = 0, rest = p; d < dimensions; d++, rest /= Nodes.Length)
            {
                nodes[(p * dimensions) + d] = Nodes[rest % Nodes.Length];
                logWeights[p] += LogWeights[rest % Nodes.Length];
            }
        }
        return new GaussHermite(nodes, logWeights);
    }

    private static double SumOfSquares(double x, int count)
    {
        double previous = 0, current = 1, sum = 1;
        for (var degree = 1; degree < count; degree++)
        {
            (previous, current) = (current, ((x * current) - (Math.Sqrt(degree - 1) * previous)) / Math.Sqrt(degree));
            sum += current * current;
        }
        return sum;
    }
}
