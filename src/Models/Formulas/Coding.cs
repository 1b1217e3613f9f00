namespace Cutpoint;

/// <summary>One column of a design.</summary>
/// <param name="Name">As its coefficient is named: "temp[warm]:contact[yes]".</param>
/// <param name="Term">The term that it belongs to; null for the intercept.</param>
/// <param name="Levels">For each of the term's variables, the level that it indicates, or -1 for a number.</param>
internal sealed record DesignColumn(string Name, Term? Term, int[] Levels);

/// <summary>
/// How terms become numeric columns, by R's rules with treatment contrasts. A fit keeps it, so that new rows code the same way.
/// </summary>
internal sealed class Coding
{
    public const string InterceptName = "(Intercept)";

    /// <summary>Codes terms whose factors have known levels.</summary>
    /// <param name="terms">The terms. They give an intercept column only if they say 1 and none is implied.</param>
    /// <param name="levels">For each factor, by its variable's source text, the levels with the baseline first.</param>
    /// <param name="impliedIntercept">Whether the model has an intercept outside these columns, as thresholds are.</param>
    public Coding(TermList terms, IReadOnlyDictionary<string, string[]> levels, bool impliedIntercept)
    {
        (Terms, Levels) = (terms, levels);
        var columns = new List<DesignColumn>();
        if (terms.Intercept == true && !impliedIntercept)
        {
            columns.Add(new DesignColumn(InterceptName, null, []));
        }

        var spansConstant = impliedIntercept || terms.Intercept != false;
        for (var t = 0; t < terms.Terms.Count; t++)
        {
            var term = terms.Terms[t];
            List<(string Name, int[] Levels)> partial = [("", [])];
            foreach (var variable in term.Variables)
            {
                List<(string Name, int Level)> parts = [(variable.Name, -1)];
                if (levels.TryGetValue(variable.Source, out var labels))
                {
                    // The baseline is dropped when the term without this factor is already in the model.
                    var margin = new Term([.. term.Variables.Where(other => other != variable)]);
                    var hasMargin = margin.Variables.Count == 0
                        ? spansConstant
                        : terms.Terms.Take(t).Any(earlier => earlier.Contains(margin));
                    spansConstant |= margin.Variables.Count == 0;
                    parts = [.. labels.Select((label, k) => ($"{variable.Name}[{label}]", k)).Skip(hasMargin && labels.Length > 1 ? 1 : 0)];
                }
                if (columns.Count + ((long)partial.Count * parts.Count) > ModelLimits.Columns)
                {
                    throw new InputException(
                        $"With {Text.Quote(term.Name)} the design has more than {Text.Count(ModelLimits.Columns, "column")}"
                        + (labels is null
                            ? ". Use fewer terms."
                            : $", since {Text.Quote(variable.Name)} has {Text.Count(labels.Length, "level")}. "
                                + "If it identifies rows, leave it out; if it names groups, "
                                + $"write (1 | {Text.Printable(variable.Expression.Source)})."));
                }
                partial = [.. parts.SelectMany(part => partial.Select(
                    head => (head.Levels.Length == 0 ? part.Name : $"{head.Name}:{part.Name}", (int[])[.. head.Levels, part.Level])))];
            }
            columns.AddRange(partial.Select(column => new DesignColumn(column.Name, term, column.Levels)));
        }
        Columns = columns;
    }

    public TermList Terms { get; }

    /// <summary>For each factor, by its variable's source text, the levels with the baseline first.</summary>
    public IReadOnlyDictionary<string, string[]> Levels { get; }

    public IReadOnlyList<DesignColumn> Columns { get; }

    /// <summary>Codes terms with the levels that occur in a table.</summary>
    public static Coding Learn(TermList terms, Table table, bool impliedIntercept)
    {
        var levels = new Dictionary<string, string[]>(StringComparer.Ordinal);
        foreach (var variable in terms.Terms.SelectMany(term => term.Variables))
        {
            if (levels.ContainsKey(variable.Source) || !Factor.Is(variable, table))
            {
                continue;
            }
            var labels = Factor.Of(variable, table).Levels;
            var baseline = variable.Baseline is null ? 0 : Factor.Find(labels, variable.Baseline);
            levels[variable.Source] = baseline >= 0
                ? [labels[baseline], .. labels.Where((_, k) => k != baseline)]
                : throw new InputException($"{Text.Quote(variable.Name)} has no level {Text.Quote(variable.Baseline!)} in the rows used. "
                    + $"{Text.Suggest(variable.Baseline!, labels)}Set ref to one of {Text.List(labels)}.");
        }
        return new Coding(terms, levels, impliedIntercept);
    }

    /// <summary>
    /// The columns for a table's rows, with NaN where a value is missing. They may be the table's own storage: do not write.
    /// </summary>
    public double[][] Evaluate(Table table)
    {
        ModelLimits.RequireMemory(
            8.0 * table.RowCount * Columns.Count, $"A design of {Text.Count(Columns.Count, "column")}", "Use fewer terms, levels or rows.");
        var numbers = new Dictionary<string, double[]>(StringComparer.Ordinal);
        var codes = new Dictionary<string, int[]>(StringComparer.Ordinal);
        var result = new double[Columns.Count][];
        for (var c = 0; c < result.Length; c++)
        {
            double[]? product = null;
            for (var v = 0; v < Columns[c].Levels.Length; v++)
            {
                var (variable, level) = (Columns[c].Term!.Variables[v], Columns[c].Levels[v]);
                var key = variable.Source;
                var part = level < 0
                    ? numbers.GetValueOrDefault(key) ?? (numbers[key] = variable.Expression.EvaluateFinite(table))
                    : Indicator(codes.GetValueOrDefault(key) ?? (codes[key] = Codes(variable, table)), level);
                product = product is null ? part : Multiply(product, part);
            }
            result[c] = product ?? new Constant(1).Evaluate(table);
        }
        return result;
    }

    /// <summary>The sum of the offsets for a table's rows, or null if there are none. Do not write to it.</summary>
    public double[]? Offset(Table table) =>
        Terms.Offsets.Count == 0 ? null : Terms.Offsets.Aggregate((a, b) => new Operation(a, '+', b)).EvaluateFinite(table);

    private static double[] Indicator(int[] codes, int level)
    {
        var result = new double[codes.Length];
        for (var row = 0; row < result.Length; row++)
        {
            result[row] = codes[row] < 0 ? double.NaN : codes[row] == level ? 1 : 0;
        }
        return result;
    }

    private static double[] Multiply(double[] a, double[] b)
    {
        var result = new double[a.Length];
        for (var row = 0; row < result.Length; row++)
        {
            result[row] = a[row] * b[row];
        }
        return result;
    }

    private int[] Codes(Variable variable, Table table)
    {
        var levels = Levels[variable.Source];
        return Factor.Of(variable with { IsFactor = true }, table).CodesIn(levels, (label, row) =>
            $"{Text.Quote(variable.Name)} is {Text.Quote(label)} at {table.Locate(row)}, a level that the model has not seen. "
            + $"{Text.Suggest(label, levels)}Use one of {Text.List(levels)}, or refit with that level.");
    }
}
