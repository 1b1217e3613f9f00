namespace Cutpoint.Trees;

/// <summary>Reads trees, partial orders and lists of levels. They share their punctuation and their way of quoting a level.</summary>
/// <param name="text">What the user typed.</param>
/// <param name="option">The option that it was typed for, for messages.</param>
internal sealed class TreeNotation(string text, string option)
{
    private const string Punctuation = "(),<\"";
    private int at;

    /// <summary>A level as it must be typed. Braces are quoted too, so that no level looks like the label of a group.</summary>
    public static string Quote(string level) =>
        level.Length > 0 && level == level.Trim() && !level.AsSpan().ContainsAny(Punctuation + "{}")
            ? level
            : $"\"{level.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>A tree, whose outer parentheses may be left out.</summary>
    public PartitionTree ReadTree() => Ended(Children(depth: 0));

    /// <summary>Chains such as a &lt; b &lt; c, with commas between them.</summary>
    public List<List<string>> ReadChains() => Ended(Separated(',', () => Separated('<', () => Level(Punctuation))));

    /// <summary>Levels with commas between them, and the text after the colon that ends them.</summary>
    public (List<string> Levels, string Remainder) ReadLevelsAndRest()
    {
        var levels = Separated(',', () => Level(Punctuation + ":"));
        return Take(':') ? (levels, text[at..]) : throw Expected("a colon after the node's levels");
    }

    private PartitionTree Children(int depth)
    {
        if (depth > ModelLimits.Levels)
        {
            throw new InputException($"{option} is nested more than {ModelLimits.Levels} deep. Remove some parentheses.");
        }
        PartitionTree Child()
        {
            if (!Take('('))
            {
                return PartitionTree.Leaf(Level(Punctuation));
            }
            var inner = Children(depth + 1);
            return Take(')') ? inner : throw Expected("')'");
        }

        var first = Child();
        var isOrdered = Take('<');
        var rest = isOrdered || Take(',') ? Separated(isOrdered ? '<' : ',', Child) : [];
        if (Take('<') || Take(','))
        {
            throw new InputException($"A node of {option} has both ',' and '<' between its children. Group them, as in (a,(b<c)).");
        }
        return isOrdered ? PartitionTree.Ordered([first, .. rest]) : PartitionTree.Group([first, .. rest]);
    }

    private string Level(string ends)
    {
        if (!Take('"'))
        {
            var length = text.AsSpan(at).IndexOfAny(ends) is var found and >= 0 ? found : text.Length - at;
            at += length > 0 ? length : throw Expected("a level");
            return text[(at - length)..at].TrimEnd();
        }
        var start = at;
        for (; at < text.Length; at++)
        {
            // Two quotes stand for one.
            if (text[at] == '"' && (++at == text.Length || text[at] != '"'))
            {
                return text[start..(at - 1)].Replace("\"\"", "\"", StringComparison.Ordinal);
            }
        }
        throw Expected("a closing double quote");
    }

    private List<T> Separated<T>(char separator, Func<T> read)
    {
        List<T> items = [read()];
        while (Take(separator))
        {
            items.Add(read());
        }
        return items;
    }

    private bool Take(char wanted)
    {
        SkipSpaces();
        var found = at < text.Length && text[at] == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private void SkipSpaces() => at = text.Length - text.AsSpan(at).TrimStart().Length;

    private T Ended<T>(T result)
    {
        SkipSpaces();
        return at == text.Length ? result : throw Expected("nothing more");
    }

    private InputException Expected(string what) => new(
        $"{option} needs {what} {(at == text.Length ? "at the end" : $"at character {Text.Number(at + 1)}")} of {Text.Quote(text)}. "
        + "Correct it, and put a level that holds punctuation in double quotes.");
}
