using System.Text;

namespace Cutpoint;

internal enum TokenKind
{
    Name,
    Number,
    Quoted,
    Symbol,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Position);

/// <summary>Splits a formula into tokens, and words the errors that point into it.</summary>
internal sealed class FormulaLexer
{
    private readonly string text;
    private int at;

    public FormulaLexer(string text)
    {
        this.text = text.Length <= ModelLimits.FormulaLength
            ? text
            : throw new InputException($"The formula has {Text.Count(text.Length, "character")}, and the limit is "
                + $"{Text.Number(ModelLimits.FormulaLength, "N0")}. Write '.' for all the other columns.");
        Current = Scan();
    }

    public Token Current { get; private set; }

    public static bool IsPlainName(string name) =>
        name.Length > 0 && (char.IsLetter(name[0]) || name[0] == '_') && name.All(IsNamePart);

    public Token Next()
    {
        (var token, Current) = (Current, Scan());
        return token;
    }

    public bool Sees(string symbol) => Current.Kind == TokenKind.Symbol && Current.Text == symbol;

    public bool Takes(string symbol) => Sees(symbol) && Next().Kind == TokenKind.Symbol;

    public void Expect(string symbol)
    {
        if (!Takes(symbol))
        {
            throw Unexpected($"'{symbol}'");
        }
    }

    public InputException Unexpected(string wanted) => Error(
        $"expected {wanted} but found {(Current.Kind == TokenKind.End ? "the end" : Text.Quote(Current.Text))}. "
        + "Put a column name that holds spaces or symbols in `backticks`, and arithmetic in I()");

    public InputException Error(string problem, int? position = null) =>
        new($"In the formula {Text.Quote(text)}, at character {Text.Number((position ?? Current.Position) + 1)}: {problem}.");

    private static bool IsNamePart(char c) =>
        char.IsLetterOrDigit(c) || c is '_' or '.' || char.GetUnicodeCategory(c) is System.Globalization.UnicodeCategory.NonSpacingMark
            or System.Globalization.UnicodeCategory.SpacingCombiningMark;

    private char Peek(int ahead = 0) => at + ahead < text.Length ? text[at + ahead] : '\0';

    private void Skip(Func<char, bool> wanted)
    {
        while (at < text.Length && wanted(text[at]))
        {
            at++;
        }
    }

    private Token Scan()
    {
        Skip(char.IsWhiteSpace);
        var (start, first) = (at, Peek());
        if (at == text.Length)
        {
            return new Token(TokenKind.End, "", start);
        }
        if (first is '`' or '"' or '\'')
        {
            return new Token(first == '`' ? TokenKind.Name : TokenKind.Quoted, ScanQuoted(first), start);
        }
        if (char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(Peek(1))))
        {
            Skip(c => char.IsAsciiDigit(c) || c == '.');
            if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1)))
            {
                at += 2;
                Skip(char.IsAsciiDigit);
            }
            return new Token(TokenKind.Number, text[start..at], start);
        }
        if (IsNamePart(first) && (first != '.' || IsNamePart(Peek(1))))
        {
            Skip(IsNamePart);
            return new Token(TokenKind.Name, text[start..at], start);
        }
        at++;
        // Formulas copied from a paper carry typographic signs.
        return new Token(TokenKind.Symbol, first switch { '\u2212' => "-", '\u223c' => "~", _ => first.ToString() }, start);
    }

    // A doubled quotation mark stands for itself.
    private string ScanQuoted(char mark)
    {
        var (start, content) = (at++, new StringBuilder());
        for (; at < text.Length; at++)
        {
            if (text[at] == mark && Peek(1) != mark)
            {
                at++;
                return content.ToString();
            }
            content.Append(text[at] == mark ? text[at++] : text[at]);
        }
        throw Error($"this {mark} is never closed. Add its partner", start);
    }
}
