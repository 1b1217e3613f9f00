using Cutpoint.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Mixed;

/// <summary>The observed information, from differences of the analytic gradient.</summary>
internal static class Curvature
{
    /// <summary>Short enough that one Newton step finds the moved mode, and long enough to leave five digits.</summary>
    private const double Step = 2e-6;

    /// <summary>One column of the information where a search stands; NaN if the model ends or jumps on both sides.</summary>
    public static double[] Column(GradientFunction function, QuasiNewton search, int parameter)
    {
        var column = new double[search.Point.Length];
        foreach (var step in (ReadOnlySpan<double>)[Step, -Step])
        {
            double[] moved = [.. search.Point];
            moved[parameter] += step;
            var surprise = function(moved, column) - search.Value - (step * (search.Gradient[parameter] + column[parameter]) / 2);
            if (search.Jumps == 0 ? double.IsFinite(surprise) : Math.Abs(surprise) < 1e-7 + (1e-12 * Math.Abs(search.Value)))
            {
                Lanes.AddScaled(column, -1, search.Gradient);
                Lanes.ShiftAndScale(column, 0, -1 / step);
                return column;
            }
        }
        Array.Fill(column, double.NaN);
        return column;
    }

    public static SymmetricMatrix Symmetrise(double[][] columns)
    {
        var information = new SymmetricMatrix(columns.Length);
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                information[i, j] = (columns[i][j] + columns[j][i]) / 2;
            }
        }
        return information;
    }

    /// <summary>Teaches a search some columns of the information. Updates along conjugate directions do not undo one another.</summary>
    public static void Teach(QuasiNewton search, int[] parameters, double[][] columns)
    {
        List<(double[] Step, double[] Fall)> taught = [];
        for (var k = 0; k < parameters.Length; k++)
        {
            double[] step = new double[columns[k].Length], fall = [.. columns[k]];
            step[parameters[k]] = 1;
            foreach (var earlier in taught)
            {
                var share = Lanes.Dot(step, earlier.Fall) / Lanes.Dot(earlier.Step, earlier.Fall);
                Lanes.AddScaled(step, -share, earlier.Step);
                Lanes.AddScaled(fall, -share, earlier.Fall);
            }
            if (Lanes.Dot(step, fall) > 1e-6)
            {
                search.Update(step, fall);
                taught.Add((step, fall));
            }
        }
    }

    /// <summary>The matrix with its eigenvalues made positive, and the direction in which the likelihood curves upwards most.</summary>
    public static (SymmetricMatrix Definite, double[] Upwards) Reflect(SymmetricMatrix information)
    {
        var size = information.Size;
        var eigen = Matrix<double>.Build.Dense(size, size, (i, j) => information[i, j]).Evd(Symmetricity.Symmetric);
        var definite = new SymmetricMatrix(size);
        for (var k = 0; k < size; k++)
        {
            var (vector, value) = (eigen.EigenVectors.Column(k).ToArray(), Math.Max(Math.Abs(eigen.D[k, k]), 1e-4));
            for (var i = 0; i < size; i++)
            {
                Lanes.AddScaled(definite.Row(i, 0, i + 1), value * vector[i], vector.AsSpan(0, i + 1));
            }
        }
        return (definite, eigen.EigenVectors.Column(eigen.D.Diagonal().MinimumIndex()).ToArray());
    }
}
