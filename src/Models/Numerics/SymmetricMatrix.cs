namespace Cutpoint.Numerics;

/// <summary>
/// The lower triangle of a symmetric matrix whose first <see cref="Band"/> rows are tridiagonal and whose other rows are dense.
/// A cumulative model's information has this shape, so a response with 100,000 values costs linear time and memory.
/// </summary>
internal sealed class SymmetricMatrix
{
    private readonly double[] entries;

    public SymmetricMatrix(int size, int band = 0)
    {
        (Size, Band) = (size, band);
        entries = new double[size == 0 ? 0 : Origin(size - 1) + size];
    }

    public int Size { get; }

    public int Band { get; }

    /// <summary>An entry, in either order. It must lie inside the stored shape.</summary>
    public ref double this[int i, int j] => ref i >= j ? ref entries[Origin(i) + j] : ref entries[Origin(j) + i];

    /// <summary>The first column that a row stores.</summary>
    public int First(int row) => row < Band ? Math.Max(row - 1, 0) : 0;

    /// <summary>A row's entries from one column up to, but without, another.</summary>
    public Span<double> Row(int row, int from, int to) => entries.AsSpan(Origin(row) + from, to - from);

    public bool IsFinite() => double.IsFinite(Lanes.Largest(entries));

    public SymmetricMatrix Copy()
    {
        var copy = new SymmetricMatrix(Size, Band);
        entries.CopyTo(copy.entries, 0);
        return copy;
    }

    public void Add(SymmetricMatrix other) => Lanes.AddScaled(entries, 1, other.entries);

    public double LargestDiagonal()
    {
        var largest = 0.0;
        for (var i = 0; i < Size; i++)
        {
            largest = Math.Max(largest, Math.Abs(this[i, i]));
        }
        return largest;
    }

    public double[] Multiply(ReadOnlySpan<double> x)
    {
        var product = new double[Size];
        for (var i = 0; i < Size; i++)
        {
            var first = First(i);
            product[i] += Lanes.Dot(Row(i, first, i + 1), x[first..]);
            Lanes.AddScaled(product.AsSpan(first), x[i], Row(i, first, i));
        }
        return product;
    }

    // Where column zero of a row would lie.
    private int Origin(int row) => row < Band ? row : (int)(Math.Max((2 * Band) - 1, 0) + ((long)(row - Band) * (row + Band + 1) / 2));
}
