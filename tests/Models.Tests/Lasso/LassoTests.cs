namespace Cutpoint.Tests;

public class LassoTests
{
    // glmnet.csv is from glmnet 4.1-6, by glmnet.R. Its wide case has 45 columns and 31 rows, and lists only what is not zero.
    [Theory]
    [InlineData("glass")]
    [InlineData("housing")]
    [InlineData("wide")]
    public void The_path_and_its_cross_validation_agree_with_glmnet(string name)
    {
        var file = Table.Read(Path.Combine(Repository.Root, "tests", "Models.Tests", "Lasso", "glmnet.csv"));
        var (penalties, values) = (file.Numbers("penalty"), file.Numbers("value"));
        var expected = Enumerable.Range(0, file.RowCount).Where(row => file["case"].Label(row) == name)
            .GroupBy(row => penalties[row])
            .ToDictionary(step => step.Key, step => step.ToDictionary(file["name"].Label, row => values[row]));
        var (data, model) = Case(name);

        var usual = Lasso.Select(data, model, new LassoOptions { Folds = 2 }).Path;
        Assert.Equal(1, usual[0].Penalty / expected.Keys.Max(), 1e-9);
        Assert.Equal(1, usual[40].Penalty / expected.Keys.Min(), 1e-9);

        var lasso = Lasso.Select(data, model, new LassoOptions { FoldColumn = "fold", Penalties = [.. expected.Keys] });
        Assert.Equal(10, lasso.Path.Count);
        foreach (var step in lasso.Path)
        {
            var inR = expected[step.Penalty];
            void Agrees(string key, double value) => Assert.Equal(inR.GetValueOrDefault(key), value, 1e-6 * Math.Max(1, Math.Abs(value)));
            Agrees("(Intercept)", step.Coefficients[0]);
            Agrees("deviance", step.HeldOutDeviance);
            Agrees("standardError", step.StandardError);
            foreach (var (slope, value) in lasso.Names.Zip(step.Coefficients).Skip(1))
            {
                Agrees(string.Concat(slope.Split('@')[0].Split('[', ']')), value);
            }
        }
        Assert.Equal(expected.MinBy(step => step.Value["deviance"]).Key, lasso.Chosen.Penalty);
    }

    // At a maximum, a slope's gradient is n lambda s_k in the slope's direction, or no larger than that if the slope is zero.
    [Theory]
    [InlineData(Ratio.Cumulative, "probit", "none")]
    [InlineData(Ratio.Cumulative, "cauchit", "none")]
    [InlineData(Ratio.Sequential, "cloglog", "all")]
    [InlineData(Ratio.Adjacent, "logit", "x1")]
    [InlineData(Ratio.Reference, "probit", "all")]
    public void Every_ratio_meets_the_conditions_for_a_penalised_maximum(Ratio ratio, string link, string nonParallel)
    {
        var data = Repository.Data("partial-odds.csv").Rows(Enumerable.Range(0, 300));
        var model = new ModelSpecification("y ~ .") { Ratio = ratio, Link = Link.Parse(link), NonParallel = nonParallel };
        var (plain, lasso) =
            (RegressionModel.Fit(data, model), Lasso.Select(data, model, new LassoOptions { Folds = 2, Penalties = [0.04] }));
        var at = lasso.Names.Zip(lasso.Chosen.Coefficients).ToDictionary();
        Assert.Contains(0, at.Values);
        Assert.Empty(lasso.Notices);
        foreach (var (k, name) in lasso.Names.Index())
        {
            double Moved(double by) => plain.LogLikelihoodAt(new Dictionary<string, double>(at) { [name] = at[name] + by });
            var gradient = (Moved(1e-5) - Moved(-1e-5)) / 2e-5;
            var bound = k < 2 ? 0 : 300 * 0.04 * MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation(
                data.Numbers(name.Split('@')[0]));
            Assert.InRange(gradient, (at[name] > 0 ? bound : -bound) - 2e-3, (at[name] < 0 ? -bound : bound) + 2e-3);
        }
    }

