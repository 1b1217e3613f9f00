using Cutpoint.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Tests;

/// <summary>Every vector width of the dense kernels against Math.NET, at sizes that leave ragged tiles and blocks.</summary>
public class DenseKernelTests
{
    public static TheoryData<int, int> SizesAndWidths => new()
    {
        { 1, 2 }, { 7, 4 }, { 25, 2 }, { 25, 4 }, { 25, 8 }, { 131, 2 }, { 131, 4 }, { 131, 8 }, { 331, 4 },
    };

    [Theory]
    [MemberData(nameof(SizesAndWidths))]
    public void The_factor_and_the_inverse_match_an_unblocked_factorisation(int size, int width)
    {
        var root = Random(size, size + 3);
        var matrix = root.TransposeAndMultiply(root) + Matrix<double>.Build.DenseIdentity(size);
        var expected = matrix.Cholesky();
        MatrixView factor = View(matrix.LowerTriangle()), inverse = View(matrix.LowerTriangle());

        Assert.Equal(expected.DeterminantLn, BlockedCholesky.Factor(factor, (TileWidth)width), 1e-9);
        Assert.Equal(expected.DeterminantLn, BlockedCholesky.Invert(inverse, (TileWidth)width), 1e-9);
        BlockedCholesky.Mirror(inverse);
        AssertClose(expected.Factor, Copy(factor).LowerTriangle());
        AssertClose(Matrix<double>.Build.DenseIdentity(size), Copy(inverse) * matrix);

        var solution = matrix.Column(0).ToArray();
        BlockedCholesky.Solve(factor, solution);
        Assert.All(solution.Index(), x => Assert.Equal(x.Index == 0 ? 1 : 0, x.Item, 1e-10));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void The_product_adds_to_its_target_across_several_passes(int width)
    {
        Matrix<double> a = Random(13, 300), b = Random(270, 300), c = Random(13, 270);
        var target = View(c);
        DenseProduct.Add(target, -2, View(a), View(b.Transpose()).Transposed, (TileWidth)width);
        AssertClose(c - (2 * a.TransposeAndMultiply(b)), Copy(target));
    }

    [Fact]
    public void A_matrix_that_is_not_positive_definite_has_no_determinant()
    {
        var matrix = Matrix<double>.Build.DenseDiagonal(60, 60, i => i == 50 ? -1 : 1);
        Assert.True(double.IsNaN(BlockedCholesky.Factor(View(matrix))));
        Assert.True(double.IsNaN(BlockedCholesky.Invert(View(matrix))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(25)]
    [InlineData(100)]
    public void Gauss_Hermite_quadrature_gives_the_normal_moments(int nodes)
    {
        var rule = GaussHermite.Of(nodes);
        var moment = 1.0;
        for (var power = 0; power < Math.Min(2 * nodes, 40); moment *= power + 1, power += 2)
        {
            Assert.Equal(1, rule.Nodes.Zip(rule.LogWeights, (z, w) => Math.Pow(z, power) * Math.Exp(w)).Sum() / moment, 1e-10);
        }
    }

    private static Matrix<double> Random(int rows, int columns)
    {
        var random = new RandomStream(rows, columns);
        return Matrix<double>.Build.Dense(rows, columns, (_, _) => random.Uniform(-1, 1));
    }

    private static MatrixView View(Matrix<double> matrix) => new(matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

    private static Matrix<double> Copy(MatrixView view) => Matrix<double>.Build.Dense(view.Rows, view.Columns, (i, j) => view[i, j]);

    private static void AssertClose(Matrix<double> expected, Matrix<double> actual) =>
        Assert.InRange((expected - actual).FrobeniusNorm(), 0, 1e-9);
}
