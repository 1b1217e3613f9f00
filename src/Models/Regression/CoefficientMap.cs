using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The linear map from a design's standardised parameters to the coefficients in the user's units, and back.</summary>
internal sealed class CoefficientMap
{
    private readonly ModelStructure structure;
    private readonly Design design;

    public CoefficientMap(ModelStructure structure, Design design)
    {
        (this.structure, this.design) = (structure, design);
        Forms = new LinearForm?[structure.Names.Count];
        var location = design.LocationBasis;
        for (var cut = 0; cut < design.Cuts; cut++)
        {
            var own = design.Thresholds.Forms[cut];
            var indices = new int[location.Kept.Count];
            for (var k = 0; k < indices.Length; k++)
            {
                indices[k] = design.Slope(k, cut);
            }
            Forms[cut] = new LinearForm([.. own.Indices, .. indices], [.. own.Factors, .. location.Shifts]);
        }
        foreach (var kept in location.Kept)
        {
            var column = design.ColumnOrder[kept];
            for (var cut = 0; cut < (structure.IsNonParallel(column) ? design.Cuts : 1); cut++)
            {
                Forms[structure.Slope(column, cut)] = UserColumn(location, kept, k => design.Slope(k, cut), structure.SlopeSign);
            }
        }

        var scale = design.ScaleBasis;
        var first = design.Size - scale.Kept.Count;
        if (design.HasScaleIntercept)
        {
            Forms[structure.FirstScale] = new LinearForm([.. Enumerable.Range(first - 1, scale.Kept.Count + 1)], [1, .. scale.Shifts]);
        }
        foreach (var kept in scale.Kept)
        {
            Forms[structure.FirstScale + design.FirstScaleColumn + kept] = UserColumn(scale, kept, k => first + k, 1);
        }
    }

    /// <summary>Each coefficient as a function of the parameters; null if it is aliased.</summary>
    public LinearForm?[] Forms { get; }

    /// <summary>The coefficients, with NaN for those that are aliased.</summary>
    public double[] ToCoefficients(double[] parameters) => Array.ConvertAll(Forms, form => form?.At(parameters) ?? double.NaN);

    /// <summary>
    /// The parameters that give these coefficients, or the nearest thresholds that the structure allows. Aliased ones are ignored.
    /// </summary>
    public double[] ToParameters(IReadOnlyList<double> coefficients)
    {
        var (parameters, thresholds) = (new double[design.Size], new double[design.Cuts]);
        double[] shifts = [.. design.LocationBasis.Shifts], slopes = [];
        for (var cut = 0; cut < design.Cuts; cut++)
        {
            if (cut == 0 || design.NonParallel.Length > 0)
            {
                slopes = design.LocationBasis.FromUser(
                    [.. design.ColumnOrder.Select(c => structure.SlopeSign * coefficients[structure.Slope(c, cut)])]);
                for (var k = 0; k < slopes.Length; k++)
                {
                    parameters[design.Slope(k, cut)] = slopes[k];
                }
            }
            thresholds[cut] = coefficients[cut] - Lanes.Dot(shifts, slopes);
        }
        design.Thresholds.Nearest(thresholds).CopyTo(parameters, 0);

        var scale = design.ScaleBasis.FromUser([.. coefficients.Skip(structure.FirstScale + design.FirstScaleColumn)]);
        scale.CopyTo(parameters, design.Size - scale.Length);
        if (design.HasScaleIntercept)
        {
            parameters[design.FirstScale] = coefficients[structure.FirstScale] - Lanes.Dot([.. design.ScaleBasis.Shifts], scale);
        }
        return parameters;
    }

    /// <summary>Coefficients with some of them replaced by name.</summary>
    public double[] Replace(double[] coefficients, IReadOnlyDictionary<string, double> values) =>
        CoefficientList.Replace(structure.Names, coefficients, values);

    /// <summary>The slope of one of the user's columns, from the parameters of a basis.</summary>
    public static LinearForm UserColumn(Basis basis, int column, Func<int, int> parameter, double sign)
    {
        List<int> indices = [];
        List<double> factors = [];
        for (var k = 0; k < basis.Kept.Count; k++)
        {
            if (basis.Kept[k] >= column && basis.Factors[k][column] != 0)
            {
                indices.Add(parameter(k));
                factors.Add(sign * basis.Factors[k][column]);
            }
        }
        return new LinearForm([.. indices], [.. factors]);
    }
}
