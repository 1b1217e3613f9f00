using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Cutpoint;

/// <summary>From bytes to text: the file's encoding, and each cell's clean value.</summary>
internal static class Decoding
{
    /// <summary>The encoding to convert from, or null for UTF-8 and Windows-1252, which are told apart cell by cell.</summary>
    public static Encoding? Of(byte[] head, string? named) => head switch
    {
        [0xef, 0xbb, 0xbf, ..] => null,
        [0xff, 0xfe, 0, 0, ..] => Named("utf-32"),
        [0, 0, 0xfe, 0xff, ..] => Named("utf-32BE"),
        [0xff, 0xfe, ..] => Named("utf-16"),
        [0xfe, 0xff, ..] => Named("utf-16BE"),
        _ when named is not null => Named(named),
        [> 0, 0, > 0, 0, ..] => Named("utf-16"),
        [0, > 0, 0, > 0, ..] => Named("utf-16BE"),
        _ => null,
    };

    /// <summary>Decodes as UTF-8 what is valid as that, and anything else as Windows-1252, which is then a guess.</summary>
    public static Span<char> Decode(ReadOnlySpan<byte> bytes, Span<char> buffer, out bool guessed)
    {
        guessed = Utf8.ToUtf16(bytes, buffer, out _, out var length, replaceInvalidSequences: false) != OperationStatus.Done;
        return buffer[..(guessed ? DecodeWestern(bytes, buffer) : length)];
    }

    /// <summary>A cell without the spaces and invisible marks around it, or the apostrophe that guards it from a spreadsheet.</summary>
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
    {
        while (cell.Length > 0 && IsBlank(cell[0]))
        {
            cell = cell[1..];
        }
        while (cell.Length > 0 && IsBlank(cell[^1]))
        {
            cell = cell[..^1];
        }
        return cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
    }

    /// <summary>A cell's clean text.</summary>
    public static string Cell(ReadOnlySpan<byte> bytes) => Clean(Decode(bytes, new char[bytes.Length], out _)).ToString();

    /// <summary>Whether text read as Windows-1252 has more accented letters in a row than Western languages do.</summary>
    public static bool LooksGarbled(string text)
    {
        var run = 0;
        return text.Any(c => (run = char.IsAscii(c) ? 0 : run + 1) >= 4);
    }

    // U+001A ended a file in DOS, and a byte order mark turns up inside files that were joined.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\u001a' or '\u200b' or '\ufeff';

    private static int DecodeWestern(ReadOnlySpan<byte> bytes, Span<char> buffer)
    {
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var length = 0;
        for (int used; bytes.Length > 0; bytes = bytes[used..])
        {
            // Edits on two systems can mix both in one cell. These bytes start UTF-8's accents and punctuation; as Windows-1252
            // they would be a letter and then a symbol, which real text does not have.
            if (bytes[0] is 0xc2 or 0xc3 or 0xe2 && Rune.DecodeFromUtf8(bytes, out var rune, out used) == OperationStatus.Done)
            {
                length += rune.EncodeToUtf16(buffer[length..]);
            }
            else
            {
                used = 1;
                length += western.GetChars(bytes[..1], buffer[length..]);
            }
        }
        return length;
    }

    private static Encoding Named(string name)
    {
        // R and Python write cp1251 and utf8 where .NET has windows-1251 and utf-8.
        var plain = name.Trim().ToUpperInvariant().Replace("-", "").Replace("_", "");
        var known = plain switch
        {
            "UTF8" or "UTF8SIG" or "UTF8BOM" => "utf-8",
            "UTF16" => "utf-16",
            "LATIN1" => "latin1",
            _ => name.Trim(),
        };
        var (encoder, decoder) = (EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        try
        {
            return plain.StartsWith("CP", StringComparison.Ordinal) && ushort.TryParse(plain.AsSpan(2), out var page) && page > 0
                ? CodePagesEncodingProvider.Instance.GetEncoding(page, encoder, decoder) ?? Encoding.GetEncoding(page, encoder, decoder)
                : CodePagesEncodingProvider.Instance.GetEncoding(known, encoder, decoder) ?? Encoding.GetEncoding(known, encoder, decoder);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"There is no encoding {Text.Quote(name)}. Give --encoding a name such as utf-8, windows-1251, gbk or shift_jis.", error);
        }
    }
}
