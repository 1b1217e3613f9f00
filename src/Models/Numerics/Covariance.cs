namespace Cutpoint.Numerics;

/// <summary>
/// The inverse of an information matrix, read through linear forms of the parameters. Active inequalities are treated as
/// equalities. A form that the data do not determine gets NaN.
/// </summary>
internal sealed class Covariance
{
    private readonly CholeskyFactor? factor;
    private readonly SymmetricMatrix? selected;
    private readonly List<double[]> held = [];

    public Covariance(SymmetricMatrix information, IReadOnlyList<double[]> active)
    {
        var stiffened = Newton.Stiffen(information, active);
        factor = CholeskyFactor.Of(stiffened);
        ConditionNumber = factor?.ConditionNumber(stiffened) ?? double.NaN;
        selected = factor is { IsBanded: true } ? factor.SelectedInverse() : null;
        for (var k = 0; factor is not null && k < active.Count; k++)
        {
            var normal = factor.Forward(active[k]);
            ConeProjection.Orthogonalise(normal, held);
            Lanes.ShiftAndScale(normal, 0, 1 / Math.Sqrt(Lanes.Dot(normal, normal)));
            held.Add(normal);
        }
    }

    public double ConditionNumber { get; }

    /// <summary>The standard error of a form. With a banded matrix it may hold one banded parameter at most.</summary>
    public double StandardError(LinearForm form)
    {
        // In extreme units the variance would leave the range of a double, though its root does not.
        var size = Lanes.Largest(form.Factors);
        return size == 0 ? 0 : size * Math.Sqrt(Variance(form with { Factors = Array.ConvertAll(form.Factors, f => f / size) }));
    }

    private double Variance(LinearForm form)
    {
        if (selected is null)
        {
            return Root(form) is { } root ? Lanes.Dot(root, root) : double.NaN;
        }
        var sum = 0.0;
        for (var a = 0; a < form.Indices.Length; a++)
        {
            for (var b = 0; b < form.Indices.Length; b++)
            {
                sum += form.Factors[a] * form.Factors[b] * selected[form.Indices[a], form.Indices[b]];
            }
        }
        return sum;
    }

    /// <summary>A vector whose dot products with the others are the covariances, or null where those do not exist.</summary>
    public double[]? Root(LinearForm form)
    {
        if (factor is null)
        {
            return null;
        }
        var dense = form.ToDense(factor.Size);
        var root = factor.Forward(dense);
        if (factor.TouchesFlatDirection(dense, root))
        {
            return null;
        }
        ConeProjection.Orthogonalise(root, held);
        return root;
    }
}
