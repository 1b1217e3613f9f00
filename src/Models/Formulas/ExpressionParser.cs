using System.Globalization;

namespace Cutpoint;

/// <summary>Reads the arithmetic inside I(), offset() and the functions, with R's precedence.</summary>
internal sealed class ExpressionParser(FormulaLexer lexer)
{
    private int depth;

    public Expression ReadSum() => ReadChain(() => ReadChain(ReadSigned, "*", "/"), "+", "-");

    /// <summary>A column, or a call if a parenthesis follows the name.</summary>
    public Expression ReadNamed(Token name)
    {
        if (!lexer.Takes("("))
        {
            return new ColumnName(name.Text);
        }
        if (!Call.Functions.Contains(name.Text))
        {
            throw lexer.Error(
                $"{Text.Quote(name.Text)} is not a function here. {Text.Suggest(name.Text, [.. Call.Functions, "factor", "offset"])}"
                + $"Use {string.Join(", ", Call.Functions)}, factor or offset, and write powers as I(x^2)",
                name.Position);
        }
        return new Call(name.Text, ReadEnclosed());
    }

    /// <summary>The arithmetic after an opening parenthesis, and the closing one.</summary>
    public Expression ReadEnclosed()
    {
        var inner = ReadSum();
        lexer.Expect(")");
        return inner;
    }

    /// <summary>Counts one level of nesting. Everything that walks a formula recurses, so this bounds the stack.</summary>
    public T Nested<T>(Func<T> read)
    {
        var outer = depth;
        Descend();
        var result = read();
        depth = outer;
        return result;
    }

    private void Descend()
    {
        if (++depth > ModelLimits.FormulaDepth)
        {
            throw lexer.Error($"it nests or chains more than {ModelLimits.FormulaDepth} levels. Compute this part as a column of the data");
        }
    }

    private Expression ReadChain(Func<Expression> readOperand, string first, string second)
    {
        var (outer, result) = (depth, readOperand());
        while (lexer.Sees(first) || lexer.Sees(second))
        {
            Descend();
            result = new Operation(result, lexer.Next().Text[0], readOperand());
        }
        depth = outer;
        return result;
    }

    private Expression ReadSigned() => Nested(() =>
    {
        if (lexer.Takes("-"))
        {
            return new Call("-", ReadSigned());
        }
        if (lexer.Takes("+"))
        {
            return ReadSigned();
        }
        var operand = ReadOperand();
        return lexer.Takes("^") ? new Operation(operand, '^', ReadSigned()) : operand;
    });

    private Expression ReadOperand()
    {
        if (lexer.Takes("("))
        {
            return new Call("", ReadEnclosed());
        }
        if (lexer.Current.Kind == TokenKind.Number
            && double.TryParse(lexer.Current.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value))
        {
            lexer.Next();
            return new Constant(value);
        }
        return lexer.Current.Kind == TokenKind.Name ? ReadNamed(lexer.Next()) : throw lexer.Unexpected("a number or a column");
    }
}
