namespace Cutpoint.Trees;

/// <summary>The rows that all of a tree's nodes share, and the way from a node to an ordinary regression on its part of them.</summary>
internal sealed class TreeData
{
    private readonly Dictionary<string, int> indexOfLevel;
    private readonly string childColumn, weightColumn;

    public TreeData(Table data, TreeSpecification specification)
    {
        Formula = new ModelSpecification(specification.Formula) { Weights = specification.Weights }.ParseFormula(data);
        Frame = Frame.Select(data, Formula.Columns.Concat(specification.NodeColumns), specification.Weights).Collapse();
        // A tree that names the levels settles whether a word among numbers is meant.
        var variable = Formula.Response with { IsFactor = Formula.Response.IsFactor || specification.Tree is not null };
        var response = Response.Read(variable, Frame.Table, specification.Levels, needsOrder: false);
        (Levels, LevelOfRow, Notices) = (response.Levels, response.Codes, [.. Frame.Notices, .. response.Notices]);
        indexOfLevel = Levels.Index().ToDictionary(level => level.Item, level => level.Index);
        Weights = Frame.Weights ?? new Constant(1).Evaluate(Frame.Table);
        var rows = Enumerable.Range(0, Frame.Rows).ToLookup(row => LevelOfRow[row]);
        RowsOfLevel = [.. Levels.Select((_, level) => rows[level].ToArray())];
        Totals = Array.ConvertAll(RowsOfLevel, own => own.Sum(row => Weights[row]));
        Coding = Code(Formula.Right);

        HashSet<string> taken = [.. Formula.Right.Columns, .. specification.NodeColumns];
        string Unused(string name) => taken.Add(name) ? name : Unused(name + "_");
        (childColumn, weightColumn) = (Unused(Formula.Response.Name), Unused(specification.Weights ?? "count"));
    }

    public Formula Formula { get; }

    public Frame Frame { get; }

    public string[] Levels { get; }

    public int[] LevelOfRow { get; }

    public int[][] RowsOfLevel { get; }

    public double[] Weights { get; }

    /// <summary>The weight of each level.</summary>
    public double[] Totals { get; }

    /// <summary>Of the formula's terms.</summary>
    public Coding Coding { get; }

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>
    /// Codes terms by the factor levels of all the rows. Every node must predict every row, so a level that does not occur
    /// at a node is aliased there, not unknown.
    /// </summary>
    public Coding Code(TermList terms)
    {
        Problem.CheckTerms(terms, TermList.Empty);
        return terms.RandomTerms is [var random, ..]
            ? throw new InputException($"{Text.Quote(random.Source)} is a random term, which a tree's nodes cannot hold. Remove it.")
            : Coding.Learn(terms, Frame.Table, impliedIntercept: true);
    }

    /// <summary>The regression of the child that a row belongs to, on the rows under a node.</summary>
    /// <param name="node">Only its children's levels matter.</param>
    /// <param name="model">The ratio, link and design. Its formula, levels and weights are filled in here.</param>
    /// <param name="terms">The node's terms.</param>
    public Problem ProblemAt(PartitionTree node, ModelSpecification model, Coding terms)
    {
        List<int> rows = [], childOfRow = [];
        foreach (var (child, subtree) in node.Children.Index())
        {
            foreach (var level in subtree.Levels)
            {
                rows.AddRange(RowsOfLevel[indexOfLevel[level]]);
            }
            childOfRow.AddRange(Enumerable.Repeat(child, rows.Count - childOfRow.Count));
        }
        string[] labels = [.. node.Children.Select(child => child.Label)];
        var response = new TextColumn(childColumn, [.. childOfRow], labels) { IsOrdered = true };
        var weights = new NumericColumn(weightColumn, [.. rows.ConvertAll(row => Weights[row])]);
        var frame = new Frame(Frame.Table.Rows(rows).With(response).With(weights), weights.Array, null, []);

        var formula = new Formula(new Variable(new ColumnName(childColumn)), terms.Terms);
        model = model with { Formula = formula.Source, Levels = labels, Weights = weightColumn };
        return new Problem(new ModelStructure(model, formula, labels, terms, Code(TermList.Empty)), frame, response.Codes, []);
    }
}
