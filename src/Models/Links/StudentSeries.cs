using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Student's distribution in vectors. With x = nu / (nu + t²), 1 - F(t) is t f(t) G(x) for x below 1/2, and otherwise
/// 1/2 - t f(t) H(1 - x). G and H are smooth up to their singularity at 1, so short Chebyshev series give them on [0, 1/2].
/// </summary>
internal sealed class StudentSeries
{
    /// <summary>Beyond this, the difference from 1/2 would lose more than two digits.</summary>
    public const double MostDegrees = 10;

    /// <summary>Beyond this distance, t² could overflow.</summary>
    public const double Farthest = 1e100;

    private const int Terms = 32;
    private static readonly double[] Cosines = [.. Enumerable.Range(0, 4 * Terms).Select(k => double.CosPi(k / (2.0 * Terms)))];
    private readonly double nu, inverseBeta;
    private readonly double[] outer, inner;

    public StudentSeries(double nu, double logBeta, Func<double, double> g, Func<double, double> h)
    {
        (this.nu, inverseBeta) = (nu, Math.Exp(-logBeta));
        // The terms fall by 3 + sqrt(8) each, from a start that grows with nu.
        var count = Math.Min(Terms, 21 + (int)nu);
        (outer, inner) = (Coefficients(g, count), Coefficients(h, count));
    }

    /// <summary>Fills in every row. One that is finite but beyond <see cref="Farthest"/> is treated as infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double[] eta, int count, LinkValues values)
    {
        var (one, degrees) = (Vector<double>.One, Vector.Create(nu));
        for (var i = 0; i < count; i += Lanes.Width)
        {
            var isFar = Vector.GreaterThan(Vector.Abs(eta.At(i)), Vector.Create(Farthest));
            var t = Vector.ConditionalSelect(isFar, default, eta.At(i));
            var inverse = one / (degrees + (t * t));
            var (x, root) = (degrees * inverse, Vector.SquareRoot(inverse));
            var power = Lanes.Decay(Vector.Log(x) * (nu / 2)) * inverseBeta;
            var isOuter = Vector.LessThan(x, Vector.Create(0.5));

            // Clenshaw's recurrence, each row with the coefficients of its own side.
            var twice = (Vector.ConditionalSelect(isOuter, x, t * t * inverse) * 8.0) - Vector.Create(2.0);
            Vector<double> last = default, earlier = default;
            for (var k = outer.Length - 1; k >= 0; k--)
            {
                var coefficient = Vector.ConditionalSelect(isOuter, Vector.Create(outer[k]), Vector.Create(inner[k]));
                (last, earlier) = (Vector.MultiplyAddEstimate(twice, last, coefficient - earlier), last);
            }
            var part = power * (Vector.Abs(t) * root) * (last - (0.5 * twice * earlier));
            var tail = Vector.ConditionalSelect(isFar, default, Vector.ConditionalSelect(isOuter, part, Vector.Create(0.5) - part));

            var positive = Vector.GreaterThan(eta.At(i), Vector<double>.Zero);
            values.Cdf.At(i) = Vector.ConditionalSelect(positive, one - tail, tail);
            values.Survival.At(i) = Vector.ConditionalSelect(positive, tail, one - tail);
            values.Density.At(i) = Vector.ConditionalSelect(isFar, default, power * root);
            values.Slope.At(i) = -(nu + 1) * t * inverse;
            values.Bend.At(i) = Vector.ConditionalSelect(isFar, default, -(nu + 1) * inverse * (x + x - one));
        }
    }

    private static double[] Coefficients(Func<double, double> function, int count)
    {
        var result = new double[count];
        for (var node = 0; node < Terms; node++)
        {
            var value = function((1 + Cosines[(2 * node) + 1]) / 4) * 2 / Terms;
            for (var k = 0; k < count; k++)
            {
                result[k] += value * Cosines[k * ((2 * node) + 1) % (4 * Terms)];
            }
        }
        result[0] /= 2;
        return result;
    }
}
