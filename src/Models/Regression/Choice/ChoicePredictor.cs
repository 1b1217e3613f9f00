using System.Text.Json;

namespace Cutpoint;

/// <summary>
/// Predicts from a choice model: one prediction for each case, in which an alternative that is not on offer has probability zero.
/// </summary>
internal sealed class ChoicePredictor(ChoiceStructure structure, Estimates estimates, IReadOnlyList<Notice> notices) : Predictor
{
    public const string KindName = "choice";

    public override string Kind => KindName;

    public override IReadOnlyList<string> Levels => Array.AsReadOnly(structure.Alternatives);

    public override IReadOnlyList<string> Columns =>
        [.. structure.Formula.Right.Columns.Prepend(Model.Alternative!).Prepend(Model.Case!).Distinct()];

    internal override string? Weights => Model.Weights;

    private ModelSpecification Model => structure.Specification;

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static ChoicePredictor Read(SavedValue saved)
    {
        var model = saved.ReadSpecification() with
        {
            Case = saved["case"].String(),
            Alternative = saved["alternative"].String(),
            Nests = saved["nests"].IsMissing
                ? null
                : [.. saved["nests"].Items().Select(nest => new Nest(nest["name"].String(), nest["alternatives"].Names()))],
            Nesting = saved["nests"].IsMissing ? default : ModelOption.Choose<Nesting>("nesting", saved["nesting"].String()),
        };
        var formula = Formula.Parse(model.Formula);
        ChoiceProblem.Check(model, formula);
        var structure = new ChoiceStructure(
            model, formula, saved["alternatives"].Names(least: 2), saved["neverChosen"].Names(least: 0),
            saved["factors"].ReadCoding(formula.Right, impliedIntercept: true), saved["varyingTerms"].Names(least: 0));
        var estimates = saved.ReadEstimates(structure.Names);
        return Array.FindIndex(estimates.Values, structure.Slopes.Count,
            lambda => !(lambda > 0 || (lambda <= 0 && !structure.Nests!.IsScaled))) is var bad and >= 0
            ? throw saved["coefficients"].Items()[bad]["estimate"].Error("a positive number")
            : new ChoicePredictor(structure, estimates, saved["warnings"].Notices());
    }

    /// <summary>The fields that a result and a saved model share.</summary>
    public static void WriteLayout(Utf8JsonWriter json, ChoiceStructure structure)
    {
        var model = structure.Specification;
        json.WriteString("case", model.Case);
        json.WriteString("alternative", model.Alternative);
        json.Strings("alternatives", structure.Alternatives);
        if (model.Nests is { } nests)
        {
            json.WriteString("nesting", ModelOption.NameOf(model.Nesting));
            json.Objects("nests", nests, nest =>
            {
                json.WriteString("name", nest.Name);
                json.Strings("alternatives", nest.Alternatives.Distinct());
            });
        }
    }

    internal override void Write(Utf8JsonWriter json)
    {
        json.WriteSpecification(Model, structure.Formula.Source);
        WriteLayout(json, structure);
        json.Strings("neverChosen", structure.LeftOut);
        json.Strings("varyingTerms", structure.Varying);
        json.WriteCoding("factors", structure.Coding);
        json.WriteEstimates(structure.Names, estimates);
        json.Warnings(notices);
    }

    internal override LevelProbabilities Compute(Table data, bool withErrors, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var (all, levels) = (ChoiceSets.Group(data, Model.Case!), structure.Alternatives.Length);
        string[] known = [.. structure.Alternatives, .. structure.LeftOut];
        var codes = ChoiceSets.Levels(data, Model.Alternative!).CodesIn(known, (label, row) =>
            $"{Text.Quote(Model.Alternative!)} is {Text.Quote(label)} at {data.Locate(row)}, an alternative that the model has not seen. "
            + $"{Text.Suggest(label, known)}Use one of {Text.List(structure.Alternatives)}, or refit with that alternative.");
        if (Enumerable.Range(0, data.RowCount).FirstOrDefault(data[Model.Case!].IsMissing, -1) is var stray and >= 0)
        {
            throw new InputException(
                $"{Text.Quote(Model.Case!)} is missing at {data.Locate(stray)}. Give every row its case, or remove the row.");
        }

        // Rows of alternatives that nobody chose play no part, and may hold levels that the coding lacks.
        int[] offered = [.. Enumerable.Range(0, data.RowCount).Where(row => codes[row] < levels)];
        var table = offered.Length == data.RowCount ? data : data.Rows(offered);
        var (alternativeOfRow, columns) = (Array.ConvertAll(offered, row => codes[row]), structure.Coding.Evaluate(table));
        double[][] inputs = [.. columns, .. structure.Coding.Offset(table) is { } offset ? [offset] : (double[][])[]];
        var cases = Array.ConvertAll(all.Cases,
            rows => rows.Select(row => Array.BinarySearch(offered, row)).Where(row => row >= 0).ToArray());
        var complete = Array.ConvertAll(cases, rows =>
            rows.Length > 0 && rows.All(row => alternativeOfRow[row] >= 0 && !Array.Exists(inputs, input => double.IsNaN(input[row]))));

        ModelLimits.RequireMemory(40.0 * cases.Length * levels, "A probability for every case and alternative",
            "Predict fewer cases at a time.");
        double[][] ByLevel() => [.. Enumerable.Range(0, levels).Select(level => cases.Select((rows, c) =>
            !complete[c] ? double.NaN : rows is [var only] && alternativeOfRow[only] == level ? 1 : 0).ToArray())];
        var (values, errors) = (ByLevel(), withErrors && estimates.Rank > 0 ? ByLevel() : null);
        int[] numbers = [.. Enumerable.Range(0, cases.Length).Where(c => complete[c] && cases[c].Length > 1)];
        var sets = new ChoiceSets(table, Model.Case!, Array.ConvertAll(numbers, c => cases[c]));
        sets.RequireDistinct(alternativeOfRow, structure.Alternatives);
        Fill(new ChoiceDesign(structure, sets, alternativeOfRow, columns), numbers, values, errors, progress, cancellation);
        return new LevelProbabilities(values)
        {
            LogOddsErrors = errors?.Zip(LevelSums.Others(values),
                (ofLog, others) => ofLog.Zip(others, (error, rest) => error / rest).ToArray()).ToArray(),
            SourceRows = Array.ConvertAll(all.Cases, rows => rows[0]),
            Identifiers = [Model.Case!],
            Notices = notices,
        };
    }

    // The probabilities, and the standard errors of their logarithms.
    private void Fill(
        ChoiceDesign design, int[] numbers, double[][] values, double[][]? errors, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var x = Array.ConvertAll(estimates.Values, value => double.IsNaN(value) ? 0 : value);
        var (kernel, gradient, done) = (ChoiceKernel.Create(design, structure.Nests, Model.Link), new double[x.Length], 0);
        foreach (var block in design.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            kernel.Load(block, x);
            for (var place = 0; place < block.Size; place++)
            {
                Array.Fill(kernel.Place, place);
                kernel.Evaluate(derivatives: errors is not null);
                for (var i = 0; i < block.Cases.Length; i++)
                {
                    var (level, number) = (design.AlternativeOfRow[block.Row(place, i)], numbers[block.Cases[i]]);
                    values[level][number] = Math.Exp(kernel.LogProbability[i]);
                    if (errors is not null)
                    {
                        kernel.Score(i, gradient);
                        errors[level][number] = estimates.StandardError(gradient);
                    }
                }
            }
            progress?.Report(new WorkProgress("Predicting cases", done += block.Cases.Length, numbers.Length));
        }
    }
}
