namespace Cutpoint;

/// <summary>A parsed model formula in R's notation (Wilkinson and Rogers 1973).</summary>
internal sealed record Formula(Variable Response, TermList Right)
{
    public string Source => $"{Response.Source} ~ {Right.Source}";

    public IEnumerable<string> Columns => Response.Expression.Columns.Concat(Right.Columns);

    /// <summary>Parses "y ~ terms". A dot stands for each of <paramref name="dot"/> that the response does not use.</summary>
    public static Formula Parse(string text, IEnumerable<string>? dot = null) => new FormulaParser(text, dot).ReadFormula();
}

/// <summary>The right side of a formula, with products expanded and terms in R's order: by degree, then as written.</summary>
/// <param name="Terms">The fixed terms.</param>
/// <param name="Offsets">The arguments of offset().</param>
/// <param name="RandomTerms">The terms with a bar, with nesting expanded.</param>
/// <param name="Intercept">True if 1 is written, false if 0 or - 1 is, and null if neither.</param>
internal sealed record TermList(
    IReadOnlyList<Term> Terms, IReadOnlyList<Expression> Offsets, IReadOnlyList<RandomTerm> RandomTerms, bool? Intercept)
{
    public static TermList Empty { get; } = new([], [], [], null);

    public IEnumerable<string> Columns => Terms.SelectMany(t => t.Columns)
        .Concat(Offsets.SelectMany(o => o.Columns))
        .Concat(RandomTerms.SelectMany(r => r.Effects.Columns.Concat(r.Group.Columns)));

    /// <summary>Text that parses back to these terms, with no dot or product.</summary>
    public string Source
    {
        get
        {
            string[] parts =
                [.. Terms.Select(t => t.Source), .. Offsets.Select(o => $"offset({o.Source})"), .. RandomTerms.Select(r => r.Source)];
            return string.Join(" + ", Intercept is null && parts.Length > 0 ? parts : [Intercept == false ? "0" : "1", .. parts]);
        }
    }

    /// <summary>Parses terms with no response, as in --scale. A leading tilde is allowed.</summary>
    public static TermList Parse(string text, IEnumerable<string>? dot = null) => new FormulaParser(text, dot).ReadTermList();
}

/// <summary>One variable, or an interaction of several.</summary>
internal sealed class Term(IReadOnlyList<Variable> variables)
{
    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>The same for a:b and b:a.</summary>
    public string Key { get; } = KeyOf(variables);

    /// <summary>For display: "temp:contact".</summary>
    public string Name => string.Join(":", variables.Select(v => v.Name));

    public string Source => string.Join(":", variables.Select(v => v.Source));

    public IEnumerable<string> Columns => variables.SelectMany(v => v.Expression.Columns);

    public static string KeyOf(IEnumerable<Variable> variables) =>
        string.Join(":", variables.Select(v => v.Source).Order(StringComparer.Ordinal));

    /// <summary>The one of a formula's terms that an option means by this one, with or without factor().</summary>
    public Term FindIn(IReadOnlyList<Term> terms, string option, string otherRemedy = "leave it out")
    {
        static string Unordered(Term term) => string.Join(":", term.Variables.Select(v => v.Name).Order(StringComparer.Ordinal));
        return terms.FirstOrDefault(term => term.Key == Key) ?? terms.FirstOrDefault(term => Unordered(term) == Unordered(this))
            ?? throw new InputException($"{option} names {Text.Quote(Name)}, which is not a term of the formula. "
                + $"{Text.Suggest(Name, terms.Select(t => t.Name))}Add it to the formula, or {otherRemedy}.");
    }

    /// <summary>Whether every variable of the other term is in this one.</summary>
    public bool Contains(Term other) => other.Variables.All(v => variables.Any(mine => mine.Source == v.Source));
}

/// <summary>(effects | group). The effects have an intercept unless they say 0.</summary>
internal sealed record RandomTerm(TermList Effects, Term Group)
{
    public string Source => $"({Effects.Source} | {Group.Source})";
}

/// <summary>A column or a function of columns.</summary>
/// <param name="Expression">What is computed.</param>
/// <param name="IsFactor">Whether it is wrapped in factor(). A text column is a factor without that.</param>
/// <param name="Baseline">The level given as ref, if any.</param>
/// <param name="Alternatives">The names in brackets, as in hinc[air], for choice models; otherwise null.</param>
internal sealed record Variable(
    Expression Expression, bool IsFactor = false, string? Baseline = null, IReadOnlyList<string>? Alternatives = null)
{
    /// <summary>What coefficients are named after: without backticks, factor() or brackets.</summary>
    public string Name => Expression is ColumnName column ? column.Name : Expression.Source;

    public string Source =>
        (IsFactor ? $"factor({Expression.Source}{(Baseline is null ? "" : $", ref = {Quoted(Baseline)}")})" : Expression.Source)
        + (Alternatives is null ? "" : $"[{string.Join(", ", Alternatives.Select(a => FormulaLexer.IsPlainName(a) ? a : Quoted(a)))}]");

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
