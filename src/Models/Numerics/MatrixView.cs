using System.Runtime.CompilerServices;

namespace Cutpoint.Numerics;

/// <summary>A rectangle of a dense matrix, sharing its storage. Entry (i, j) is Data[Offset + i RowStep + j ColumnStep].</summary>
internal readonly record struct MatrixView(double[] Data, int Offset, int Rows, int Columns, int RowStep, int ColumnStep)
{
    /// <summary>A matrix stored row after row at the start of an array.</summary>
    public MatrixView(double[] data, int rows, int columns) : this(data, 0, rows, columns, columns, 1)
    {
    }

    /// <summary>A new matrix of zeros.</summary>
    public MatrixView(int rows, int columns) : this(new double[checked(rows * columns)], rows, columns)
    {
    }

    public MatrixView Transposed => new(Data, Offset, Columns, Rows, ColumnStep, RowStep);

    public ref double this[int row, int column] => ref Data[Offset + (row * RowStep) + (column * ColumnStep)];

    public MatrixView Block(int row, int column, int rows, int columns) =>
        new(Data, Offset + (row * RowStep) + (column * ColumnStep), rows, columns, RowStep, ColumnStep);

    /// <summary>One row of a view that is not transposed.</summary>
    public Span<double> Row(int row) => Data.AsSpan(Offset + (row * RowStep), Columns);

    /// <summary>Sets a view that is not transposed to zero.</summary>
    public void Clear()
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(MatrixView target)
    {
        for (var i = 0; i < Rows; i++)
        {
            if (ColumnStep == 1 && target.ColumnStep == 1)
            {
                Row(i).CopyTo(target.Row(i));
                continue;
            }
            for (var j = 0; j < Columns; j++)
            {
                target[i, j] = this[i, j];
            }
        }
    }
}
