namespace Cutpoint.Tests;

/// <summary>Formulas expand and code as R's model.matrix does with treatment contrasts.</summary>
public class FormulaTests
{
    private static readonly Table Data = new(
        Column.Of("y", [1, 2, 3, 1, 2, 3]),
        Column.Of("x", [1.0, 2, 3, 4, 5, 6]),
        Column.Of("a", ["p", "q", "p", "q", "p", "q"]),
        Column.Of("my b", ["u", "u", "v", "v", "w", "w"]));

    [Theory]
    [InlineData("y ~ 1", "")]
    [InlineData("y ~ a * x", "a[q], x, a[q]:x")]
    [InlineData("y ~ a:x", "a[p]:x, a[q]:x")]
    [InlineData("y ~ a / x", "a[q], a[p]:x, a[q]:x")]
    [InlineData("y ~ x:a + x + a - x:a", "x, a[q]")]
    [InlineData("y ~ . - a", "x, my b[v], my b[w]")]
    [InlineData("y ~ (x + a)^2", "x, a[q], x:a[q]")]
    [InlineData("y ~ factor(`my b`, ref = \"v\") + log(x)", "my b[u], my b[w], log(x)")]
    public void Terms_become_named_columns(string formula, string columns) =>
        Assert.Equal(columns, string.Join(", ", Code(formula).Columns.Select(column => column.Name)));

    [Theory]
    [InlineData("I(-x^2)", -9)]
    [InlineData("I(2^x^2)", 512)]
    [InlineData("I(12 / x / 2 - 1 - 1)", 0)]
    [InlineData("sqrt(exp(2 * log(x + 1)))", 4)]
    public void Arithmetic_follows_the_usual_precedence(string term, double whereXIsThree) =>
        Assert.Equal(whereXIsThree, Code($"y ~ {term}").Evaluate(Data)[0][2], 1e-12);

    [Theory]
    [InlineData("y ~ xx", "no column 'xx'")]
    [InlineData("y ~ x +", "expected a term but found the end")]
    [InlineData("y ~ my b", "`backticks`")]
    [InlineData("y ~ x^2", "write I(x^2)")]
    [InlineData("y ~ x + y", "also a predictor")]
    [InlineData("y ~ 0 + x", "cannot be removed")]
    [InlineData("y ~ log(x - 1)", "row 1")]
    [InlineData("y ~ factor(a, ref = \"z\")", "no level 'z'")]
    [InlineData("`my b` ~ x", "--levels")]
    public void A_wrong_formula_names_the_cause(string formula, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => RegressionModel.Fit(Data, formula)).Message, StringComparison.Ordinal);

    private static Coding Code(string formula) => Coding.Learn(new ModelSpecification(formula).ParseFormula(Data).Right, Data, true);
}
