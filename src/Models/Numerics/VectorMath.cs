using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cutpoint.Numerics;

/// <summary>
/// exp and log of a vector, within three units in the last place, for the ranges that the kernels need. The runtime's own are
/// calls into code that runs unoptimised for a new process's first fit; these become part of the caller's loop.
/// </summary>
internal static class VectorMath
{
    // log 2 in two pieces, the first so short that its product with an exponent is exact.
    private const double LogTwoHigh = 0.693147180369123816490, LogTwoLow = 1.90821492927058770002e-10;

    /// <summary>1.5 * 2^52. Adding it rounds to a whole number, which is then in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>exp(x) for x from -700 to 700, or NaN: 2^k times the Taylor series at x - k log 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        var rounded = Line(x, 1.4426950408889634, Rounder);
        var k = rounded - Vector.Create(Rounder);
        var r = Add(Add(x, k, Vector.Create(-LogTwoHigh)), k, Vector.Create(-LogTwoLow));
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Add(Line(r, 1.0 / 6, 1.0 / 2), r2, Line(r, 1.0 / 120, 1.0 / 24));
        var middle = Add(Line(r, 1.0 / 5040, 1.0 / 720), r2, Line(r, 1.0 / 362880, 1.0 / 40320));
        var high = Add(Line(r, 1.0 / 39916800, 1.0 / 3628800), r2, Line(r, 1.0 / 6227020800, 1.0 / 479001600));
        var series = Vector<double>.One + Add(r, r2, Add(low, r4, Add(middle, r4, high)));
        return series * Vector.AsVectorDouble((Vector.AsVectorInt64(rounded) + Vector.Create(1023L)) << 52);
    }

    /// <summary>log(x) for finite x above 1e-300, and minus infinity below it or for NaN: k log 2 + 2 atanh((m - 1) / (m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x = 2^k m, with m between the roots of a half and of two.
        const long One = 0x3FF0000000000000, RootHalf = 0x3FE6A09E667F3BCD, TwoTo52 = 0x4330000000000000;
        var bits = Vector.AsVectorInt64(x);
        var exponent = (bits + Vector.Create(One - RootHalf)) >>> 52;
        var k = Vector.AsVectorDouble(exponent | Vector.Create(TwoTo52)) - Vector.Create(4503599627370496.0 + 1023);
        var f = Vector.AsVectorDouble(bits - (exponent << 52) + Vector.Create(One)) - Vector<double>.One;
        var s = f / (f + Vector.Create(2.0));
        var z = s * s;
        var z2 = z * z;
        var z4 = z2 * z2;
        var low = Add(Line(z, 2.0 / 5, 2.0 / 3), z2, Line(z, 2.0 / 9, 2.0 / 7));
        var middle = Add(Line(z, 2.0 / 13, 2.0 / 11), z2, Line(z, 2.0 / 17, 2.0 / 15));
        var series = z * Add(low, z4, Add(middle, z4, Line(z, 2.0 / 21, 2.0 / 19)));

        // 2 s = f - s f, which leaves the leading term exact.
        var log = Add(f + Add(k * LogTwoLow, s, series - f), k, Vector.Create(LogTwoHigh));
        return Vector.ConditionalSelect(Vector.GreaterThan(x, Vector.Create(1e-300)), log, Vector.Create(double.NegativeInfinity));
    }

    /// <summary>a + b c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Add(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(b, c, a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double slope, double intercept) =>
        Vector.MultiplyAddEstimate(x, Vector.Create(slope), Vector.Create(intercept));
}
