namespace Cutpoint.Mixed;

/// <summary>
/// A mixed model bound to data: the fixed design on its distinct rows, and the random terms in the order that factors well.
/// </summary>
internal sealed class MixedProblem
{
    /// <summary>The most effects of one level. Their covariance has 210 parameters.</summary>
    private const int MostEffects = 20;

    public MixedProblem(Table data, ModelSpecification specification, Formula formula)
    {
        Data = data;
        var scale = specification.ParseScale();
        Problem.CheckTerms(formula.Right, scale);
        var frame = Frame.Select(data, formula.Columns.Concat(scale.Columns), specification.Weights).Collapse();
        MemoryEstimate.RequireRows(data, frame.Rows, formula.Right.RandomTerms.Count);
        var fixedColumns = (formula with { Right = formula.Right with { RandomTerms = [] } }).Columns.Concat(scale.Columns).Distinct();
        var fixedFrame = frame with { Table = new Table(fixedColumns.Select(name => frame.Table[name])) { Locate = frame.Table.Locate } };
        var patterns = RowPatterns.Find(fixedFrame.Table);
        Fixed = Problem.Of(fixedFrame.Collapse(patterns), specification, formula, scale);

        var random = formula.Right.RandomTerms;
        (Terms, ParameterCount) = (new TermParameters[random.Count], Fixed.Design.Size);
        var grouped = new GroupedTerm[random.Count];
        for (var t = 0; t < random.Count; t++)
        {
            var coding = RandomCoding.Learn(random[t], frame.Table, out var level);
            CheckTerm(coding, Terms[..t]);
            Terms[t] = TermParameters.Standardise(coding, frame, ParameterCount, Fixed.Structure.SlopeSign, out var columns);
            grouped[t] = new GroupedTerm(level, coding.Levels, columns);
            if (columns[0] is null && Fixed.Design.Observations >= 2 * coding.Levels && Separates(grouped[t], patterns?.PatternOfRow))
            {
                SeparatingGroup = coding.Group;
            }
            ParameterCount += grouped[t].ParameterCount;
        }
        CheckOptions(specification);

        Layout = new EffectLayout(grouped, out var order);
        MemoryEstimate.RequireSchur(Layout);
        Crossing = new Crossing(Layout);
        Bytes = MemoryEstimate.Bytes(Layout, Crossing, data, Fixed.Design, Fixed.Structure.CreateKernel(1).Slots);
        MemoryEstimate.Require(Bytes, Layout);
        Cells = new RowCells(Layout, order, Fixed.Design, patterns?.PatternOfRow, frame.Weights);
    }

    /// <summary>The user's table, for refits.</summary>
    public Table Data { get; }

    /// <summary>The model without its random terms.</summary>
    public Problem Fixed { get; }

    public TermParameters[] Terms { get; }

    /// <summary>The fixed design's parameters, then each term's.</summary>
    public int ParameterCount { get; }

    public EffectLayout Layout { get; }

    public Crossing Crossing { get; }

    public RowCells Cells { get; }

    /// <summary>About how much memory the fit takes.</summary>
    public double Bytes { get; }

    /// <summary>What multiplies tolerances, since large weights put the gradient's rounding above any fixed one.</summary>
    public double Slack => Math.Max(1, 1e-8 * Fixed.Design.Observations);

    /// <summary>
    /// The Laplace link's density has a corner, so the curvature, and with it the approximation, jumps as a row passes that.
    /// </summary>
    public bool HasJumps => Fixed.Structure.Specification.Link is LaplaceLink;

    /// <summary>A squared distance from the maximum, in standard errors, that counts as being there.</summary>
    public double Near => HasJumps ? 1e-2 : 1e-6 * Slack;

    /// <summary>A grouping factor whose levels each have several rows and only one response, so that its variance has no bound.</summary>
    public string? SeparatingGroup { get; }

    /// <summary>A likelihood with working arrays of its own.</summary>
    public MarginalLikelihood CreateLikelihood(CancellationToken cancellation = default)
    {
        var (model, nodes) = (new FixedPart(Fixed, Cells), Fixed.Structure.Specification.Quadrature);
        return new(Layout, Crossing, model, nodes > 1 ? nodes : null, MemoryEstimate.KeepsRows(Layout, model.Slots), cancellation);
    }

    private static void CheckTerm(RandomCoding coding, TermParameters[] earlier)
    {
        var source = Text.Quote(coding.Term.Source);
        if (coding.Levels < 2)
        {
            throw new InputException($"{Text.Quote(coding.Group)} has only the level {Text.Quote(coding.Label(0))} in the rows used, "
                + $"so {source} has no variance to estimate. Leave the term out.");
        }
        if (coding.Size > MostEffects)
        {
            throw new InputException($"{source} gives each level {Text.Count(coding.Size, "correlated effect")}, and the limit is "
                + $"{MostEffects}. For a factor f with many levels, write (1 | g/f) in place of (f | g).");
        }
        foreach (var other in earlier.Select(term => term.Coding).Where(other => other.Term.Group.Key == coding.Term.Group.Key))
        {
            if (coding.Effects.Columns.FirstOrDefault(column => other.Effects.Columns.Any(same => same.Name == column.Name)) is { } shared)
            {
                throw new InputException($"{Text.Quote(other.Term.Source)} and {source} both give {Text.Quote(coding.Group)} a random "
                    + $"{Text.Quote(shared.Name)}. Keep one: (0 + x | g) is a slope without an intercept.");
            }
        }
    }

    private bool Separates(GroupedTerm term, int[]? pattern)
    {
        var seen = new int?[term.Levels];
        for (var row = 0; row < term.Level.Length; row++)
        {
            var response = Fixed.LevelOfRow[pattern?[row] ?? row];
            if ((seen[term.Level[row]] ??= response) != response)
            {
                return false;
            }
        }
        return true;
    }

    private void CheckOptions(ModelSpecification specification)
    {
        if (Fixed.Structure.Levels.Length > ModelLimits.Levels)
        {
            throw new InputException($"The response has {Text.Count(Fixed.Structure.Levels.Length, "level")}, and the limit with random "
                + $"effects is {ModelLimits.Levels}. Merge levels.");
        }
        if (specification.Information == Information.Expected)
        {
            throw new InputException("A mixed model has only the observed information. Leave out --information.");
        }
        var nodes = specification.Quadrature;
        if (nodes is < 1 or > AdaptiveQuadrature.MostNodes)
        {
            throw new InputException(
                $"--quadrature is {Text.Number(nodes)}. Give a whole number from 1 to {AdaptiveQuadrature.MostNodes}.");
        }
        if (nodes > 1 && Terms.Length > 1)
        {
            throw new InputException($"--quadrature needs a single random term, and the formula has {Text.Number(Terms.Length)}. "
                + "Leave it out, for the Laplace approximation.");
        }
        if (Math.Pow(nodes, Terms[0].Size) > AdaptiveQuadrature.MostPoints)
        {
            throw new InputException($"--quadrature {Text.Number(nodes)} in {Text.Count(Terms[0].Size, "dimension")} needs more than "
                + $"{Text.Count(AdaptiveQuadrature.MostPoints, "point")} for each group. Use fewer nodes.");
        }
    }
}
