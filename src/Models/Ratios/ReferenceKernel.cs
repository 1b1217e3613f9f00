namespace Cutpoint;

/// <summary>
/// p_j / (p_j + p_J) = F(eta_j), so p_j is proportional to its own odds. A predictor of minus infinity removes a category.
/// </summary>
internal sealed class ReferenceKernel(Link link, int categories, int capacity) : LogOddsKernel(link, categories, capacity)
{
    protected override bool Accumulates => false;

    public override double[] Ratios(double[] totals) => Array.ConvertAll(totals[..^1], total => total / (total + totals[^1]));
}
