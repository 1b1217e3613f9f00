using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// The thresholds as linear functions of their free parameters: the intercept block of the design (León Velasco 2022, 3.2.3).
/// </summary>
internal sealed class ThresholdMap
{
    private readonly Thresholds kind;

    public ThresholdMap(Thresholds kind, int cuts)
    {
        this.kind = cuts == 1 ? Thresholds.Flexible : kind;
        Forms = new LinearForm[cuts];
        for (var cut = 0; cut < cuts; cut++)
        {
            var mirror = cuts - 1 - cut;
            Forms[cut] = this.kind switch
            {
                Thresholds.Flexible => new LinearForm([cut], [1]),
                Thresholds.Equidistant => new LinearForm([0, 1], [1, (cut - mirror) / (cuts - 1.0)]),
                Thresholds.Symmetric when cut != mirror => new LinearForm([0, 1 + Math.Min(cut, mirror)], [1, Math.Sign(cut - mirror)]),
                _ => new LinearForm([0], [1]),
            };
        }
        Count = Forms.Max(form => form.Indices[^1]) + 1;
    }

    /// <summary>One for each cut.</summary>
    public LinearForm[] Forms { get; }

    /// <summary>The number of free parameters.</summary>
    public int Count { get; }

    public bool IsFlexible => kind == Thresholds.Flexible;

    /// <summary>The parameters whose thresholds are nearest to the given ones. Increasing thresholds stay increasing.</summary>
    public double[] Nearest(ReadOnlySpan<double> thresholds)
    {
        // Each structure's columns are orthogonal, so least squares takes them one at a time.
        double[] products = new double[Count], squares = new double[Count];
        for (var cut = 0; cut < Forms.Length; cut++)
        {
            Forms[cut].AddTo(products, thresholds[cut]);
            for (var k = 0; k < Forms[cut].Indices.Length; k++)
            {
                squares[Forms[cut].Indices[k]] += Forms[cut].Factors[k] * Forms[cut].Factors[k];
            }
        }
        for (var k = 0; k < Count; k++)
        {
            products[k] /= squares[k];
        }
        return products;
    }
}
