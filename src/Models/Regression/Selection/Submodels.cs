namespace Cutpoint;

/// <summary>Fits a model of one family to a table.</summary>
internal delegate FittedModel Fitter(Table data, ModelSpecification specification, CancellationToken cancellation);

/// <summary>A model with other sets of its terms. All use the same rows, since likelihoods of different rows cannot be compared.</summary>
internal sealed class Submodels
{
    private readonly Fitter fitter;

    /// <summary>Starts from the largest model.</summary>
    /// <param name="data">The user's table.</param>
    /// <param name="specification">The model with every term.</param>
    /// <param name="fitter">Fits its family.</param>
    public Submodels(Table data, ModelSpecification specification, Fitter fitter)
    {
        (Specification, this.fitter) = (specification, fitter);
        (Formula, Scale) = (specification.ParseFormula(data), specification.ParseScale());
        NonParallel = ModelStructure.NonParallelTerms(specification, Terms);
        Rows = UsableRows(data, specification, Formula, Scale.Columns);
    }

    public ModelSpecification Specification { get; }

    public Formula Formula { get; }

    public IReadOnlyList<Term> Terms => Formula.Right.Terms;

    public TermList Scale { get; }

    /// <summary>The keys of the terms that have a slope for each cut.</summary>
    public HashSet<string> NonParallel { get; }

    public Table Rows { get; }

    /// <summary>
    /// The rows that a formula can use, with no missing value in some more columns. The table carries the notice of those left out.
    /// </summary>
    public static Table UsableRows(Table data, ModelSpecification specification, Formula formula, IEnumerable<string> more)
    {
        if (specification.IsChoice)
        {
            return ChoiceData.UsableRows(data, specification, formula);
        }
        var frame = Frame.Select(data, formula.Columns.Concat(more), specification.Weights);
        if (frame.SourceRows is null)
        {
            return data;
        }
        var rows = data.Rows(frame.SourceRows);
        return new Table(rows.Columns)
        {
            Notices = [.. data.Notices, .. frame.Notices.Except(data.Notices).Where(notice => notice.Code == NoticeCodes.RowsDropped)],
            Locate = rows.Locate,
            CountColumn = rows.CountColumn,
            Absent = rows.Absent,
            Advice = rows.Advice,
        };
    }

    /// <summary>The model with other terms, scale terms or non-parallel terms. Offsets and random terms stay.</summary>
    public ModelSpecification With(
        IEnumerable<Term>? terms = null, IEnumerable<Term>? scale = null, IEnumerable<string>? nonParallel = null)
    {
        List<Term> kept = [.. terms ?? Terms];
        var free = kept.IntersectBy(nonParallel ?? NonParallel, term => term.Key).ToList();
        var scaleTerms = Scale with { Terms = [.. scale ?? Scale.Terms] };
        var isWord = nonParallel is null && Specification.NonParallel?.Trim() is null or "all" or "none" or "";
        return Specification with
        {
            Formula = (Formula with { Right = Formula.Right with { Terms = kept } }).Source,
            // The parentheses keep a column named "all" or "none" from being read as that word.
            NonParallel = isWord ? Specification.NonParallel
                : free.Count == 0 ? "none"
                : string.Join(" + ", free.Select(term => term.Source is "all" or "none" ? $"({term.Source})" : term.Source)),
            Scale = scale is null ? Specification.Scale
                : scaleTerms is { Terms: [], Offsets: [], Intercept: not true } ? null
                : scaleTerms.Source,
            Start = null,
        };
    }

    public FittedModel Fit(ModelSpecification specification, CancellationToken cancellation) => fitter(Rows, specification, cancellation);

    /// <summary>A fit, or why the model cannot be fitted.</summary>
    public (FittedModel? Fit, string? Failure) TryFit(ModelSpecification specification, CancellationToken cancellation)
    {
        try
        {
            return (Fit(specification, cancellation), null);
        }
        catch (InputException error)
        {
            return (null, error.Message);
        }
    }
}
