namespace Cutpoint.Numerics;

/// <summary>A sparse linear function of the parameters: the sum of Factors[k] * x[Indices[k]].</summary>
internal readonly record struct LinearForm(int[] Indices, double[] Factors)
{
    public static LinearForm Zero { get; } = new([], []);

    public static LinearForm FromDense(ReadOnlySpan<double> factors)
    {
        List<int> indices = [];
        List<double> kept = [];
        for (var i = 0; i < factors.Length; i++)
        {
            if (factors[i] != 0)
            {
                indices.Add(i);
                kept.Add(factors[i]);
            }
        }
        return new LinearForm([.. indices], [.. kept]);
    }

    public double At(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        for (var k = 0; k < Indices.Length; k++)
        {
            sum += Factors[k] * x[Indices[k]];
        }
        return sum;
    }

    /// <summary>target += scale * the form's factors.</summary>
    public void AddTo(Span<double> target, double scale = 1)
    {
        for (var k = 0; k < Indices.Length; k++)
        {
            target[Indices[k]] += scale * Factors[k];
        }
    }

    public double[] ToDense(int size)
    {
        var dense = new double[size];
        AddTo(dense);
        return dense;
    }
}
