using Cutpoint.Bayesian;

namespace Cutpoint.Tests.Bayesian;

public class DiagnosticsTests
{
    // R's posterior 1.4.0: rhat, ess_bulk, ess_tail and mcse_mean of the series that Chains makes.
    [Theory]
    [InlineData(0, 0, 500, 4, false, 1.000265348, 1924.849718, 1929.88201, 0.006527834544)]
    [InlineData(0.9, 0, 501, 4, false, 1.036074955, 113.3481592, 216.8503, 0.06130867481)]
    [InlineData(-0.6, 0, 400, 2, false, 0.9987431441, 2322.47199, 750.2838769, 0.00703877705)]
    [InlineData(0.5, 0.3, 300, 3, false, 1.278530149, 8.851880753, 77.43437479, 0.138532924)]
    [InlineData(0.7, 0, 500, 4, true, 1.00875777, 365.4272336, 471.9334924, 0.01206969879)]
    [InlineData(0.995, 0, 60, 1, false, 1.688245284, 1.830467467, 21.63102934, 0.5437543151)]
    public void They_agree_with_the_posterior_package(
        double correlation, double shift, int draws, int chains, bool atom, double rHat, double bulk, double tail, double error)
    {
        var found = Marginal.Diagnose("x", Chains(correlation, shift, draws, chains, atom));
        Assert.Equal(rHat, found.RHat, 1e-8 * rHat);
        Assert.Equal(bulk, found.BulkEss, 1e-8 * bulk);
        Assert.Equal(tail, found.TailEss, 1e-8 * tail);
        Assert.Equal(error, found.MonteCarloError, 1e-8 * error);
    }

    [Fact]
    public void A_constant_has_none() => Assert.True(Marginal.Diagnose("x", [new double[50], new double[50]]) is
    { Mean: 0, StandardDeviation: 0, RHat: double.NaN, BulkEss: double.NaN, TailEss: double.NaN });

    [Fact]
    public void Chains_stuck_apart_have_a_huge_r_hat() =>
        Assert.True(Marginal.Diagnose("x", [new double[50], [.. Enumerable.Repeat(1.0, 50)]]).RHat > 100);

    // Autoregressions driven by the Lehmer generator, which R reproduces exactly. An atom at zero mimics a slope that is often excluded.
    private static double[][] Chains(double correlation, double shift, int draws, int chains, bool atom)
    {
        var seed = 1L;
        return [.. Enumerable.Range(0, chains).Select(chain =>
        {
            var value = 0.0;
            return Array.ConvertAll(new double[draws], _ =>
            {
                seed = seed * 16807 % int.MaxValue;
                value = (correlation * value) + ((double)seed / int.MaxValue) - 0.5;
                return Math.Max(value + (shift * chain), atom ? 0 : double.MinValue);
            });
        })];
    }
}
