using OxyPlot;

namespace Cutpoint.Replications;

/// <summary>Colours that readers with any common colour blindness can tell apart (Okabe and Ito 2008), by number.</summary>
internal static class Palette
{
    public const int Blue = 0, Vermilion = 1, Green = 2, Purple = 3, Orange = 4, Sky = 5, Black = 6, Grey = 7;

    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#808080"];

    public static int Count => Colours.Length;

    public static OxyColor Colour(int number, byte opacity = 255) => OxyColor.FromAColor(opacity, OxyColor.Parse(Colours[number % Count]));
}
