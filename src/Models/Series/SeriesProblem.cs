using Cutpoint.Numerics;

namespace Cutpoint.Series;

/// <summary>One choice of columns for a series: the standardised design that is fitted, and the way back to the user's units.</summary>
internal sealed class SeriesProblem
{
    private readonly Basis[] bases;

    public SeriesProblem(SeriesData data, PartColumns[] parts)
    {
        (Data, Parts) = (data, parts);
        var ones = SeriesDesign.Ones(data.Rows);
        bases = Array.ConvertAll(parts, part =>
            new Basis(Array.ConvertAll(part.Columns, x => SeriesDesign.Padded(x, data.Rows)), ones, data.Rows, part.Intercept));
        Design = Lay(data.Outcome.Codes, [.. parts.Zip(bases, (part, basis) => part with { Columns = [.. basis.Columns] })]);
    }

    public SeriesData Data { get; }

    /// <summary>The user's columns of each <see cref="SeriesPart"/>.</summary>
    public PartColumns[] Parts { get; }

    public SeriesDesign Design { get; }

    /// <summary>The number of parameters, with the correlation and without aliased columns.</summary>
    public int Size => Design.Coefficients.Length + (Data.Lags.AreCorrelated ? 1 : 0);

    public bool HasAliasedColumns(int part) => bases[part].Kept.Count < Parts[part].Columns.Length;

    /// <summary>A design of this kind and outcome with any columns.</summary>
    public SeriesDesign Lay(int[] codes, PartColumns[] parts) =>
        SeriesDesign.Of(Data.Specification.Probabilities, Data.Outcome.Scaled(), codes, parts);

    /// <summary>
    /// The user's coefficients as linear forms of the parameters, in the order that <see cref="Lay"/> gives the user's columns.
    /// An aliased one has no form.
    /// </summary>
    public IEnumerable<(string Name, LinearForm? Form)> Coefficients()
    {
        var (labels, last) = (Data.Outcome.Labels, Design.DispersionSlot);
        var probabilities = Design.Kind switch
        {
            SeriesProbabilities.CensoredPoisson => Slot(0, 0, name => name),
            SeriesProbabilities.Multinomial => Enumerable.Range(0, last).SelectMany(a => Slot(0, a, name => $"{name}@{labels[a + 1]}")),
            _ => Design.Coefficients.Index().Where(c => c.Item.Slot < last - 1)
                .Select(c => ($"{labels[c.Item.Slot]}|{labels[c.Item.Slot + 1]}", Constant(c.Index, bases[0], last - 1, sign: -1)))
                .Concat(Slot(0, last - 1, name => name)),
        };
        return probabilities.Concat(Slot(1, last, name => $"dispersion({name})"));
    }

    private IEnumerable<(string Name, LinearForm? Form)> Slot(int part, int slot, Func<string, string> decorate)
    {
        var (basis, slopes) = (bases[part], Slopes(slot));
        if (Array.IndexOf(Design.Coefficients, new Placement(slot, 0)) is var intercept and >= 0)
        {
            yield return (decorate(Coding.InterceptName), Constant(intercept, basis, slot, sign: 1));
        }
        foreach (var (column, name) in Parts[part].Names.Index())
        {
            yield return (decorate(name), basis.Kept.Contains(column)
                ? new LinearForm(slopes, [.. basis.Factors.Select(factors => factors.ElementAtOrDefault(column))])
                : null);
        }
    }

    // An intercept takes back the means that were removed from a slot's columns.
    private LinearForm? Constant(int parameter, Basis basis, int slot, double sign) =>
        new LinearForm([parameter, .. Slopes(slot)], [1, .. basis.Shifts.Select(shift => sign * shift)]);

    private int[] Slopes(int slot) =>
        [.. Design.Coefficients.Index().Where(c => c.Item.Slot == slot && c.Item.Column > 0).Select(c => c.Index)];
}
