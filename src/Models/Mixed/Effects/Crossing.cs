using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Which of the rest's effects each group meets: the pattern, in compressed rows, of the Hessian's block between the two.
/// Where the crossing is nearly full, the pattern is filled, so that its values form a dense matrix.
/// </summary>
internal sealed class Crossing
{
    /// <summary>About how many multiply-adds the dense kernel does in the time of one scattered update.</summary>
    public const double DenseAdvantage = 16;

    public Crossing(EffectLayout layout)
    {
        EffectColumn[] terms = [.. layout.Columns.Where(column => column is { Position: not null, Index: 0 })];
        var (groups, rest) = (layout.Groups, layout.Rest);
        Start = new int[groups + 1];
        var seen = new int[rest];
        long entries = 0;
        for (var group = 0; group < groups; group++)
        {
            var met = Meet(layout, terms, group, seen, []);
            (entries, Pairs) = (entries + met, Pairs + (0.5 * met * met));
            Start[group + 1] = entries <= Array.MaxLength ? (int)entries : throw MemoryEstimate.TooManyEntries();
        }
        IsDense = layout.ComponentStart.Length == 2 && (long)groups * rest <= Array.MaxLength
            && 0.5 * groups * rest * rest < DenseAdvantage * Pairs && rest > 16;
        Entry = new int[]?[layout.Columns.Length];

        // One intercept, met at most once by each group, is the common case and the largest: its entries are the rows themselves.
        if (terms is [{ TermSize: 1 } only] && entries == layout.Rows && (!IsDense || entries == (long)groups * rest))
        {
            Effect = only.Position!;
            return;
        }
        for (var group = 0; IsDense && group <= groups; group++)
        {
            Start[group] = group * rest;
        }
        Effect = new int[Start[^1]];
        var entryOf = Array.ConvertAll(terms, _ => new int[layout.Rows]);
        Fill(layout, terms, entryOf);
        for (int c = layout.GroupSize, t = -1; c < Entry.Length; c++)
        {
            Entry[c] = entryOf[t += layout.Columns[c].Index == 0 ? 1 : 0];
        }
    }

    /// <summary>Each group's first entry, and then the number of entries.</summary>
    public int[] Start { get; }

    /// <summary>Each entry's effect, rising within a group.</summary>
    public int[] Effect { get; }

    /// <summary>For each column of the rest, the entry of the first effect of each row's level; null when that is the row itself.</summary>
    public int[]?[] Entry { get; }

    public bool IsDense { get; }

    /// <summary>Half the sum over groups of the squared number of entries: the work of eliminating the groups.</summary>
    public double Pairs { get; }

    /// <summary>Arrays with a value for each entry, not yet set.</summary>
    public double[][] NewPlanes(int count) => [.. Enumerable.Range(0, count).Select(_ => LargeArray.Uninitialised<double>(Effect.Length))];

    /// <summary>Counts the distinct effects that a group meets, and lists them if there is room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Meet(EffectLayout layout, EffectColumn[] terms, int group, int[] seen, Span<int> effects)
    {
        var met = 0;
        foreach (var term in terms)
        {
            foreach (var position in term.Position.AsSpan(layout.GroupStart[group]..layout.GroupStart[group + 1]))
            {
                if (seen[position] == group + 1)
                {
                    continue;
                }
                seen[position] = group + 1;
                for (var a = 0; a < term.TermSize && !effects.IsEmpty; a++)
                {
                    effects[met + a] = position + a;
                }
                met += term.TermSize;
            }
        }
        return met;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(EffectLayout layout, EffectColumn[] terms, int[][] entryOf)
    {
        int[] seen = new int[layout.Rest], place = new int[layout.Rest];
        for (var group = 0; group < layout.Groups; group++)
        {
            var effects = Effect.AsSpan(Start[group]..Start[group + 1]);
            if (!IsDense)
            {
                Meet(layout, terms, group, seen, effects);
                effects.Sort();
            }
            for (var e = 0; e < effects.Length; e++)
            {
                effects[e] = IsDense ? e : effects[e];
                place[effects[e]] = Start[group] + e;
            }
            for (var t = 0; t < terms.Length; t++)
            {
                for (var row = layout.GroupStart[group]; row < layout.GroupStart[group + 1]; row++)
                {
                    entryOf[t][row] = place[terms[t].Position![row]];
                }
            }
        }
    }
}
