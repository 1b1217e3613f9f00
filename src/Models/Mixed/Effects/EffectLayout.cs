using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// The order of rows and random effects that makes the Hessian cheap to factor. The term with the most effects leads:
/// its levels are the <i>groups</i>, and rows are sorted by them. The other terms' effects are the <i>rest</i>, numbered so that
/// effects which no chain of groups connects fall in separate components. A vector of effects holds the rest, then the groups.
/// </summary>
internal sealed class EffectLayout
{
    private const int BlockRows = 1024, PartRows = 6000, MostParts = 32;

    /// <param name="terms">The random terms.</param>
    /// <param name="rowOrder">The original row at each sorted place.</param>
    public EffectLayout(IReadOnlyList<GroupedTerm> terms, out int[] rowOrder)
    {
        Leading = Enumerable.Range(0, terms.Count).MaxBy(t => (long)terms[t].Levels * terms[t].Size);
        (Groups, GroupSize) = (terms[Leading].Levels, terms[Leading].Size);
        (GroupStart, var order) = SortByLevel(terms[Leading]);
        int[] others = [.. Enumerable.Range(0, terms.Count).Where(t => t != Leading)];

        LevelPosition = new int[terms.Count][];
        ComponentStart = NumberTheRest(terms, others, order);
        Rest = ComponentStart[^1];
        LevelPosition[Leading] = [.. Enumerable.Range(0, Groups).Select(group => Rest + (group * GroupSize))];
        BlockStart = Split(GroupStart, BlockRows);
        var partRows = Math.Max(PartRows, (Rows / MostParts) + 1);
        PartStart = Split(Array.ConvertAll(BlockStart, group => GroupStart[group]), partRows);

        var positions = new int[]?[terms.Count];
        foreach (var t in others)
        {
            var position = positions[t] = LargeArray.Uninitialised<int>(Rows);
            Threads.For(Parts, part => Place(terms[t].Level, LevelPosition[t], position, order, part, sort: t == others[0]));
        }
        rowOrder = order;
        var firstParameter = new int[terms.Count + 1];
        for (var t = 0; t < terms.Count; t++)
        {
            firstParameter[t + 1] = firstParameter[t] + terms[t].ParameterCount;
        }
        FirstParameter = firstParameter;
        Columns = [.. others.Prepend(Leading).SelectMany(t => terms[t].Columns.Select((z, index) => new EffectColumn(
            index, terms[t].Size, firstParameter[t], z is null ? null : Array.ConvertAll(order, row => z[row]), positions[t])))];
    }

    /// <summary>The index of the term whose levels are the groups.</summary>
    public int Leading { get; }

    public int Groups { get; }

    /// <summary>The number of effects of one group.</summary>
    public int GroupSize { get; }

    /// <summary>The number of effects of the other terms.</summary>
    public int Rest { get; }

    public int Effects => Rest + (Groups * GroupSize);

    public int Rows => GroupStart[^1];

    /// <summary>Each group's first sorted row, and then the number of rows.</summary>
    public int[] GroupStart { get; }

    /// <summary>The first group of each block: a run of whole groups whose working arrays stay in cache.</summary>
    public int[] BlockStart { get; }

    /// <summary>The first block of each part: a thread's task, with sums of its own that are added in order.</summary>
    public int[] PartStart { get; }

    public int Parts => PartStart.Length - 1;

    /// <summary>The first effect of each connected component of the rest.</summary>
    public int[] ComponentStart { get; }

    /// <summary>For each term and level, where its first effect stands in a vector of effects.</summary>
    public int[][] LevelPosition { get; }

    /// <summary>Where each term's Lambda starts among the covariance parameters, and then their number.</summary>
    public int[] FirstParameter { get; }

    /// <summary>The columns of Z that a row touches: the group's first, then the rest.</summary>
    public EffectColumn[] Columns { get; }

    public (int First, int End) GroupsOf(int part) => (BlockStart[PartStart[part]], BlockStart[PartStart[part + 1]]);

