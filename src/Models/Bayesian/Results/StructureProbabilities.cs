using MathNet.Numerics.Statistics;

namespace Cutpoint.Bayesian;

/// <summary>The posterior probability of each state of one column.</summary>
/// <param name="Name">The column, as its slope is named.</param>
/// <param name="Excluded">That its slopes are zero.</param>
/// <param name="Proportional">That it has one slope.</param>
/// <param name="NonProportional">That it has a slope for each cut.</param>
/// <param name="MonteCarloError">The largest Monte Carlo standard error of the three.</param>
/// <param name="ChainSd">The largest SD of the three across chains; NaN with one chain.</param>
public sealed record StructureProbabilities(
    string Name, double Excluded, double Proportional, double NonProportional, double MonteCarloError, double ChainSd)
{
    /// <summary>The probability of one slope, given that the column is in the model.</summary>
    public double ProportionalIfIncluded => Proportional / (Proportional + NonProportional);

    internal static StructureProbabilities Of(string name, int covariate, Draw[][] draws)
    {
        var shares = Array.ConvertAll(Enum.GetValues<ColumnState>(), state => Share(draws, draw => draw.State(covariate) == state));
        return new(name, shares[0].Value, shares[1].Value, shares[2].Value, shares.Max(s => s.Error), shares.Max(s => s.ChainSd));
    }

    internal static (double Value, double Error, double ChainSd) Share(Draw[][] draws, Func<Draw, bool> holds)
    {
        var chains = Array.ConvertAll(draws, chain => Array.ConvertAll(chain, draw => holds(draw) ? 1.0 : 0));
        var byChain = Array.ConvertAll(chains, chain => chain.Average());
        var share = byChain.Average();
        var ess = ChainDiagnostics.MeanEss(chains);
        return (share, double.IsNaN(ess) ? 0 : Math.Sqrt(share * (1 - share) / ess), ArrayStatistics.StandardDeviation(byChain));
    }
}

/// <summary>The posterior probability of one whole model.</summary>
/// <param name="States">Each column's state, in the order of <see cref="Posterior.Structures"/>.</param>
/// <param name="Probability">The share of draws in this model.</param>
/// <param name="MonteCarloError">Its Monte Carlo standard error.</param>
/// <param name="ChainSd">Its SD across chains; NaN with one chain.</param>
public sealed record ModelProbability(IReadOnlyList<ColumnState> States, double Probability, double MonteCarloError, double ChainSd);
