using Cutpoint.Numerics;
using MathNet.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// The map between a model and a larger one that holds it. The larger has extra parameters u: new slopes, or differences between a
/// column's slopes. They are drawn from their margin in its normal approximation, and every other coefficient moves by its regression
/// on them. That is a shear, with Jacobian 1; were the posterior normal, the jump's ratio would be the models' posterior odds.
/// </summary>
internal sealed class Bridge
{
    // Beside the approximation itself: a wider one for its tails, and one near the smaller model for when the ordering leaves no room.
    private static readonly (double Weight, double Centre, double Sd)[] Mixture = [(0.8, 1, 1), (0.1, 1, 2), (0.1, 0, 0.4)];

    // u is held as t, whose approximation has unit covariance: t_r = forms[r]'beta, and a unit of it moves beta by directions[r].
    private readonly List<double[]> forms = [], directions = [];
    private readonly List<double> means = [];
    private readonly double logScale;

    public Bridge(Target target, Configuration smaller, Configuration larger, (SymmetricMatrix Precision, double[] Linear) quadratic)
    {
        var shape = new Gaussian(larger, quadratic.Precision, target.TypicalSlopeSds(larger));
        var centre = shape.Whiten(larger.Gather(quadratic.Linear));
        var basis = new List<double[]>();
        foreach (var coefficient in larger.Coefficient)
        {
            var tiedTo = smaller.Parameter[coefficient] is var parameter and >= 0 ? smaller.Coefficient[parameter] : -1;
            if (tiedTo == coefficient)
            {
                continue;
            }
            var form = new double[larger.Parameter.Length];
            form[coefficient] = 1;
            if (tiedTo >= 0)
            {
                form[tiedTo] = -1;
            }

            // Gram-Schmidt in the standard variables.
            var unit = shape.Whiten(larger.Gather(form));
            for (var r = 0; r < basis.Count; r++)
            {
                var overlap = Lanes.Dot(basis[r], unit);
                Lanes.AddScaled(unit, -overlap, basis[r]);
                Lanes.AddScaled(form, -overlap, forms[r]);
            }
            var sd = Math.Sqrt(Lanes.Dot(unit, unit));
            Lanes.ShiftAndScale(unit, 0, 1 / sd);
            Lanes.ShiftAndScale(form, 0, 1 / sd);
            logScale += Math.Log(sd * Constants.Sqrt2Pi);
            basis.Add(unit);
            forms.Add(form);
            directions.Add(larger.Expand(shape.Colour(unit)));
            means.Add(Lanes.Dot(unit, centre));
        }
    }

    /// <summary>About how many numbers it holds.</summary>
    public int Footprint => 50 + (2 * forms.Count * (forms[0].Length + 4));

    /// <summary>Takes coefficients of the smaller model to the larger, and returns the log density of the u that it drew.</summary>
    public double Grow(double[] beta, RandomStream random)
    {
        var pick = random.NextDouble();
        var (_, centre, sd) = Mixture[pick < Mixture[0].Weight ? 0 : pick < Mixture[0].Weight + Mixture[1].Weight ? 1 : 2];
        Span<double> t = stackalloc double[means.Count];
        for (var r = 0; r < t.Length; r++)
        {
            t[r] = (centre * means[r]) + (sd * random.Normal());
        }
        return Move(beta, t, 1);
    }

    /// <summary>The inverse of <see cref="Grow"/>: returns the log density with which it would have drawn the u that is removed.</summary>
    public double Shrink(double[] beta)
    {
        Span<double> t = stackalloc double[means.Count];
        for (var r = 0; r < t.Length; r++)
        {
            t[r] = Lanes.Dot(forms[r], beta);
        }
        return Move(beta, t, -1);
    }

    private double Move(double[] beta, ReadOnlySpan<double> t, int sign)
    {
        for (var r = 0; r < t.Length; r++)
        {
            Lanes.AddScaled(beta, sign * t[r], directions[r]);
        }
        var logDensity = double.NegativeInfinity;
        foreach (var (weight, centre, sd) in Mixture)
        {
            var squares = 0.0;
            for (var r = 0; r < t.Length; r++)
            {
                squares += (t[r] - (centre * means[r])) * (t[r] - (centre * means[r]));
            }
            logDensity = LogMath.LogSum(logDensity, Math.Log(weight) - (t.Length * Math.Log(sd)) - (0.5 * squares / (sd * sd)));
        }
        return logDensity - logScale;
    }
}
