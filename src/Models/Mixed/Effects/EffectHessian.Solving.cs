using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

internal sealed partial class EffectHessian
{
    /// <summary>result = S x, without forming S.</summary>
    public void MultiplySchur(double[] x, double[] result)
    {
        Threads.For(layout.Parts, part => MultiplyPart(part, x, partEliminated[part]));
        for (var j = 0; j < layout.Rest; j++)
        {
            result[j] = diagonal[j] * x[j];
        }
        PartSums.AddTo(result, partEliminated);
    }

    /// <summary>The first half of solving H x = b in place: the groups become K b, and the rest the right-hand side for S.</summary>
    public void Forward(double[] b)
    {
        Threads.For(layout.Rest == 0 ? 1 : layout.Parts, part => ForwardPart(part, b));
        PartSums.AddTo(b, partEliminated);
    }

    /// <summary>The second half: given the rest's solution in its place, finds the groups'.</summary>
    public void Backward(double[] x) => Threads.For(layout.Rest == 0 ? 1 : layout.Parts, part => BackwardPart(part, x));

    /// <summary>With one term a solve is too little work to share out.</summary>
    private (int First, int End) GroupsToSolve(int part) => layout.Rest == 0 ? (0, layout.Groups) : layout.GroupsOf(part);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyPart(int part, double[] x, double[] sums)
    {
        Array.Clear(sums);
        var (first, end) = layout.GroupsOf(part);
        for (var group = first; group < end; group++)
        {
            foreach (var plane in Planes)
            {
                Subtract(group, plane, Gather(group, plane, x), sums);
            }
        }
        foreach (var (one, other, values) in pairs)
        {
            for (var row = layout.GroupStart[first]; row < layout.GroupStart[end]; row++)
            {
                var (j, k) = (one.Position![row] + one.Index, other.Position![row] + other.Index);
                sums[j] += values[row] * x[k];
                sums[k] += values[row] * x[j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardPart(int part, double[] b)
    {
        Array.Clear(partEliminated[part]);
        var (first, end) = GroupsToSolve(part);
        for (var group = first; group < end; group++)
        {
            var own = b.AsSpan(layout.Rest + (group * layout.GroupSize), layout.GroupSize);
            SmallMatrix.Multiply(Factor(group), own);
            for (var a = 0; a < own.Length; a++)
            {
                Subtract(group, Planes[a], own[a], partEliminated[part]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackwardPart(int part, double[] x)
    {
        var (first, end) = GroupsToSolve(part);
        for (var group = first; group < end; group++)
        {
            var own = x.AsSpan(layout.Rest + (group * layout.GroupSize), layout.GroupSize);
            for (var a = 0; a < own.Length; a++)
            {
                own[a] -= Gather(group, Planes[a], x);
            }
            SmallMatrix.MultiplyTransposed(Factor(group), own);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gather(int group, double[] plane, double[] x)
    {
        var u = plane.AsSpan(Crossing.Start[group]..Crossing.Start[group + 1]);
        var effects = Crossing.Effect.AsSpan(Crossing.Start[group], u.Length);
        if (Crossing.IsDense)
        {
            return Lanes.Dot(u, x);
        }
        double even = 0, odd = u.Length % 2 == 1 ? u[^1] * x[effects[^1]] : 0;
        for (var e = 1; e < u.Length; e += 2)
        {
            even += u[e - 1] * x[effects[e - 1]];
            odd += u[e] * x[effects[e]];
        }
        return even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Subtract(int group, double[] plane, double factor, double[] sums)
    {
        var u = plane.AsSpan(Crossing.Start[group]..Crossing.Start[group + 1]);
        var effects = Crossing.Effect.AsSpan(Crossing.Start[group], u.Length);
        if (Crossing.IsDense)
        {
            Lanes.AddScaled(sums, -factor, u);
            return;
        }
        for (var e = 0; e < u.Length; e++)
        {
            sums[effects[e]] -= factor * u[e];
        }
    }
}