    /// <summary>Cuts items with the given starts into runs of at least the given size; returns each run's first item.</summary>
    public static int[] Split(int[] starts, int size)
    {
        List<int> runs = [0];
        for (var item = 1; item < starts.Length; item++)
        {
            if (starts[item] - starts[runs[^1]] >= size || item == starts.Length - 1)
            {
                runs.Add(item);
            }
        }
        return [.. runs];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Order) SortByLevel(GroupedTerm term)
    {
        var (starts, order) = (new int[term.Levels + 1], LargeArray.Uninitialised<int>(term.Level.Length));
        foreach (var level in term.Level)
        {
            starts[level + 1]++;
        }
        for (var level = 0; level < term.Levels; level++)
        {
            starts[level + 1] += starts[level];
        }
        var next = starts[..^1];
        for (var row = 0; row < order.Length; row++)
        {
            order[next[term.Level[row]]++] = row;
        }
        return (starts, order);
    }

    /// <summary>Joins levels that share a group (union-find), and numbers each component's levels from the commonest down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NumberTheRest(IReadOnlyList<GroupedTerm> terms, int[] others, int[] order)
    {
        (int Term, int Level)[] nodes = [.. others.SelectMany(t => Enumerable.Range(0, terms[t].Levels).Select(level => (t, level)))];
        int[] parent = [.. Enumerable.Range(0, nodes.Length)], count = new int[nodes.Length];
        var offset = 0;
        foreach (var t in others)
        {
            LevelPosition[t] = new int[terms[t].Levels];
            int[] level = terms[t].Level, anchor = terms[others[0]].Level;
            for (var group = 0; group < Groups; group++)
            {
                var root = Root(parent, anchor[order[GroupStart[group]]]);
                foreach (var row in order.AsSpan(GroupStart[group]..GroupStart[group + 1]))
                {
                    count[offset + level[row]]++;
                    parent[Root(parent, offset + level[row])] = root;
                }
            }
            offset += terms[t].Levels;
        }

        int[] sorted = [.. Enumerable.Range(0, nodes.Length)];
        Array.Sort(Array.ConvertAll(sorted, node => ((long)Root(parent, node) << 32) - count[node]), sorted);
        List<int> starts = [];
        var position = 0;
        for (var i = 0; i < sorted.Length; i++)
        {
            if (i == 0 || Root(parent, sorted[i]) != Root(parent, sorted[i - 1]))
            {
                starts.Add(position);
            }
            var (t, level) = nodes[sorted[i]];
            LevelPosition[t][level] = position;
            position += terms[t].Size;
        }
        return [.. starts, position];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Root(int[] parent, int node)
    {
        while (parent[node] != node)
        {
            node = parent[node] = parent[parent[node]];
        }
        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int[] level, int[] place, int[] position, int[] order, int part, bool sort)
    {
        var (first, end) = GroupsOf(part);
        for (var group = first; group < end; group++)
        {
            var ordered = true;
            for (var i = GroupStart[group]; i < GroupStart[group + 1]; i++)
            {
                position[i] = place[level[order[i]]];
                ordered &= i == GroupStart[group] || position[i - 1] <= position[i];
            }
            if (sort && !ordered)
            {
                Array.Sort(position, order, GroupStart[group], GroupStart[group + 1] - GroupStart[group]);
            }
        }
    }
}

/// <summary>One of the columns of Z that every row touches, in sorted rows.</summary>
/// <param name="Index">Its place in its term.</param>
/// <param name="TermSize">The number of columns in its term.</param>
/// <param name="FirstParameter">Where its term's Lambda starts among the covariance parameters.</param>
/// <param name="Values">Its values; null for an intercept.</param>
/// <param name="Position">For each row, where the first effect of its level stands; null for the leading term.</param>
internal sealed record EffectColumn(int Index, int TermSize, int FirstParameter, double[]? Values, int[]? Position)
{
    /// <summary>Where Lambda[Index, column] stands among the covariance parameters.</summary>
    public int Parameter(int column) => FirstParameter + (Index * (Index + 1) / 2) + column;
}
