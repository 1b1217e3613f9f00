using Cutpoint.Mixed;
using Cutpoint.Numerics;

namespace Cutpoint.Cli;

/// <summary>
/// Fits a toy model on a spare core while the real command is parsed and its data are read. Vector kernels are compiled for
/// the processor at hand, on first use, and that takes longer than a small fit does.
/// </summary>
internal static class Rehearsal
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["fit" or "compare" or "step" or "rank", _, _, ..])
        {
            var isMixed = Array.Exists(args, arg => arg.Contains('~') && arg.Contains('|'));
            new Thread(() => Fit(isMixed)) { IsBackground = true }.Start();
        }
    }

    private static void Fit(bool isMixed)
    {
        Threads.Limit = 1;
        var toy = SimulatedRatings.Model8(levels: isMixed ? 30 : 8);
        _ = Model.Fit(toy.ToTable(), isMixed ? toy.Formula : "y ~ a + factor(b)").Summary();
    }
}
