using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// A choice model bound to data: everything that its fit starts from. The parameters are those of standardised columns, then any lambdas.
/// </summary>
internal sealed class ChoiceProblem
{
    private readonly Basis basis;

    public ChoiceProblem(Table table, ModelSpecification specification)
    {
        var formula = specification.ParseFormula(table);
        Check(specification, formula);
        Data = ChoiceData.Select(table, specification, formula);
        var sets = Data.Sets;
        var coding = Coding.Learn(formula.Right, sets.Table, impliedIntercept: true);
        var columns = coding.Evaluate(sets.Table);
        string[] varying = [.. coding.Columns.Where((_, c) => Varies(columns[c], sets)).Select(column => column.Term!.Source).Distinct()];
        specification = specification with { Ratio = Ratio.Reference, Reference = specification.Reference ?? Data.Alternatives[^1] };
        Structure = new ChoiceStructure(specification, formula, Data.Alternatives, Data.LeftOut, coding, varying);

        Design = new ChoiceDesign(Structure, sets, Data.AlternativeOfRow, columns);
        Weights = Design.Arrange(Data.Weights);
        Observations = sets.Cases.Sum(rows => Data.Weights?[rows[0]] ?? 1);
        ChosenPlace = Lanes.Allocate(Design.Rows);
        foreach (var block in Design.Blocks)
        {
            for (var i = 0; i < block.Cases.Length; i++)
            {
                ChosenPlace[block.Row(0, i)] = Enumerable.Range(0, block.Size)
                    .First(place => Data.IsChosen[Design.TableRow[block.Row(place, i)]]);
            }
        }

        basis = Design.Standardise(Weights);
        Forms = [
            .. Structure.Slopes.Select(
                (_, c) => basis.Kept.Contains(c) ? CoefficientMap.UserColumn(basis, c, k => k, 1) : (LinearForm?)null),
            .. (Structure.Nests?.Names ?? []).Select((_, k) => new LinearForm([SlopeCount + k], [1]))];
        Notices = [.. Data.Notices, .. Problem.Aliased(Structure.Names, Forms)];
        if (SlopeCount == 0)
        {
            throw new InputException(
                "No term differs between the alternatives of a case, so there is nothing to estimate. Add one that does.");
        }
    }

    public ChoiceData Data { get; }

    public ChoiceStructure Structure { get; }

    public ChoiceDesign Design { get; }

    /// <summary>For each of the design's rows, its case's weight.</summary>
    public double[] Weights { get; }

    /// <summary>At each case's first row in the design, the place of what it chose.</summary>
    public double[] ChosenPlace { get; }

    public double Observations { get; }

    /// <summary>Each coefficient as a function of the parameters; null where it is aliased.</summary>
    public LinearForm?[] Forms { get; }

    public IReadOnlyList<Notice> Notices { get; }

    public int SlopeCount => Design.Columns.Length;

    /// <summary>The parameters that give these coefficients, after some are replaced by name.</summary>
    public double[] ToParameters(IEnumerable<double> coefficients, IReadOnlyDictionary<string, double> replaced)
    {
        var all = CoefficientList.Replace(Structure.Names, [.. coefficients.Select(value => double.IsNaN(value) ? 0 : value)], replaced);
        return [.. basis.FromUser(all.AsSpan(0, Structure.Slopes.Count)), .. all[Structure.Slopes.Count..]];
    }

    /// <summary>Refuses a specification that is not one of a choice model.</summary>
    public static void Check(ModelSpecification model, Formula formula)
    {
        var (unfit, remedy) = model switch
        {
            { Case: null } or { Alternative: null } => ("A choice model needs --case and --alternative", "Name both columns"),
            _ when model.Case == model.Alternative => ("--case and --alternative name the same column", "Give each its own"),
            { Ratio: Ratio.Sequential or Ratio.Adjacent } => ("A choice model has the reference ratio", "Leave out --ratio"),
            { Levels: not null } or { NonParallel: not null } or { Scale: not null } or { Thresholds: not Thresholds.Flexible }
                or { Sign: Sign.Minus } or { Quadrature: not 1 } =>
                ("A choice model takes no levels, nonparallel, scale, thresholds, sign or quadrature", "Leave them out"),
            { Nests: null, Nesting: Nesting.Unscaled } => ("--nesting applies only with --nests", "Add that, or leave it out"),
            { Nests: not null, Link: not LogitLink } => ("Nests need the logit link", "Leave out --link or --nests"),
            _ when formula.Right.RandomTerms.Count > 0 => ("A choice model cannot hold a random term", "Remove it"),
            _ => (null, ""),
        };
        if (unfit is not null)
        {
            throw new InputException($"{unfit}. {remedy}.");
        }
    }

    private static bool Varies(double[] column, ChoiceSets sets) =>
        sets.Cases.Any(rows => Array.Exists(rows, row => column[row] != column[rows[0]]));
}
