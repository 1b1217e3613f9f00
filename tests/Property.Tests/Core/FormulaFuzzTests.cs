using CsCheck;

namespace Cutpoint.Tests;

/// <summary>Any text as a formula gives a fit or an <see cref="InputException"/>.</summary>
public class FormulaFuzzTests
{
    private static readonly string[] Pieces =
    [
        "x", "z", "f", "o", "y", "w", "q", " + ", " + ", " + ", "-", "*", ":", "/", "^", "(", ")", "|", "~", ".", "0", "1", "2", "1e999",
            "1.2.3",
        "log(", "exp(", "sqrt(", "I(", "offset(", "factor(", ", ref = ", "\"a\"", "[", "]", "`", "'", ",", "\0", "\n", "é", "\ud800", "−",
        "I(x^2)", "log(w)", "exp(900 * x)", "factor(w)", "(1 | f)", "(x + z + f)^2", "offset(1e300 * x)", "I(1 / (x - x))", "I(f)",
    ];

    [Fact]
    public void Any_formula_gives_a_fit_or_our_own_error()
    {
        var data = new OrdinalSample(3, 40, 3).Table();
        var formulas = Gen.Int[0, Pieces.Length - 1].Select(k => Pieces[k]).Array[1, 7].Select(pieces => "y ~ " + string.Concat(pieces));
        var (random, fitted) = (new PCG(1, 1973), 0);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var formula = formulas.Generate(random, null, out _);
            var error = Record.Exception(() =>
            {
                RegressionModel.Fit(data, new ModelSpecification(formula) { Ratio = (Ratio)(trial % 4) }).Summary();
                fitted++;
                // What a saved model stores must read back as the same terms.
                var source = Formula.Parse(formula, ["x", "z"]).Source;
                Assert.Equal(source, Formula.Parse(source).Source);
            });
            Assert.True(error is null or InputException, $"{formula}: {error}");
        }
        Assert.InRange(fitted, 500, 20_000);
    }
}
