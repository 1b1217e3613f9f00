using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cutpoint.Mixed;

/// <summary>
/// How a term (z | g) reads rows: the coding of z and the levels of g. A fit keeps it, so that new rows code the same way.
/// </summary>
/// <param name="Term">The term.</param>
/// <param name="Effects">The columns z.</param>
/// <param name="Labels">[variable of g][level]: a level of a:b has a label for a and one for b.</param>
internal sealed record RandomCoding(RandomTerm Term, Coding Effects, string[][] Labels)
{
    public string Group => Term.Group.Name;

    public int Size => Effects.Columns.Count;

    public int Levels => Labels[0].Length;

    /// <summary>The effects' terms, which have an intercept unless they say 0.</summary>
    public static TermList EffectTerms(RandomTerm term) => term.Effects with { Intercept = term.Effects.Intercept ?? true };

    /// <summary>Codes a term with the levels that occur in complete rows, and gives each row's level.</summary>
    public static RandomCoding Learn(RandomTerm term, Table table, out int[] levelOfRow)
    {
        var first = Factor.Of(term.Group.Variables[0] with { IsFactor = true }, table);
        string[][] labels = [first.Levels];
        levelOfRow = first.Codes;
        foreach (var variable in term.Group.Variables.Skip(1))
        {
            var next = Factor.Of(variable with { IsFactor = true }, table);
            var pairs = NumberPairs(levelOfRow, next.Codes);
            labels = [.. labels.Select(earlier => Array.ConvertAll(pairs, pair => earlier[pair >> 32])),
                Array.ConvertAll(pairs, pair => next.Levels[(int)pair])];
        }
        return new RandomCoding(term, Coding.Learn(EffectTerms(term), table, impliedIntercept: false), labels);
    }

    public string Label(int level) => Labels.Length == 1 ? Labels[0][level] : string.Join(':', Labels.Select(labels => labels[level]));

    /// <summary>Each row's level, or -1 where it is missing or new.</summary>
    public int[] Find(Table table)
    {
        int[] ofLevel = new int[Levels], ofRow = new int[table.RowCount];
        foreach (var (variable, labels) in Term.Group.Variables.Zip(Labels))
        {
            // The levels and the rows are numbered together, one variable at a time, so that equal numbers mean equal labels.
            string[] distinct = [.. labels.Distinct()];
            var known = new Factor(labels, [.. Enumerable.Range(0, Levels)], false).CodesIn(distinct);
            var given = Factor.Of(variable with { IsFactor = true }, table).CodesIn(distinct);
            var pairs = NumberPairs(ofLevel, known);
            for (var row = 0; row < ofRow.Length; row++)
            {
                ofRow[row] = ofRow[row] < 0 || given[row] < 0 ? -1 : Math.Max(-1, Array.BinarySearch(pairs, Pair(ofRow[row], given[row])));
            }
        }
        int[] levelOfNumber = [.. Enumerable.Range(0, Levels)];
        Array.Sort(ofLevel, levelOfNumber);
        return Array.ConvertAll(ofRow, number => number < 0 ? -1 : levelOfNumber[number]);
    }

    private static long Pair(int first, int second) => ((long)first << 32) + second;

    /// <summary>Overwrites the first codes with each row's rank among the distinct pairs, and returns those in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] NumberPairs(int[] first, int[] second)
    {
        // A long's own hash folds its halves together, which would put most pairs in a few buckets.
        const long Scatter = 0x2545F4914F6CDD1D;
        var seen = new Dictionary<long, int>();
        List<long> pairs = [];
        for (var row = 0; row < first.Length; row++)
        {
            var pair = Pair(first[row], second[row]);
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, unchecked(pair * Scatter), out var known);
            if (!known)
            {
                number = pairs.Count;
                pairs.Add(pair);
            }
            first[row] = number;
        }
        long[] sorted = [.. pairs];
        Array.Sort(sorted);
        var rank = pairs.ConvertAll(pair => Array.BinarySearch(sorted, pair));
        foreach (ref var number in first.AsSpan())
        {
            number = rank[number];
        }
        return sorted;
    }
}
