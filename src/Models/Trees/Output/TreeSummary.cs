using System.Text;
using System.Text.Json;

namespace Cutpoint.Trees;

/// <summary>A fitted tree as plain text and as JSON.</summary>
internal static class TreeSummary
{
    public static string Write(TreeFit fit)
    {
        var text = new StringBuilder($"Partitioned conditional model: {Text.Printable(fit.Specification.Formula)}\n\n");
        text.Append("  P(level) = the product of P(child | node) along the path from the root\n");
        text.Append("  Tree: ").Append(Text.Printable(fit.Tree.ToString())).Append("\n\n");
        text.Append(fit.Search is { } search ? TextTable.Wrap(Describe(search, fit.Specification.Linkage)) + "\n\n" : "");
        text.Append(fit.Draw()).Append('\n');
        text.Append(FitSummary.Measures(fit.Observations, fit.ParameterCount, fit.LogLikelihood, fit.Aic, fit.Bic));
        foreach (var (k, (node, model)) in fit.Nodes.Index())
        {
            text.Append($"\nNode {Text.Number(k + 1)}: {Text.Printable(model.Specification.Formula)}, with the ".AsSpan());
            text.Append(Text.Printable(model.Specification.Link.Name)).Append(" link\n").Append(Equation(node, model));
            text.Append(FitSummary.Table("Coefficients", model.Coefficients));
        }

        var chosen = fit.Specification.Selection != NodeSelection.None ? (fit.Search is null ? "terms" : "tree and terms")
            : fit.Search is null ? null : "tree";
        text.Append($"\nStandard errors are from the {ModelOption.NameOf(fit.Specification.Information)} information.\n".AsSpan());
        text.Append(
            chosen is null ? "" : $"They and the p-values take no account of the choice of the {chosen}, and so overstate the evidence.\n");
        return text.Append(FitSummary.Notices(fit.Notices)).ToString();
    }

    public static void WriteJson(Utf8JsonWriter json, TreeFit fit)
    {
        json.WriteString("formula", fit.Specification.Formula);
        json.WriteString("tree", fit.Tree.ToString());
        json.Strings("levels", fit.Levels);
        if (fit.Tree.IsBinary && fit.Levels.Count <= Dendrogram.MostLevels)
        {
            json.WritePropertyName("mergeMatrix");
            var rows = fit.Tree.MergeMatrix(fit.Levels).Select(row => $"[{Text.Number(row.First)}, {Text.Number(row.Second)}]");
            json.WriteRawValue($"[{string.Join(", ", rows)}]");
        }
        json.WriteBoolean("converged", fit.Converged);
        foreach (var (name, value) in ((string, double)[])[("observations", fit.Observations), ("parameterCount", fit.ParameterCount),
            ("logLikelihood", fit.LogLikelihood), ("aic", fit.Aic), ("bic", fit.Bic)])
        {
            json.Number(name, value);
        }
        if (fit.Search is { } search)
        {
            json.WriteStartObject("search");
            json.WriteString("method", ModelOption.NameOf(search.Method));
            json.WriteString("score", ModelOption.NameOf(search.Score));
            json.WriteString("start", search.Start?.ToString());
            json.Number("treesCompared", search.TreesCompared);
            json.WriteNumber("nodesFitted", search.NodesFitted);
            json.WriteNumber("nodesSeparated", search.NodesSeparated);
            json.WriteNumber("nodesNotConverged", search.NodesNotConverged);
            json.WriteEndObject();
        }
        json.Objects("nodes", fit.Nodes, node =>
        {
            json.WriteString("node", node.Node.ToString());
            json.Strings("terms", node.Terms);
            node.Fit.WriteJson(json);
        });
        json.Warnings(fit.Notices);
    }

    private static string Describe(SearchRecord search, Linkage linkage)
    {
        var score = search.Score == TreeScore.Bic ? "BIC" : "log-likelihood";
        var trees = Text.Count((long)search.TreesCompared, "binary tree");
        return search.Method switch
        {
            TreeSearch.Cluster => $"The tree joins the levels by Gower's dissimilarity with {ModelOption.NameOf(linkage)} linkage.",
            TreeSearch.Exact => $"Exact search: the best of {trees} by {score}, from {Text.Count(search.NodesFitted, "node fit")}."
                + (search.NodesSeparated > 0 ? $" Of those, {Text.Number(search.NodesSeparated, "N0")} separated." : ""),
            _ => $"The {ModelOption.NameOf(search.Method)} search from {Text.Printable(search.Start!.ToString())} compared {trees} "
                + $"by {score}. No rotation improves this one, but a better tree may exist.",
        };
    }

    private static string Equation(PartitionTree node, RegressionFit fit)
    {
        if (node.Children.Count > 2 || node.IsOrdered)
        {
            return FitSummary.Equation(fit.Structure);
        }
        var (first, isPlus) = (Text.Printable(node.Children[0].Label), fit.Structure.SlopeSign > 0);
        var predictor = (fit.Coefficients.Count == 1 ? "" : " ± x'beta")
            + (fit.Structure.Location.Terms.Offsets.Count > 0 ? " ± offset" : "");
        return $"  P({first} | {Text.Printable(node.Label)}) = F(theta{predictor.Replace('±', isPlus ? '+' : '-')})\n"
            + $"  A positive slope makes {first} {(isPlus ? "more" : "less")} likely.\n";
    }
}
