using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Cases with equally many alternatives. The row of case i at a place lies at Start + place * Stride + i.</summary>
/// <param name="Size">The alternatives of each case. The one at the last place is its base.</param>
/// <param name="Start">Its first row in the design.</param>
/// <param name="Stride">The cases, padded to whole vectors.</param>
/// <param name="Cases">Their numbers.</param>
internal sealed record ChoiceBlock(int Size, int Start, int Stride, int[] Cases)
{
    public int Row(int place, int i) => Start + (place * Stride) + i;
}

/// <summary>
/// The cases as the likelihood reads them: a column for each slope, holding each alternative's difference from its case's base.
/// The base is the reference alternative, or under the logit, where that makes no difference, any other. Padding is zero.
/// </summary>
internal sealed class ChoiceDesign
{
    private const int BlockRows = 1024;

    /// <param name="structure">The model.</param>
    /// <param name="sets">Complete cases with two alternatives or more.</param>
    /// <param name="alternativeOfRow">For each row of their table.</param>
    /// <param name="columns">The coding's columns for that table.</param>
    public ChoiceDesign(ChoiceStructure structure, ChoiceSets sets, int[] alternativeOfRow, double[][] columns)
    {
        foreach (var alike in Enumerable.Range(0, sets.Cases.Length).GroupBy(c => sets.Cases[c].Length).OrderBy(alike => alike.Key))
        {
            foreach (var cases in alike.Chunk(Math.Max(1, BlockRows / alike.Key / Lanes.Padding) * Lanes.Padding))
            {
                Blocks.Add(new ChoiceBlock(alike.Key, Rows, (cases.Length + Lanes.Padding - 1) / Lanes.Padding * Lanes.Padding, cases));
                Rows += alike.Key * Blocks[^1].Stride;
            }
        }
        ModelLimits.RequireMemory(
            8.0 * Rows * structure.Slopes.Count, $"A design of {Text.Count(structure.Slopes.Count, "column")}",
            "Use fewer terms or alternatives.");

        (TableRow, AlternativeOfRow) = (new int[Rows], new int[Rows]);
        Array.Fill(TableRow, -1);
        foreach (var block in Blocks)
        {
            foreach (var (i, number) in block.Cases.Index())
            {
                var rows = sets.Cases[number];
                var last = Array.FindIndex(rows, row => alternativeOfRow[row] == structure.Reference);
                last = last >= 0 ? last : structure.Specification.Link is LogitLink ? 0 : throw NoReference(structure, sets, rows[0]);
                for (var place = 0; place < rows.Length; place++)
                {
                    var row = TableRow[block.Row(place, i)] = rows[(last + 1 + place) % rows.Length];
                    AlternativeOfRow[block.Row(place, i)] = alternativeOfRow[row];
                }
            }
        }

        // The unscaled nested logit is the one model that changes when a constant is added to every utility.
        var differences = structure.Nests?.IsScaled != false;
        Columns = [.. structure.Slopes.Select(
            slope => Arrange(slope.Column < 0 ? null : columns[slope.Column], slope.Alternative, differences))];
        Offset = structure.Coding.Offset(sets.Table) is { } offset ? Arrange(offset, -1, differences) : null;
    }

    public List<ChoiceBlock> Blocks { get; } = [];

    public int Rows { get; }

    /// <summary>The table's row at each of the design's, or -1 in the padding.</summary>
    public int[] TableRow { get; }

    public int[] AlternativeOfRow { get; }

    public double[][] Columns { get; private set; }

    public double[]? Offset { get; }

    /// <summary>Values of the table's rows (null for ones) in the design's order, zero outside one alternative if that is given.</summary>
    public double[] Arrange(double[]? values, int alternative = -1, bool differences = false)
    {
        var result = Lanes.Allocate(Rows);
        for (var row = 0; row < Rows; row++)
        {
            result[row] = TableRow[row] >= 0 && (alternative < 0 || AlternativeOfRow[row] == alternative) ? values?[TableRow[row]] ?? 1 : 0;
        }
        foreach (var block in differences ? Blocks : [])
        {
            for (var place = 0; place < block.Size; place++)
            {
                Lanes.AddScaled(result.AsSpan(block.Row(place, 0)), -1, result.AsSpan(block.Row(block.Size - 1, 0), block.Stride));
            }
        }
        return result;
    }

    /// <summary>Replaces the columns by well-conditioned ones, without those that are aliased.</summary>
    public Basis Standardise(double[] weights)
    {
        var basis = new Basis(Columns, weights, Rows, centre: false);
        Columns = [.. basis.Columns];
        return basis;
    }

    /// <summary>The utilities of a block's rows.</summary>
    public void Utilities(ChoiceBlock block, double[] x, Span<double> target, bool withOffset = true)
    {
        var count = block.Size * block.Stride;
        target[..count].Clear();
        Lanes.AddScaled(target, 1, Offset is null || !withOffset ? [] : Offset.AsSpan(block.Start, count));
        for (var c = 0; c < Columns.Length; c++)
        {
            Lanes.AddScaled(target, x[c], Columns[c].AsSpan(block.Start, count));
        }
    }

    private static InputException NoReference(ChoiceStructure structure, ChoiceSets sets, int row) => new(
        $"{sets.Name(row)} lacks the reference {Text.Quote(structure.Alternatives[structure.Reference])}, with which this link compares "
        + "each alternative. Use a --reference that every case has, or the logit link, which needs none.");
}
