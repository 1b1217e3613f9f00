namespace Cutpoint.Bayesian;

/// <summary>Rows of one category, as the likelihood reads them.</summary>
/// <param name="Category">Counted from zero.</param>
/// <param name="Columns">A column of ones, then the standardised covariates.</param>
/// <param name="Weights">Frequencies.</param>
/// <param name="Offset">Centred and signed; empty if there is none.</param>
/// <param name="Clusters">Each row's cluster; empty if there are none.</param>
internal sealed record RowBlock(int Category, double[][] Columns, double[] Weights, double[] Offset, int[] Clusters);

/// <summary>A term's covariates, which enter and leave together, and one covariate of each term below it and above it.</summary>
internal sealed record TermGroup(int[] Covariates, int[] Margins, int[] Interactions);

/// <summary>
/// A specification bound to data, which all chains share. The sampler's coefficients are a vector of <see cref="Width"/> values for
/// each cut j, the threshold first: eta_j = (1, z)'beta_j + offset + psi, with z standardised, whatever the user's sign.
/// </summary>
internal sealed class BayesianProblem
{
    public const int BlockRows = 256;

    /// <summary>The moves factorise dense matrices of this order many times an iteration.</summary>
    public const int MostCoefficients = 1000;

    public BayesianProblem(Table data, ModelSpecification specification, BayesianOptions options)
    {
        options.Check();
        CheckSupported(specification);
        Options = options;
        Core = Problem.Prepare(data, specification);
        var (table, coding) = (Core.Frame.Table, Structure.Location);
        var weights = Core.Frame.Weights ?? new Constant(1).Evaluate(table);
        var values = coding.Evaluate(table);
        Covariates = [.. Core.Design.LocationBasis.Kept.Select(k => Core.Design.ColumnOrder[k]).Order()
            .Select(c => Covariate.Of(coding.Columns[c].Name, c, FixedState(c), values[c], weights, options))];
        CheckCovariates();
        Terms = GroupByTerm(coding);
        Clusters = Clustering.Of(Structure.Formula.Right.RandomTerms, table);

        var offset = coding.Offset(table);
        MeanOffset = offset is null ? 0 : Structure.SlopeSign * Numerics.Lanes.Dot(offset, weights) / Core.Frame.Observations;
        var clusterOfRow = Clusters?.Codes(table);
        RowBlock Block(int category, int[] rows) => new(
            category,
            [[.. rows.Select(_ => 1.0)], .. Covariates.Select(c => Array.ConvertAll(rows, row => c.Standardise(values[c.Source][row])))],
            Array.ConvertAll(rows, row => weights[row]),
            offset is null ? [] : Array.ConvertAll(rows, row => (Structure.SlopeSign * offset[row]) - MeanOffset),
            clusterOfRow is null ? [] : Array.ConvertAll(rows, row => clusterOfRow[row]));
        Blocks = [.. Enumerable.Range(0, options.PriorOnly ? 0 : table.RowCount).GroupBy(row => Core.LevelOfRow[row])
            .SelectMany(category => category.Chunk(BlockRows).Select(rows => Block(category.Key, rows)))];
        Ordering = new StochasticOrdering(Covariates, Cuts);
        Prior = new Prior(this);
    }

    public BayesianOptions Options { get; }

    public Problem Core { get; }

    public ModelStructure Structure => Core.Structure;

    /// <summary>The design's columns, without the aliased ones.</summary>
    public Covariate[] Covariates { get; }

    public TermGroup[] Terms { get; }

    public Clustering? Clusters { get; }

    public int ClusterCount => Clusters?.Labels.Length ?? 0;

    /// <summary>None when the likelihood is off.</summary>
    public RowBlock[] Blocks { get; }

    /// <summary>What centring took from the signed offset, and the sampler's thresholds hold instead.</summary>
    public double MeanOffset { get; }

    public StochasticOrdering Ordering { get; }

    public Prior Prior { get; }

    public int Cuts => Structure.Cuts;

    public int Width => Covariates.Length + 1;

    public int Size => Cuts * Width;

    /// <summary>Where a covariate's slope at a cut lies among the coefficients.</summary>
    public int Slope(int covariate, int cut) => (cut * Width) + covariate + 1;

    /// <summary>The values of (1, z) where every column is zero in the user's units.</summary>
    public double[] Origin() => [1, .. Covariates.Select(covariate => covariate.Standardise(0))];

    private static void CheckSupported(ModelSpecification model)
    {
        if (model.Ratio != Ratio.Cumulative || model.Thresholds != Thresholds.Flexible || !string.IsNullOrWhiteSpace(model.Scale))
        {
            throw new InputException("The Bayesian model is cumulative, with flexible thresholds and no scale terms. "
                + "Leave Ratio, Thresholds and Scale at their defaults, or use Model.Fit.");
        }
    }

    private ColumnState? FixedState(int column) => Structure.IsNonParallel(column) ? ColumnState.NonProportional
        : Cuts == 1 || Structure.Specification.NonParallel is not null ? ColumnState.Proportional : null;

    private void CheckCovariates()
    {
        if ((long)Cuts * Width > MostCoefficients)
        {
            throw new InputException($"With {Text.Count(Cuts + 1, "level")} and {Text.Count(Covariates.Length, "column")} there are "
                + $"{Text.Count((long)Cuts * Width, "threshold and slope", "thresholds and slopes")}, and the sampler's limit is "
                + $"{Text.Number(MostCoefficients, "N0")}. Merge levels or use fewer terms.");
        }
        string[] names = [.. Covariates.Select(covariate => covariate.Name)];
        if (Options.Ranges?.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"--range names {Text.Quote(unknown)}, which is not a column of the model. "
                + $"{Text.Suggest(unknown, names)}{(names.Length == 0 ? "Leave it out" : $"Use one of {Text.List(names)}")}.");
        }
    }

    private TermGroup[] GroupByTerm(Coding coding)
    {
        var groups = Enumerable.Range(0, Covariates.Length).GroupBy(k => coding.Columns[Covariates[k].Source].Term!).ToList();
        int[] Others(Term term, Func<Term, bool> related) =>
            [.. groups.Where(other => other.Key != term && related(other.Key)).Select(other => other.First())];
        return [.. groups.Select(group =>
            new TermGroup([.. group], Others(group.Key, group.Key.Contains), Others(group.Key, other => other.Contains(group.Key))))];
    }
}
