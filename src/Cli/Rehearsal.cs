using System.Reflection;
using System.Runtime.CompilerServices;
using Cutpoint.Mixed;
using Cutpoint.Numerics;

namespace Cutpoint.Cli;

/// <summary>
/// Readies a fit's code on a spare core while the real command is parsed and its data are read. Vector kernels are compiled for
/// the processor at hand, on first use, and that takes longer than a small fit does. No result depends on this.
/// </summary>
internal static class Rehearsal
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["fit" or "compare" or "step" or "rank", _, _, ..])
        {
            var isMixed = Array.Exists(args, arg => arg.Contains('~') && arg.Contains('|'));
            new Thread(() => Run(isMixed)) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool isMixed)
    {
        if (isMixed)
        {
            // The last to be needed come first, so that the two threads do not queue for the same method.
            Compile(typeof(MarginalLikelihood), typeof(InverseHessian), typeof(EffectSolver), typeof(EffectHessian), typeof(SmallMatrix),
                typeof(JointDensity), typeof(RowBlock), typeof(ConditionalRows), typeof(FixedPart), typeof(CumulativeKernel),
                typeof(LogitLink), typeof(BlockLikelihood), typeof(CrossProduct));
        }
        Threads.Limit = 1;
        var toy = SimulatedRatings.Model8(levels: isMixed ? 30 : 8);
        _ = Model.Fit(toy.ToTable(), isMixed ? toy.Formula : "y ~ a + factor(b)").Summary();
    }

    private static void Compile(params Type[] kernels)
    {
        const BindingFlags All = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (var method in kernels.SelectMany(type => type.GetMethods(All)))
        {
            if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization) && !method.ContainsGenericParameters)
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
