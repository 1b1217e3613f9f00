namespace Cutpoint.Numerics;

/// <summary>Logarithms that keep their digits. The runtime's own LogP1 and ExpM1 are the naive formulas.</summary>
internal static class LogMath
{
    public const double LogTwo = 0.6931471805599453;

    /// <summary>log(1 + x), corrected for the rounding of 1 + x (Goldberg 1991).</summary>
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        return sum == 1 ? x : sum is > 2 or < 0.5 ? Math.Log(sum) : Math.Log(sum) * x / (sum - 1);
    }

    /// <summary>exp(x) - 1, corrected in the same way.</summary>
    public static double ExpM1(double x)
    {
        var power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) > 1 ? power - 1 : (power - 1) * x / Math.Log(power);
    }

    /// <summary>log(1 - exp(x)) for x &lt;= 0 (Mächler 2012).</summary>
    public static double Log1MinusExp(double x) => x > -LogTwo ? Math.Log(-ExpM1(x)) : Log1P(-Math.Exp(x));

    /// <summary>log(exp(a) + exp(b)).</summary>
    public static double LogSum(double a, double b)
    {
        var larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Log1P(Math.Exp(-Math.Abs(a - b)));
    }
}
