using System.Text;
using System.Text.RegularExpressions;

namespace Cutpoint.Replications;

/// <summary>Builds a page block by block. Paragraphs are Markdown; headings, cells and captions are plain text and are escaped.</summary>
internal sealed partial class Markdown(string figurePrefix = "")
{
    private readonly List<string> blocks = [];
    private readonly Dictionary<string, Figure> figures = [];

    /// <summary>The figures that the page shows, by their path from the page's folder.</summary>
    public IReadOnlyDictionary<string, Figure> Figures => figures;

    /// <summary>Makes any text show as itself, on one line, in a paragraph or a cell.</summary>
    public static string Escape(string text) => Special().Replace(Text.Printable(text.ReplaceLineEndings(" ")), match => match.Value switch
    {
        "<" => "&lt;",
        "&" => "&amp;",
        var other => "\\" + other,
    });

    /// <summary>Any text as a code span, for use outside tables.</summary>
    public static string Code(string text)
    {
        var fence = new string('`', LongestRunOfTicks(text) + 1);
        var pad = fence.Length > 1 ? " " : "";
        return fence + pad + Text.Printable(text) + pad + fence;
    }

    public Markdown Heading(string text, int level = 2) => Paragraph($"{new string('#', level)} {Escape(text)}");

    /// <summary>A block of Markdown. Pass a user's text through <see cref="Escape"/> first.</summary>
    public Markdown Paragraph(string markdown)
    {
        blocks.Add(markdown.ReplaceLineEndings("\n").Trim());
        return this;
    }

    /// <summary>A list whose items are Markdown.</summary>
    public Markdown Bullets(params IEnumerable<string> items) => Paragraph(string.Join('\n', items.Select(item => "- " + item)));

    public Markdown CodeBlock(string text)
    {
        var fence = new string('`', Math.Max(3, LongestRunOfTicks(text) + 1));
        return Paragraph($"{fence}\n{text.TrimEnd()}\n{fence}");
    }

    /// <summary>A table of plain text. Columns of numbers are set to the right.</summary>
    public Markdown Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        MarkdownTable(header.Select(Escape), rows.Select(row => row.Select(Escape)));

    /// <summary>A table whose cells are already Markdown.</summary>
    public Markdown MarkdownTable(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        string[] names = [.. header];
        string[][] cells = [.. rows.Select(row => row.ToArray())];
        var table = new StringBuilder();
        void Line(IEnumerable<string> row) => table.Append("| ").AppendJoin(" | ", row).Append(" |\n");
        Line(names);
        Line(names.Select((_, c) => cells.All(row => c >= row.Length || LooksNumeric().IsMatch(row[c])) ? "--:" : "---"));
        Array.ForEach(cells, Line);
        return Paragraph(table.ToString());
    }

    /// <summary>Shows a figure with its caption. The name, such as "figure-1", becomes part of the file's name.</summary>
    public Markdown Figure(string name, Figure figure, string caption)
    {
        var path = $"figures/{figurePrefix}{name}.svg";
        figures.Add(path, figure);
        return Paragraph($"![{Escape(name.Replace('-', ' '))}]({path})").Paragraph($"*{Escape(caption.Trim())}*");
    }

    public Markdown Append(Markdown other)
    {
        blocks.AddRange(other.blocks);
        foreach (var (path, figure) in other.figures)
        {
            figures.Add(path, figure);
        }
        return this;
    }

    public override string ToString() => string.Join("\n\n", blocks.Where(block => block.Length > 0)) + "\n";

    private static int LongestRunOfTicks(string text) => Ticks().Matches(text).Select(run => run.Length).DefaultIfEmpty().Max();

    // Only what could be read as markup, so that the source stays legible: temp[warm] and degree_days pass as they are.
    [GeneratedRegex(@"[\\`*|~$]|<(?![ \d.=])|&(?=#?\w+;)|\](?=[(:])|(?<![^\W_])_|_(?![^\W_])|^[#>]|^[-+=](?=[ =-]|$)|(?<=^\d+)[.)](?= )")]
    private static partial Regex Special();

    [GeneratedRegex(
        @"^[*(<>\\ ]*([-−+]?[\d.]+([^\p{L}]|e[-+]?\d)*(close|differs|explained|unavailable)?\W*)?$", RegexOptions.NonBacktracking)]
    private static partial Regex LooksNumeric();

    [GeneratedRegex("`+")]
    private static partial Regex Ticks();
}
