using Cutpoint.Numerics;
using Cutpoint.Replications;

namespace Cutpoint.Tests;

public class PrintedNumberTests
{
    private static readonly string[] Formats = ["F0", "F2", "F3", "F6", "N2", "0.00e+00"];

    [Theory]
    [InlineData("5.47", 5.47, 0.01, 0)]
    [InlineData("−0.050", -0.05, 0.001, 0)]
    [InlineData("– 1.2", -1.2, 0.1, 0)]
    [InlineData(".53", 0.53, 0.01, 0)]
    [InlineData("-.53", -0.53, 0.01, 0)]
    [InlineData("1.23***", 1.23, 0.01, 0)]
    [InlineData("1.23 ∗∗", 1.23, 0.01, 0)]
    [InlineData("0.07 .", 0.07, 0.01, 0)]
    [InlineData("(0.45)", 0.45, 0.01, 0)]
    [InlineData("[0.45]†", 0.45, 0.01, 0)]
    [InlineData("<.001", 0.001, 0.001, -1)]
    [InlineData("p < 0,05", 0.05, 0.01, -1)]
    [InlineData("< 2e-16 ***", 2e-16, 1e-16, -1)]
    [InlineData("≥0.99", 0.99, 0.01, 1)]
    [InlineData("7.59e-05", 7.59e-5, 1e-7, 0)]
    [InlineData("7.59E−05", 7.59e-5, 1e-7, 0)]
    [InlineData("7.59e - 05", 7.59e-5, 1e-7, 0)]
    [InlineData("7.59 × 10⁻⁵", 7.59e-5, 1e-7, 0)]
    [InlineData("1.2 × 10⁻¹²", 1.2e-12, 1e-13, 0)]
    [InlineData("7,59x10^-5", 7.59e-5, 1e-7, 0)]
    [InlineData("2,50", 2.5, 0.01, 0)]
    [InlineData("2,503", 2.503, 0.001, 0)]
    [InlineData("2·50", 2.5, 0.01, 0)]
    [InlineData("-1,735.04", -1735.04, 0.01, 0)]
    [InlineData("-1.735,04", -1735.04, 0.01, 0)]
    [InlineData("109\u202f577", 109577, 1, 0)]
    [InlineData("1,109,577", 1109577, 1, 0)]
    [InlineData("82%", 82, 1, 0)]
    public void Numbers_are_read_as_pasted(string text, double value, double unit, int bound)
    {
        var number = PrintedNumber.Parse(text);

        Assert.Equal((value, unit, bound), (number.Value, number.Unit, number.Bound));
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("n.s.")]
    [InlineData("1.23 (0.45)")]
    [InlineData("1.2 3.4")]
    [InlineData("1.2.3")]
    [InlineData("12,34.5")]
    [InlineData("1.3 - 20")]
    [InlineData("1.23²")]
    [InlineData("1.23*10")]
    [InlineData("1e999")]
    [InlineData("NaN")]
    [InlineData("٣")]
    public void Anything_else_is_refused(string text) => Assert.Null(PrintedNumber.Parse(text));

    [Fact]
    public void Any_text_gives_a_finite_number_or_nothing()
    {
        const string Usual = "0123456789012345.,-−+eE×x^⁻⁵ ()<>=*%p";
        var random = new RandomStream(seed: 1);
        char Next() => random.Next(20) == 0 ? (char)random.Next(char.MaxValue) : Usual[random.Next(Usual.Length)];

        var numbers = Enumerable.Range(0, 100_000)
            .Select(i => PrintedNumber.Parse(string.Concat(Enumerable.Range(0, i % 12).Select(_ => Next()))))
            .Where(number => number is not null).ToList();

        Assert.True(numbers.Count > 1000);
        Assert.All(numbers, number =>
            Assert.True(double.IsFinite(number.Value) && number.Unit > 0 && number.Format(1.5) != "" && number.Format(-1e-300) != ""));
    }

    [Fact]
    public void A_value_agrees_with_its_own_rounding_however_that_is_typeset()
    {
        var random = new RandomStream(seed: 2);
        for (var i = 0; i < 5000; i++)
        {
            var value = random.Normal() * Math.Pow(10, random.Uniform(-3, 5));
            var text = Text.Number(value, Formats[i % Formats.Length]).Replace('-', '−');
            text = random.Next(2) == 0 ? text.Replace(',', '\u00a0').Replace('.', ',') : text;
            Assert.True(Verdicts.Compare(PrintedNumber.Parse($"({text})**"), value) == Verdict.Agrees, text);
        }
    }

    [Theory]
    [InlineData("2.50", 2.5049, Verdict.Agrees)]
    [InlineData("0.13", 0.125, Verdict.Agrees)]
    [InlineData("2.50", 2.5051, Verdict.Close)]
    [InlineData("2.50", 2.49, Verdict.Close)]
    [InlineData("2.50", 2.5101, Verdict.Differs)]
    [InlineData("2.50", -2.5, Verdict.Differs)]
    [InlineData("2.50", double.NaN, Verdict.Differs)]
    [InlineData("< 2e-16", 0, Verdict.Agrees)]
    [InlineData("< .05", 0.051, Verdict.Differs)]
    [InlineData("< .05", double.NaN, Verdict.Differs)]
    public void The_printed_precision_sets_the_tolerance(string printed, double computed, Verdict verdict) =>
        Assert.Equal(verdict, Verdicts.Compare(PrintedNumber.Parse(printed), computed));
}
