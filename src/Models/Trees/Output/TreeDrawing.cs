using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace Cutpoint.Trees;

/// <summary>A fitted tree as an outline, one node or leaf to a line, in text or in SVG.</summary>
internal sealed class TreeDrawing
{
    private const int LineHeight = 26, Indent = 34, Margin = 22;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private readonly TreeFit fit;
    private readonly List<Line> lines = [];
    private int nodes;

    public TreeDrawing(TreeFit fit)
    {
        this.fit = fit;
        Add(fit.Tree, parent: -1, depth: 0, stem: "", branch: "", fit.Observations);
    }

    public string ToText() => string.Concat(lines.Select(line => $"{line.Prefix}{line.Title}  {line.Detail}\n"));

    public string ToSvg()
    {
        static int X(Line line) => Margin + (line.Depth * Indent);
        static int Y(int index) => Margin + (index * LineHeight);
        // No font is at hand, so the width comes from that of an average letter.
        var (width, height) =
            (lines.Max(line => X(line) + (8 * line.Title.Length) + (7 * line.Detail.Length)) + (2 * Margin), Y(lines.Count - 1) + Margin);
        var branches = new StringBuilder();
        var marks = new List<XElement>();
        foreach (var (index, line) in lines.Index())
        {
            if (line.Parent >= 0)
            {
                branches.Append(CultureInfo.InvariantCulture, $"M{X(lines[line.Parent])} {Y(line.Parent)}V{Y(index)}H{X(line)}");
            }
            var colour = line.Fit is null ? "#000000" : line.Fit.Converged ? "#0072b2" : "#d55e00";
            marks.Add(Element("circle", ("cx", X(line)), ("cy", Y(index)), ("r", line.Fit is null ? 3 : 6), ("fill", colour)));
            marks.Add(Element("text", ("x", X(line) + 12), ("y", Y(index) + 4)));
            marks[^1].Add(Words(line.Title, ("font-weight", "bold"), ("fill", colour)), Words(line.Detail, ("dx", 8), ("fill", "#555555")));
        }
        var svg = Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {Text.Number(width)} {Text.Number(height)}"),
            ("font-family", "Helvetica, Arial, sans-serif"), ("font-size", 13));
        svg.Add(Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "#ffffff")),
            Element("path", ("d", branches), ("fill", "none"), ("stroke", "#808080"), ("stroke-width", 1.5)), marks);
        return svg.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement Words(string text, params (string, object)[] attributes)
    {
        var span = Element("tspan", attributes);
        // XML cannot hold half a surrogate pair, or the last two code points of the first plane.
        span.Add(string.Concat(text.EnumerateRunes().Select(rune => rune.Value is 0xfffe or 0xffff ? Rune.ReplacementChar : rune)));
        return span;
    }

    private void Add(PartitionTree tree, int parent, int depth, string stem, string branch, double count)
    {
        var size = $"n = {Text.Number(count, "#,0.###")}";
        if (tree.IsLeaf)
        {
            lines.Add(new Line(parent, depth, stem + branch, Text.Printable(tree.Levels[0]), size, null));
            return;
        }
        var (node, index) = (fit.Nodes[nodes++], lines.Count);
        var model = node.Fit.Specification;
        var termsDiffer = fit.Specification.Selection != NodeSelection.None || fit.Specification.Nodes.Any(own => own.Terms is not null);
        string?[] details =
        [
            size,
            (tree.Children.Count > 2 ? ModelOption.NameOf(model.Ratio) + " " : "") + model.Link.Name,
            $"log L = {Text.Number(Math.Round(node.Fit.LogLikelihood, 2) + 0.0, "F2")}",
            termsDiffer ? $"~ {string.Join(" + ", node.Terms.DefaultIfEmpty("1"))}" : null,
            node.Fit.Converged ? null : ModelOption.NameOf(node.Fit.Convergence.Status).ToUpperInvariant(),
        ];
        lines.Add(new Line(parent, depth, stem + branch, $"Node {Text.Number(nodes)}",
            Text.Printable(string.Join(", ", details.OfType<string>())), node.Fit));
        foreach (var (k, child) in tree.Children.Index())
        {
            Add(child, index, depth + 1, stem + branch switch { "" => "", "+-- " => "|   ", _ => "    " },
                k < tree.Children.Count - 1 ? "+-- " : "`-- ", node.Fit.Problem.Design.Totals[k]);
        }
    }

    private sealed record Line(int Parent, int Depth, string Prefix, string Title, string Detail, RegressionFit? Fit);
}
