using System.Globalization;

namespace Cutpoint;

/// <summary>Reads a formula and expands its operators. From loosest to tightest they are + and -, * and /, the colon, and ^.</summary>
internal sealed class FormulaParser
{
    private readonly FormulaLexer lexer;
    private readonly ExpressionParser arithmetic;
    private IEnumerable<string>? dot;

    public FormulaParser(string text, IEnumerable<string>? dot)
    {
        lexer = new FormulaLexer(text);
        arithmetic = new ExpressionParser(lexer);
        this.dot = dot;
    }

    public Formula ReadFormula()
    {
        if (lexer.Current.Kind != TokenKind.Name)
        {
            throw lexer.Unexpected("the response, as in 'y ~ x',");
        }
        var response = ReadVariable(lexer.Next());
        lexer.Expect("~");
        dot = dot?.Except(response.Expression.Columns).ToList();
        var right = ReadTermList();
        return right.Terms.Any(term => term.Variables.Any(v => v.Expression == response.Expression))
            ? throw lexer.Error($"the response {Text.Quote(response.Name)} is also a predictor. Remove it from the right side", 0)
            : new Formula(response, right);
    }

    public TermList ReadTermList()
    {
        lexer.Takes("~");
        var terms = ReadSum();
        return lexer.Current.Kind == TokenKind.End ? Ordered(terms) : throw lexer.Unexpected("an operator such as '+'");
    }

    private static TermList Ordered(TermList list) => list with { Terms = [.. list.Terms.OrderBy(t => t.Variables.Count)] };

    private static TermList Only(params IReadOnlyList<Term> terms) => TermList.Empty with { Terms = terms };

    private static Term Join(IEnumerable<Variable> variables) => new([.. variables.DistinctBy(v => v.Source)]);

    private TermList ReadSum()
    {
        var sum = lexer.Sees("-") || lexer.Sees("+") ? TermList.Empty : ReadProduct();
        while (lexer.Sees("+") || lexer.Sees("-"))
        {
            var adds = lexer.Next().Text == "+";
            var next = ReadProduct();
            if (!adds && next.Offsets.Count + next.RandomTerms.Count > 0)
            {
                throw lexer.Error("an offset or random term cannot be subtracted. Leave it out, or write offset(-x)");
            }
            sum = adds
                ? new TermList(
                    Distinct(sum.Terms.Concat(next.Terms)),
                    Bounded([.. sum.Offsets.Union(next.Offsets)]),
                    Bounded([.. sum.RandomTerms.UnionBy(next.RandomTerms, r => r.Source)]),
                    next.Intercept ?? sum.Intercept)
                : sum with
                {
                    Terms = [.. sum.Terms.ExceptBy(next.Terms.Select(t => t.Key), t => t.Key)],
                    Intercept = !next.Intercept ?? sum.Intercept,
                };
        }
        return sum;
    }

    private TermList ReadProduct()
    {
        var left = ReadInteraction();
        while (lexer.Sees("*") || lexer.Sees("/"))
        {
            var crosses = lexer.Next().Text == "*";
            var right = ReadInteraction();
            // a/b is a + a:b, where a stands for all of its variables at once.
            var outer = crosses ? left : left with { Terms = [Join(left.Terms.SelectMany(t => t.Variables))] };
            left = Only(Distinct([.. left.Terms, .. crosses ? right.Terms : [], .. Interact(outer, right)]));
        }
        return left;
    }

    private TermList ReadInteraction()
    {
        var left = ReadPower();
        while (lexer.Takes(":"))
        {
            left = Only(Interact(left, ReadPower()));
        }
        return left;
    }

    private TermList ReadPower()
    {
        var operand = arithmetic.Nested(ReadOperand);
        if (!lexer.Takes("^"))
        {
            return operand;
        }
        if (operand.Terms.Count < 2 || lexer.Current.Kind != TokenKind.Number
            || !int.TryParse(lexer.Current.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var degree) || degree < 1)
        {
            throw lexer.Error("^ takes a sum of terms and a whole degree, as in (a + b + c)^2. For a power of x, write I(x^2)");
        }
        lexer.Next();
        var result = operand;
        for (var (k, before) = (1, 0); k < degree && result.Terms.Count > before; k++)
        {
            before = result.Terms.Count;
            result = Only(Distinct([.. result.Terms, .. Interact(result, operand)]));
        }
        return result;
    }

