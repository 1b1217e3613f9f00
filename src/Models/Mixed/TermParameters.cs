using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// One term's share of the parameters: the lower triangle Lambda, row after row, for standardised columns. The user's effects are
/// u = A Lambda v, where A undoes the standardising and applies the model's sign.
/// </summary>
/// <param name="Coding">The term.</param>
/// <param name="First">Where Lambda starts among the parameters.</param>
/// <param name="ToUser">A.</param>
internal sealed record TermParameters(RandomCoding Coding, int First, double[,] ToUser)
{
    public int Size => Coding.Size;

    /// <summary>Standardises a term's columns, so that a start of one and steps of one suit them whatever their units.</summary>
    public static TermParameters Standardise(RandomCoding coding, Frame frame, int first, int sign, out double[]?[] columns)
    {
        var intercepts = coding.Effects.Columns[0].Term is null ? 1 : 0;
        var toUser = new double[coding.Size, coding.Size];
        toUser[0, 0] = sign;
        columns = new double[]?[coding.Size];
        if (coding.Size == intercepts)
        {
            return new TermParameters(coding, first, toUser);
        }

        static double[] Padded(double[] values) => [.. values, .. new double[Lanes.Padding]];
        var weights = Padded(frame.Weights ?? new Constant(1).Evaluate(frame.Table));
        var basis = new Basis(Array.ConvertAll(coding.Effects.Evaluate(frame.Table)[intercepts..], Padded), weights, frame.Rows,
            intercepts == 1);
        for (var k = 0; k < coding.Size - intercepts; k++)
        {
            if (k >= basis.Kept.Count || basis.Kept[k] != k)
            {
                throw new InputException(
                    $"In {Text.Quote(coding.Term.Source)}, {Text.Quote(coding.Effects.Columns[intercepts + k].Name)} is "
                    + "constant in the rows used, or a combination of the term's other columns, so it has no variance of its own. "
                    + "Leave it out.");
            }
            columns[intercepts + k] = basis.Columns[k];
            toUser[0, intercepts + k] = sign * basis.Shifts[k];
            for (var l = 0; l <= k; l++)
            {
                toUser[intercepts + l, intercepts + k] = sign * basis.Factors[k][l];
            }
        }
        return new TermParameters(coding, first, toUser);
    }

    /// <summary>Where Lambda[row, column] stands among the parameters.</summary>
    public int Index(int row, int column) => First + (row * (row + 1) / 2) + column;

    /// <summary>One row of A Lambda, the effect's loadings on v, as functions of the parameters.</summary>
    public LinearForm[] Loadings(int effect) => [.. Enumerable.Range(0, Size).Select(column =>
    {
        int[] rows = [.. Enumerable.Range(column, Size - column)];
        return new LinearForm(Array.ConvertAll(rows, row => Index(row, column)), Array.ConvertAll(rows, row => ToUser[effect, row]));
    })];

    public double[] Loadings(int effect, double[] parameters) => Array.ConvertAll(Loadings(effect), form => form.At(parameters));

    /// <summary>An effect's standard deviation in the user's units, and its gradient, which is empty at zero.</summary>
    public (double Value, LinearForm Gradient) StandardDeviation(int effect, double[] parameters)
    {
        var loadings = Loadings(effect, parameters);
        var value = loadings.Aggregate(0.0, double.Hypot);
        var gradient = new double[parameters.Length];
        for (var row = 0; row < Size && value > 0; row++)
        {
            Lanes.AddScaled(gradient.AsSpan(Index(row, 0)), ToUser[effect, row] / value, loadings.AsSpan(0, row + 1));
        }
        return (value, LinearForm.FromDense(gradient));
    }
}
