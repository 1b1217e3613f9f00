namespace Cutpoint;

/// <summary>A categorical response: the levels that occur, in order, and each row's index among them.</summary>
internal sealed record Response(string[] Levels, int[] Codes, IReadOnlyList<Notice> Notices)
{
    /// <summary>Reads the response of a frame's table.</summary>
    /// <param name="variable">The left side of the formula.</param>
    /// <param name="table">Rows with no missing response.</param>
    /// <param name="declared">The user's order of the levels, if given.</param>
    /// <param name="needsOrder">Whether the model depends on the order, which is then never guessed for text.</param>
    public static Response Read(Variable variable, Table table, IReadOnlyList<string>? declared, bool needsOrder)
    {
        // Declared levels settle whether a word among numbers is meant.
        var factor = Factor.Of(variable with { IsFactor = variable.IsFactor || declared is not null }, table);
        var name = Text.Quote(variable.Name);
        if (factor.Levels.Length < 2)
        {
            throw new InputException($"The response {name} has only the level {Text.Quote(factor.Levels[0])} in the rows used. "
                + "A model needs at least two: check the column, and the rows left out.");
        }
        if (declared is null)
        {
            return needsOrder && !factor.IsOrdered && factor.Levels.Length > 2
                ? throw new InputException(
                    $"The response {name} is text with the levels {Text.List(factor.Levels)}, and their order is never guessed. "
                    + "Give it from lowest to highest with --levels (Levels in C#), or use --ratio reference if there is none.")
                : new Response(factor.Levels, factor.Codes, []);
        }

        if (declared.GroupBy(level => level).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new InputException($"--levels names {Text.Quote(repeated.Key)} twice. Name each level once.");
        }
        var codes = factor.CodesIn(declared, (label, row) =>
            $"The response {name} is {Text.Quote(label)} at {table.Locate(row)}, which is not among --levels ({Text.List(declared)}). "
            + $"{Text.Suggest(label, declared)}Add it there, or correct the data.");
        var occurs = new bool[declared.Count];
        foreach (var code in codes)
        {
            occurs[code] = true;
        }
        string[] used = [.. declared.Where((_, k) => occurs[k])], unused = [.. declared.Where((_, k) => !occurs[k])];
        return unused.Length == 0 ? new Response(used, codes, []) : new Response(used, factor.CodesIn(used), [new Notice(
            NoticeCodes.UnusedLevel, $"No observation of {name} has the level {Text.List(unused)}, so the model leaves it out.")]);
    }
}
