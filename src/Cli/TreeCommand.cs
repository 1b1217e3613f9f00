using System.CommandLine;
using Cutpoint.Trees;

namespace Cutpoint.Cli;

/// <summary><c>cutpoint tree</c>.</summary>
internal sealed class TreeCommand
{
    private readonly Option<string>
        tree = Setting("--tree", "TREE", "A known tree, as \"((a,b),c)\", with < between ordered children: \"(none,(mild<bad<worse))\"."),
        order = Setting("--order", "RELATIONS", "Instead of --tree, a partial order of the levels: \"a<b<d, a<c<d\"."),
        search = Setting("--search", "METHOD", "exact (default to ten levels), best-neighbour (default beyond), random-walk or cluster."),
        linkage = Setting("--linkage", "KIND",
            "For the clustered tree, from which rotations start: average (default), single or complete."),
        score = Setting("--score", "SCORE", "What a search compares: log-likelihood (default) or bic (default when it selects terms)."),
        select = Setting("--select", "METHOD", "How each node chooses its terms: none (default), stepwise (by BIC) or lasso."),
        plot = Setting("--plot", "FILE.svg", "Draw the tree as SVG."),
        save = CommonOptions.Save();

    private readonly Option<string[]> nodes = new("--node")
    {
        HelpName = "LEVELS: SETTINGS",
        Description = "One node's own model: \"a,b,c: ratio=sequential; link=cauchit; terms=age + sex\". Repeat it for others.",
    };

    private readonly Option<bool> chooseInSearch = new("--choose-in-search")
    {
        Description = "Choose the terms and link at every node that the search tries, not only in the tree that it finds. Far slower.",
    };

    private readonly Option<long?> seed =
        new("--seed") { HelpName = "N", Description = "For random-walk and the lasso's folds. [default: 1]" };
    private readonly Option<bool> asJson = CommonOptions.Json();
    private readonly Command command = new("tree", """
        Fits a hierarchical response with a model at each node of a tree, and finds the best binary tree if none is given.
        Example: cutpoint tree glass.csv "type ~ Na + Al" --plot tree.svg
        """);

    private readonly DataOptions data;
    private readonly ModelOptions model;
    private readonly LassoCommandOptions lasso;

    private TreeCommand()
    {
        Option[] options = [tree, order, nodes, search, linkage, score, select, chooseInSearch, seed, plot, save, asJson];
        Array.ForEach(options, command.Options.Add);
        (lasso, data) = (new LassoCommandOptions(command), new DataOptions(command));
        model = new ModelOptions(command, "link", "ratio", "nonparallel", "levels", "weights", "sign", "information");
    }

    public static Command Create(Terminal terminal)
    {
        var own = new TreeCommand();
        return own.command.Does((parsed, cancellation) => own.Run(parsed, terminal, cancellation));
    }

    private static Option<string> Setting(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static T? Choice<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is { } text ? ModelOption.Choose<T>(option.Name[2..], text) : null;

    private int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var specification = Bind(parsed);
        parsed.RequireNewFile(save, data.Path(parsed));
        parsed.RequireNewFile(plot, data.Path(parsed), parsed.GetValue(save));
        var fit = terminal.WithProgress(progress =>
            TreeModel.Fit(data.Read(parsed, specification.NeededColumns(), progress, cancellation), specification, progress, cancellation));

        terminal.Out.Write(parsed.GetValue(asJson) ? fit.ToJson() + "\n" : fit.Summary());
        if (parsed.GetValue(plot) is { } picture)
        {
            AtomicFile.WriteText(picture, fit.ToSvg());
        }
        if (parsed.GetValue(save) is { } file)
        {
            fit.ToPredictor().Save(file);
        }
        return fit.Converged ? ExitCode.Done : ExitCode.NoTrustworthyMaximum;
    }

    private TreeSpecification Bind(ParseResult parsed)
    {
        parsed.AtMostOne(tree, order);
        if (parsed.Has(tree) || parsed.Has(order))
        {
            Array.ForEach<Option>([score, chooseInSearch], option => parsed.Requires(option, search));
            parsed.AtMostOne(tree, order, linkage);
        }
        var (shared, selection) = (model.Bind(parsed), Choice<NodeSelection>(parsed, select) ?? default);
        var method = Choice<TreeSearch>(parsed, search);
        if (parsed.Has(linkage) && method is null or TreeSearch.Exact)
        {
            throw new InputException(
                "--linkage applies only with --search cluster, best-neighbour or random-walk. Add one, or leave it out.");
        }
        return new TreeSpecification(shared.Formula)
        {
            Tree = parsed.GetValue(tree) is { } text ? PartitionTree.Parse(text)
                : parsed.GetValue(order) is { } relations ? PartitionTree.FromPartialOrder(relations)
                : null,
            Nodes = Array.ConvertAll(parsed.GetValue(nodes) ?? [], NodeSpecification.Parse),
            Levels = shared.Levels,
            Weights = shared.Weights,
            Link = shared.Link,
            Ratio = parsed.GetValue<string>("--ratio") is null ? null : shared.Ratio,
            NonParallel = shared.NonParallel,
            Sign = shared.Sign,
            Information = shared.Information,
            Selection = selection,
            Lasso = lasso.Bind(parsed, selection == NodeSelection.Lasso, "--select lasso", parsed.GetValue(seed)),
            Search = method,
            Linkage = Choice<Linkage>(parsed, linkage) ?? default,
            Score = Choice<TreeScore>(parsed, score),
            ChooseInSearch = parsed.GetValue(chooseInSearch),
            Seed = parsed.GetValue(seed) ?? 1,
        };
    }
}
