namespace Cutpoint.Tests;

/// <summary>The travel data as the choice tests vary them, and the values that reference.R computes for them.</summary>
internal static class Travel
{
    private static readonly Table Reference = Table.Read(Path.Combine(Repository.Root, "tests", "Models.Tests", "Choice", "reference.csv"));

    public static Table Whole { get; } = Repository.Data("travel.csv");

    /// <summary>Choice sets of one to four modes, each with the car.</summary>
    public static Table WithCar { get; } = Whole.Lose("bus", 2).Lose("air", 5).Lose("train", 7);

    public static Table WithoutCar { get; } = WithCar.Lose("car", 3);

    public static ModelSpecification Model(string terms = "hinc[air] + gc + ttme") =>
        new($"choice ~ {terms}") { Case = "indv", Alternative = "mode", Reference = "car" };

    /// <summary>The model that reference.R gives this name, with its data.</summary>
    public static (Table Data, ModelSpecification Model) Named(string name) => name switch
    {
        "logit" => (WithoutCar, Model()),
        "scaled" or "unscaled" =>
            (WithoutCar, Model().WithOption("nests", "public: bus, train; private: air, car").WithOption("nesting", name)),
        _ => (WithCar, Model() with { Link = Link.Parse(name), Weights = "psize" }),
    };

    public static ChoiceFit Fit(string name) => Named(name) is var (data, model) ? ChoiceModel.Fit(data, model) : null!;

    public static Dictionary<string, double> Expected(string model, string quantity) => Enumerable.Range(0, Reference.RowCount)
        .Where(row => Reference["model"].Label(row) == model && Reference["quantity"].Label(row) == quantity)
        .ToDictionary(row => Reference["term"].Label(row) ?? "", row => Reference.Numbers("value")[row]);

    public static Table Where(this Table table, Func<int, bool> keep) => table.Rows(Enumerable.Range(0, table.RowCount).Where(keep));

    public static bool IsChosen(this Table table, int row) => table["choice"].Label(row) == "yes";

    public static Table WithNumbers(this Table table, string name, Func<int, double> value) =>
        table.With(Column.Of(name, Enumerable.Range(0, table.RowCount).Select(value)));

    public static void AssertNear(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));

    private static Table Lose(this Table table, string mode, int every) =>
        table.Where(row => table.IsChosen(row) || table["mode"].Label(row) != mode || table.Numbers("indv")[row] % every != 0);
}
