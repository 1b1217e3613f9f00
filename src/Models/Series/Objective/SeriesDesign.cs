using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>A coefficient's place: the linear predictor that it enters, and the column that it multiplies.</summary>
internal readonly record struct Placement(int Slot, int Column);

/// <summary>
/// Padded columns, and how coefficients turn them into linear predictors. The kernel's slots come first and the log dispersion last.
/// Within a slot the intercept comes first. A correlation, if there is one, is one more parameter after the coefficients.
/// </summary>
/// <param name="Kind">The kind of probabilities.</param>
/// <param name="Values">The outcome's values, from 0 to 1.</param>
/// <param name="Codes">Each row's index among them.</param>
/// <param name="Columns">Zero beyond the last row, so that padding adds to no sum. The first is all ones.</param>
/// <param name="Coefficients">In order of slot.</param>
/// <param name="Offsets">Columns whose coefficient is one.</param>
internal sealed record SeriesDesign(
    SeriesProbabilities Kind, double[] Values, int[] Codes, double[][] Columns, Placement[] Coefficients, Placement[] Offsets)
{
    public int Rows => Codes.Length;

    public int DispersionSlot => SlotsOf(Kind, Values.Length);

    /// <summary>The number of coefficients of the probabilities, which come first.</summary>
    public int ProbabilityCount => Coefficients.Count(c => c.Slot < DispersionSlot);

    public static SeriesDesign Of(SeriesProbabilities kind, double[] values, int[] codes, PartColumns[] parts)
    {
        List<double[]> columns = [Ones(codes.Length)];
        List<Placement> coefficients = [], offsets = [];
        void Place(PartColumns part, bool intercept, int firstSlot, int slots)
        {
            var first = columns.Count;
            columns.AddRange(part.Columns.Concat(part.Offset is null ? [] : [part.Offset]).Select(x => Padded(x, codes.Length)));
            for (var slot = firstSlot; slot < firstSlot + slots; slot++)
            {
                coefficients.AddRange(intercept ? [new Placement(slot, 0)] : []);
                coefficients.AddRange(part.Columns.Select((_, k) => new Placement(slot, first + k)));
                offsets.AddRange(part.Offset is null ? [] : [new Placement(slot, columns.Count - 1)]);
            }
        }

        var last = SlotsOf(kind, values.Length);
        if (kind == SeriesProbabilities.Ordinal)
        {
            coefficients.AddRange(Enumerable.Range(0, last - 1).Skip(parts[0].Intercept ? 0 : 1).Select(cut => new Placement(cut, 0)));
            Place(parts[0], intercept: false, last - 1, 1);
        }
        else
        {
            Place(parts[0], parts[0].Intercept, 0, last);
        }
        Place(parts[1], parts[1].Intercept, last, 1);
        return new SeriesDesign(kind, values, codes, [.. columns], [.. coefficients], [.. offsets]);
    }

    /// <summary>A copy with the room that vector loops need.</summary>
    public static double[] Padded(double[] column, int rows)
    {
        var padded = Lanes.Allocate(rows);
        Array.Copy(column, padded, rows);
        return padded;
    }

    public static double[] Ones(int rows)
    {
        var ones = Lanes.Allocate(rows);
        Array.Fill(ones, 1, 0, rows);
        return ones;
    }

    /// <summary>The same model of some of the rows.</summary>
    public SeriesDesign Take(int[] rows)
    {
        var columns = Lanes.Allocate(Columns.Length, rows.Length);
        for (var c = 0; c < columns.Length; c++)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                columns[c][i] = Columns[c][rows[i]];
            }
        }
        return this with { Codes = Array.ConvertAll(rows, row => Codes[row]), Columns = columns };
    }

    private static int SlotsOf(SeriesProbabilities kind, int values) =>
        kind switch { SeriesProbabilities.CensoredPoisson => 1, SeriesProbabilities.Ordinal => values, _ => values - 1 };
}
