namespace Cutpoint;

/// <summary>A specification bound to data: everything that a fit starts from. Random terms are left to the caller.</summary>
internal sealed class Problem
{
    public Problem(ModelStructure structure, Frame frame, int[] levelOfRow, IEnumerable<Notice> notices, bool keepCollinear = false)
    {
        (Structure, Frame, LevelOfRow) = (structure, frame, levelOfRow);
        Design = new Design(structure, frame, levelOfRow, keepCollinear);
        Map = new CoefficientMap(structure, Design);
        Notices = [.. notices, .. Aliased(structure.Names, Map.Forms)];
    }

    private Problem(Problem other, ModelStructure structure) =>
        (Structure, Frame, LevelOfRow, Design, Map, Notices) =
            (structure, other.Frame, other.LevelOfRow, other.Design, other.Map, other.Notices);

    public ModelStructure Structure { get; }

    /// <summary>The rows used, with equal ones merged.</summary>
    public Frame Frame { get; }

    /// <summary>The index of each of the frame's rows among the structure's levels.</summary>
    public int[] LevelOfRow { get; }

    public Design Design { get; }

    public CoefficientMap Map { get; }

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>Checks a specification against a table and builds its design.</summary>
    /// <param name="data">The user's table.</param>
    /// <param name="specification">The model.</param>
    /// <param name="formula">Its formula, if already parsed.</param>
    public static Problem Prepare(Table data, ModelSpecification specification, Formula? formula = null)
    {
        formula ??= specification.ParseFormula(data);
        var scale = specification.ParseScale();
        CheckTerms(formula.Right, scale);
        var frame = Frame.Select(data, formula.Columns.Concat(scale.Columns), specification.Weights);
        return Of(frame.Collapse(), specification, formula, scale);
    }

    /// <summary>The problem of rows that are already chosen, and of terms that have passed <see cref="CheckTerms"/>.</summary>
    public static Problem Of(Frame frame, ModelSpecification specification, Formula formula, TermList scale)
    {
        if (specification.IsChoice)
        {
            throw new InputException("Case, Alternative and Nests describe a choice model. Use ChoiceModel.Fit, or leave them out.");
        }
        var response = Response.Read(
            formula.Response, frame.Table, specification.Levels, needsOrder: specification.Ratio != Ratio.Reference);
        var structure = new ModelStructure(
            specification,
            formula,
            response.Levels,
            Coding.Learn(formula.Right, frame.Table, impliedIntercept: true),
            Coding.Learn(scale, frame.Table, impliedIntercept: false));
        return new Problem(structure, frame, response.Codes, [.. frame.Notices, .. response.Notices]);
    }

    /// <summary>The notice, if any coefficient has no form.</summary>
    public static Notice[] Aliased(IReadOnlyList<string> names, Numerics.LinearForm?[] forms) =>
        Array.IndexOf(forms, null) < 0 ? [] : [new Notice(
            NoticeCodes.Aliased,
            $"No estimate for {Text.List(names.Where((_, k) => forms[k] is null))}: constant in the rows used, "
            + "or a combination of other columns. The model leaves it out.")];

    /// <summary>The same design under another link.</summary>
    public Problem WithLink(Link link) => new(this, new ModelStructure(
        Structure.Specification with { Link = link }, Structure.Formula, Structure.Levels, Structure.Location, Structure.Scale));

    public Likelihood CreateLikelihood(Link? link = null) =>
        new(Design, Structure.Specification.Ratio, link ?? Structure.Specification.Link, Structure.IsBanded);

    /// <summary>The constraint that cumulative curves do not cross at any row, where the model needs it.</summary>
    public CutInequalities? OrderingConstraint() =>
        Structure.Specification.Ratio == Ratio.Cumulative && Design.NonParallel.Length > 0 ? CutInequalities.Ordering(Design) : null;

    public static void CheckTerms(TermList location, TermList scale)
    {
        if (location.Intercept == false)
        {
            throw new InputException(
                "The thresholds are this model's intercepts and cannot be removed. Take '0' or '- 1' out of the formula.");
        }
        if (scale.RandomTerms.Count > 0)
        {
            throw new InputException("--scale cannot hold a random term. Move it to the formula.");
        }
        if (location.Terms.Concat(scale.Terms).SelectMany(t => t.Variables).FirstOrDefault(v => v.Alternatives is not null) is { } variable)
        {
            throw new InputException($"{Text.Quote(variable.Source)} names alternatives, which only a choice model has. "
                + "Remove the brackets, or use 'cutpoint choice'.");
        }
    }
}