    private TermList ReadOperand()
    {
        if (lexer.Takes("("))
        {
            var inner = ReadSum();
            var result = lexer.Takes("|") ? ReadGroups(inner) : inner;
            lexer.Expect(")");
            return result;
        }
        if (lexer.Takes("."))
        {
            return Only(Distinct((dot ?? throw lexer.Error("'.' has no meaning here. Name the terms"))
                .Select(name => new Term([new Variable(new ColumnName(name))]))));
        }
        if (lexer.Current is { Kind: TokenKind.Number, Text: "0" or "1" })
        {
            return TermList.Empty with { Intercept = lexer.Next().Text == "1" };
        }
        var name = lexer.Current.Kind == TokenKind.Name ? lexer.Next() : throw lexer.Unexpected("a term");
        return name.Text == "offset" && lexer.Takes("(")
            ? TermList.Empty with { Offsets = [arithmetic.ReadEnclosed()] }
            : Only(new Term([ReadVariable(name)]));
    }

    private TermList ReadGroups(TermList effects)
    {
        if (lexer.Sees("|"))
        {
            throw lexer.Error("'||' is not supported. Write uncorrelated effects as (1 | g) + (0 + x | g)");
        }
        var groups = ReadProduct();
        return IsPlain(groups) && effects.Offsets.Count + effects.RandomTerms.Count == 0
            && (effects.Terms.Count > 0 || effects.Intercept != false)
            ? TermList.Empty with { RandomTerms = [.. groups.Terms.Select(group => new RandomTerm(Ordered(effects), group))] }
            : throw lexer.Error("a random term needs effects and a grouping column, as in (1 | g) or (1 + x | a/b)");
    }

    private Variable ReadVariable(Token name)
    {
        Variable variable;
        if (name.Text is "factor" or "as.factor" or "ordered" && lexer.Takes("("))
        {
            variable = new Variable(arithmetic.ReadSum(), IsFactor: true);
            if (lexer.Takes(","))
            {
                _ = lexer.Current.Text == "ref" ? lexer.Next() : throw lexer.Unexpected("ref = \"level\"");
                lexer.Expect("=");
                variable = variable with { Baseline = ReadLabel() };
            }
            lexer.Expect(")");
            if (name.Text == "ordered" && name.Position > 0)
            {
                throw lexer.Error("polynomial contrasts are not supported. Write factor(x)", name.Position);
            }
        }
        else
        {
            variable = new Variable(arithmetic.ReadNamed(name));
        }

        if (!lexer.Takes("["))
        {
            return variable;
        }
        List<string> alternatives = [ReadLabel()];
        while (lexer.Takes(","))
        {
            alternatives.Add(ReadLabel());
        }
        lexer.Expect("]");
        return variable with { Alternatives = alternatives };
    }

    private string ReadLabel() => (lexer.Takes("-") ? "-" : "")
        + (lexer.Current.Kind is TokenKind.Symbol or TokenKind.End ? throw lexer.Unexpected("a level") : lexer.Next().Text);

    private static bool IsPlain(TermList list) =>
        list is { Terms.Count: > 0, Offsets.Count: 0, RandomTerms.Count: 0, Intercept: null };

    private List<Term> Interact(TermList left, TermList right) => IsPlain(left) && IsPlain(right)
        ? Distinct(left.Terms.SelectMany(a => right.Terms.Select(b => Join(a.Variables.Concat(b.Variables)))))
        : throw lexer.Error("only variables can interact. Add intercepts, offsets and random terms with '+'");

    // Taking one more than the limit stops a product of thirty terms long before its billion interactions exist.
    private List<Term> Distinct(IEnumerable<Term> terms) => Bounded([.. terms.DistinctBy(t => t.Key).Take(ModelLimits.Columns + 1)]);

    private List<T> Bounded<T>(List<T> terms) => terms.Count <= ModelLimits.Columns
        ? terms
        : throw lexer.Error(
            $"it expands to more than {Text.Count(ModelLimits.Columns, "term")}. Use '+' in place of '*', or (a + b + c)^2");
}
