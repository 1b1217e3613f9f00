namespace Cutpoint.Bayesian;

/// <summary>The clusters of a formula's (1 | g), each of which has a random intercept.</summary>
internal sealed class Clustering
{
    private readonly Dictionary<string, int> index = new(StringComparer.Ordinal);

    private Clustering(Term group, Table table)
    {
        Group = group;
        string[] keys = [.. Keys(table).OfType<string>().Distinct()];
        foreach (var key in keys)
        {
            index.Add(key, index.Count);
        }
        Labels = Array.ConvertAll(keys, key => key.Replace('\0', ':'));
    }

    public Term Group { get; }

    /// <summary>In order of first appearance.</summary>
    public string[] Labels { get; }

    /// <summary>The clusters in a table's rows, or null if there is no random term.</summary>
    public static Clustering? Of(IReadOnlyList<RandomTerm> terms, Table table)
    {
        if (terms.Count == 0)
        {
            return null;
        }
        if (terms is not [{ Effects: { Terms.Count: 0, Offsets.Count: 0, Intercept: not false } } term])
        {
            throw new InputException($"The Bayesian model takes one random intercept, such as (1 | g), and the formula has "
                + $"{Text.List(terms.Select(t => t.Source))}. Keep one intercept, or use 'cutpoint fit' for other random effects.");
        }
        var clusters = new Clustering(term.Group, table);
        return clusters.Labels.Length > 1 ? clusters : throw new InputException(
            $"{Text.Quote(term.Group.Name)} has one level in the rows used, so its intercept is the thresholds'. Remove {term.Source}.");
    }

    /// <summary>Each row's cluster, or -1 where it is missing or new.</summary>
    public int[] Codes(Table table) => [.. Keys(table).Select(key => key is null ? -1 : index.GetValueOrDefault(key, -1))];

    // The separator cannot be a colon, which labels may hold.
    private IEnumerable<string?> Keys(Table table)
    {
        var factors = Group.Variables.Select(variable => Factor.Of(variable with { IsFactor = true }, table)).ToList();
        return Enumerable.Range(0, table.RowCount).Select(row =>
            factors.Exists(f => f.Codes[row] < 0) ? null : string.Join('\0', factors.Select(f => f.Levels[f.Codes[row]])));
    }
}
