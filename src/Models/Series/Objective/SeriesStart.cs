using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>
/// Where every climb begins: as near as the columns allow to constant probabilities that match the data, with the dispersion and
/// correlation of their residuals. It reads only the rows being fitted, so nothing leaks from a fold that is held out.
/// </summary>
internal static class SeriesStart
{
    public static double[] Of(SeriesDesign design, Lags lags, SeriesLikelihood likelihood)
    {
        var x = new double[likelihood.Size];
        var levels = Levels(design);
        for (var slot = 0; slot < levels.Length; slot++)
        {
            Approach(design, slot, levels[slot], x);
        }
        Approach(design, design.DispersionSlot, 0, x);
        likelihood.Value(x);
        var s = likelihood.Residuals;
        var meanSquare = Lanes.Dot(s, s) / s.Length;
        Approach(design, design.DispersionSlot, Math.Log(meanSquare), x);
        if (lags.AreCorrelated)
        {
            var neighbours = 0.0;
            for (var i = 1; i < s.Length; i++)
            {
                neighbours += lags.OfRow[i] == 0 ? 0 : s[i] * s[i - 1] / (meanSquare * (s.Length - lags.Counts[0]));
            }
            // Zero is a stationary point unless some gap is one, so the start keeps clear of it.
            var gap = lags.Correlation == SeriesCorrelation.Ar1 ? lags.Median : 1;
            var negative = neighbours < 0 && lags.Correlation == SeriesCorrelation.Ar1 && double.IsOddInteger(gap);
            var shortfall = -LogMath.ExpM1(Math.Log(Math.Clamp(negative ? -neighbours : neighbours, 0.1, 0.8)) / gap);
            x[^1] = (negative ? -0.5 : 0.5) * Math.Log((2 - shortfall) / shortfall);
        }
        return x;
    }

    // The constant value of each of the kernel's slots.
    private static double[] Levels(SeriesDesign design)
    {
        var totals = Array.ConvertAll(design.Values, _ => 0.5);
        foreach (var code in design.Codes)
        {
            totals[code]++;
        }
        if (design.Kind != SeriesProbabilities.Ordinal)
        {
            return design.Kind == SeriesProbabilities.CensoredPoisson
                ? [Math.Log((design.Codes.Sum(code => (double)code) + 0.5) / design.Rows)]
                : Array.ConvertAll(totals[1..], total => Math.Log(total / totals[0]));
        }
        double all = totals.Sum(), below = 0;
        var cuts = Array.ConvertAll(totals[..^1], total => Link.Logit.Quantile((below += total) / all));
        // When the first threshold is held at zero, the slopes have to stand in for it.
        var shift = design.Coefficients is [{ Slot: 0 }, ..] ? 0 : cuts[0];
        return [.. cuts.Select(cut => cut - shift), -shift];
    }

    // Least squares for the coefficients that bring a slot, with its offset, nearest to a constant.
    private static void Approach(SeriesDesign design, int slot, double level, double[] x)
    {
        var first = Array.FindIndex(design.Coefficients, c => c.Slot == slot);
        if (first < 0)
        {
            return;
        }
        var size = Array.FindLastIndex(design.Coefficients, c => c.Slot == slot) + 1 - first;
        var offset = Array.FindIndex(design.Offsets, c => c.Slot == slot) is var at and >= 0
            ? design.Columns[design.Offsets[at].Column]
            : null;
        if (offset is null && design.Coefficients[first].Column == 0)
        {
            x[first] = level;
            return;
        }
        var (gram, target) = (new SymmetricMatrix(size), new double[size]);
        for (var a = 0; a < size; a++)
        {
            var column = design.Columns[design.Coefficients[first + a].Column];
            target[a] = (level * Lanes.Dot(column, design.Columns[0])) - (offset is null ? 0 : Lanes.Dot(column, offset));
            for (var b = 0; b <= a; b++)
            {
                gram[a, b] = Lanes.Dot(column, design.Columns[design.Coefficients[first + b].Column]);
            }
        }
        CholeskyFactor.Of(gram, ridge: 1e-6 * design.Rows)?.Solve(target).CopyTo(x, first);
    }
}
