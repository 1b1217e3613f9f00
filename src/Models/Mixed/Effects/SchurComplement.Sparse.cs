using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

// Where each group meets few of the rest, the work is one scattered update for each pair of a group's entries.
internal sealed unsafe partial class SchurComplement
{
    /// <summary>Asks for the start of the next meeting's group, which lies anywhere in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(int meeting, int* effect, double* u, double* t)
    {
        if (Sse.IsSupported && (uint)meeting < (uint)meetings.Length)
        {
            var (first, entry) = meetings[meeting];
            Sse.Prefetch0(u + entry);
            for (var e = first; e < first + 32; e += 8)
            {
                Sse.Prefetch0(effect + e);
                Sse.Prefetch0(u + e);
                Sse.Prefetch0(t + e);
            }
        }
    }

    /// <summary>One row of S at a time, so that the scattered target stays in cache while the groups stream past.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractRow(int j, int tile, double[] plane)
    {
        fixed (double* matrix = data, u = plane)
        fixed (int* effect = crossing.Effect)
        {
            var row = matrix + rowOrigin[j];
            for (var m = FirstMeetingFrom(j, tileStart[tile]); m < meetingStart[j + 1] && meetings[m].Entry < tileStart[tile + 1]; m++)
            {
                var (first, entry) = meetings[m];
                var factor = u[entry];
                Prefetch(m + 1, effect, u, u);

                // A group's effects differ, so four can be read before any is written.
                nint e = first;
                for (; e + 3 <= entry; e += 4)
                {
                    double* a = row + (uint)effect[e], b = row + (uint)effect[e + 1], c = row + (uint)effect[e + 2],
                        d = row + (uint)effect[e + 3];
                    double atA = *a - (factor * u[e]), atB = *b - (factor * u[e + 1]), atC = *c - (factor * u[e + 2]),
                        atD = *d - (factor * u[e + 3]);
                    *a = atA;
                    *b = atB;
                    *c = atC;
                    *d = atD;
                }
                for (; e <= entry; e++)
                {
                    row[effect[e]] -= factor * u[e];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyTile(int tile, double[] plane, double[] result)
    {
        var (from, to) = (tileStart[tile], tileStart[tile + 1]);
        fixed (double* matrix = data, u = plane, t = result)
        fixed (int* effect = crossing.Effect)
        {
            for (var j = 0; j < layout.Rest; j++)
            {
                var row = matrix + rowOrigin[j];
                for (var m = FirstMeetingFrom(j, from); m < meetingStart[j + 1] && meetings[m].Entry < to; m++)
                {
                    // Each entry of the lower triangle is fetched once and serves both its places in S^-1.
                    var (first, entry) = meetings[m];
                    var factor = u[entry];
                    Prefetch(m + 1, effect, u, t);
                    Vector128<double> sums = default, factors = Vector128.Create(factor);
                    nint e = first;
                    for (; e + 4 <= entry; e += 4)
                    {
                        var low = Vector128.Create(row[(uint)effect[e]], row[(uint)effect[e + 1]]);
                        var high = Vector128.Create(row[(uint)effect[e + 2]], row[(uint)effect[e + 3]]);
                        sums += (low * Vector128.Load(u + e)) + (high * Vector128.Load(u + e + 2));
                        (Vector128.Load(t + e) + (low * factors)).Store(t + e);
                        (Vector128.Load(t + e + 2) + (high * factors)).Store(t + e + 2);
                    }
                    var sum = (row[j] * factor) + Vector128.Sum(sums);
                    for (; e < entry; e++)
                    {
                        var inverse = row[effect[e]];
                        sum += inverse * u[e];
                        t[e] += inverse * factor;
                    }
                    t[entry] = sum;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstMeetingFrom(int j, int entry)
    {
        var (low, high) = (meetingStart[j], meetingStart[j + 1]);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = meetings[middle].Entry < entry ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Meeting[] ListMeetings()
    {
        foreach (var effect in crossing.Effect)
        {
            meetingStart[effect + 1]++;
        }
        for (var j = 0; j < layout.Rest; j++)
        {
            meetingStart[j + 1] += meetingStart[j];
        }
        var (list, next) = (LargeArray.Uninitialised<Meeting>(crossing.Effect.Length), meetingStart[..^1]);
        for (var group = 0; group < layout.Groups; group++)
        {
            for (var entry = crossing.Start[group]; entry < crossing.Start[group + 1]; entry++)
            {
                list[next[crossing.Effect[entry]]++] = new Meeting(crossing.Start[group], entry);
            }
        }
        return list;
    }

    /// <summary>An entry of the pattern, with the first entry of its group.</summary>
    private readonly record struct Meeting(int First, int Entry);
}
