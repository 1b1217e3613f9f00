namespace Cutpoint;

/// <summary>The level of an interval.</summary>
internal static class Confidence
{
    public const double Usual = 0.95;

    /// <summary>The z for which a standard normal variable lies between -z and z with this probability.</summary>
    public static double Z(double level) => level is > 0 and < 1
        ? -Link.Probit.Quantile((1 - level) / 2)
        : throw new InputException($"The confidence level is {Text.Number(level)}. Give a share between 0 and 1, such as 0.95.");

    /// <summary>"95%".</summary>
    public static string Percent(double level) => Text.Number(100 * level, "0.########") + "%";
}
