namespace Cutpoint;

/// <summary>p_j / (p_j + p_{j+1}) = F(eta_j), so p_j is proportional to the product of the odds of cuts j to J - 1.</summary>
internal sealed class AdjacentKernel(Link link, int categories, int capacity) : LogOddsKernel(link, categories, capacity)
{
    protected override bool Accumulates => true;

    public override double[] Ratios(double[] totals) => [.. totals[..^1].Select((total, j) => total / (total + totals[j + 1]))];
}