    [Fact]
    public void Folds_part_a_frequency_weight_at_random_and_lose_none_of_it()
    {
        double[] weights = [0.25, 1, 2.5, 700, 1e6, 1e100];
        var held = Folds.Random(weights, new int[weights.Length], 10, seed: 1);
        Assert.All(weights.Index(), row => Assert.Equal(1, held.Sum(fold => fold[row.Index]) / row.Item, 1e-12));
        // Pearson's statistic has nine degrees of freedom; these are its 0.1% and 99.9% points.
        Assert.All([3, 4], row =>
            Assert.InRange(held.Sum(fold => Math.Pow(fold[row] - (weights[row] / 10), 2) / (weights[row] / 10)), 1.15, 27.9));
    }

    [Fact]
    public void Copies_constants_extreme_units_and_a_lone_category_leave_the_path_alone()
    {
        var wine = Repository.Data("wine.csv");
        var data = wine.With(Column.Of("y", wine.Numbers("rating").Select((rating, row) => row == 0 ? 9 : rating)));
        var options = new LassoOptions { Penalties = [0.1, 0.01] };
        var plain = Lasso.Select(data, new ModelSpecification("y ~ temp + judge"), options);
        var awkward = Lasso.Select(data, new ModelSpecification("y ~ temp + I(judge * 1e150) + judge + I(0 * judge)"), options);
        Assert.All(plain.Path.Zip(awkward.Path), pair => Assert.Equal(pair.First.HeldOutDeviance, pair.Second.HeldOutDeviance, 1e-7));
        Assert.Empty(awkward.Notices);
    }

    [Fact]
    public void An_interaction_keeps_its_margins_and_the_wider_rule_penalises_more()
    {
        var (wine, model) = (Repository.Data("wine.csv"), new ModelSpecification("rating ~ temp * contact"));
        var lasso = Lasso.Select(wine, model, new LassoOptions { Penalties = [0.2] });
        Assert.Equal((0, true), (lasso.Chosen.Coefficients[5], lasso.Chosen.Coefficients[6] != 0));
        Assert.Equal("rating ~ temp + contact + temp:contact", lasso.Fit.Specification.Formula);

        var wider = Lasso.Select(wine, model, new LassoOptions { Rule = LassoRule.OneStandardError });
        var best = wider.Path.MinBy(step => step.HeldOutDeviance);
        Assert.Same(wider.Path.First(step => step.HeldOutDeviance <= best.HeldOutDeviance + best.StandardError), wider.Chosen);
    }

    [Theory]
    [InlineData("rating ~ temp + (1 | judge)", "link", "logit", "random terms")]
    [InlineData("rating ~ temp", "scale", "contact", "--scale")]
    [InlineData("rating ~ temp", "nonparallel", "all", "could cross")]
    [InlineData("rating ~ temp", "thresholds", "common", "no probability")]
    public void Models_that_the_lasso_cannot_take_are_refused(string formula, string option, string value, string message) =>
        Assert.Contains(
        message,
        Assert.Throws<InputException>(() =>
            Lasso.Select(Repository.Data("wine.csv"), new ModelSpecification(formula).WithOption(option, value))).Message);

    private static (Table, ModelSpecification) Case(string name)
    {
        var data = Repository.Data(name == "housing" ? "housing.csv" : "glass.csv");
        data = name == "wide" ? data.Rows(Enumerable.Range(0, 31).Select(k => 7 * k)) : data;
        var (column, yes) = name == "housing" ? (data["Sat"], "High") : (data["type"], "WinF");
        var rows = Enumerable.Range(0, data.RowCount);
        const string Oxides = "(RI + Na + Mg + Al + Si + K + Ca + Ba + Fe)";
        var terms = name switch { "housing" => "Infl + Type + Cont", "wide" => $"{Oxides} * {Oxides}", _ => Oxides };
        return (
            data.With(Column.Of("y", rows.Select(row => column.Label(row) == yes ? 1 : 0)))
                .With(Column.Of("fold", rows.Select(row => row % 5))),
            new ModelSpecification($"y ~ {terms}")
            {
                Ratio = Ratio.Reference,
                Reference = "0",
                Weights = name == "housing" ? "Freq" : null
            });
    }
}
