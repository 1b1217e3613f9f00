using System.Text.Json.Nodes;
using Cutpoint.Numerics;

namespace Cutpoint.Tests;

/// <summary>Whatever is done to a saved model of any kind, reading it and predicting give probabilities or our own error.</summary>
public class SavedModelFuzzTests
{
    private static readonly string[] Values =
    [
        "null", "true", "0", "-1", "1e308", "-1e308", "1e-320", "2.5", "1e999", "\"\"", "\"1\"", "\"all\"", "\"student\"",
            "\"nct:0.01,30\"",
        "\"reference\"", "\"common\"", "\"y ~ 1\"", "\"y ~ .\"", "\"a + (1 | b)\"", "\"\\u001b|=\"", "[]", "[null]", "[[]]", "[\"a\"]",
            "[0, 0]", "{}",
    ];

    private static readonly Dictionary<string, (string File, Func<Table, Predictor> Fit)> Kinds = new()
    {
        ["regression"] = ("wine.csv",
            data => Fit(data, new("rating ~ contact + log(bottle) + factor(temp)") { Scale = "temp", NonParallel = "contact" })),
        ["mixed"] = ("wine.csv", data => Fit(data, new ModelSpecification("rating ~ temp + (1 + contact | judge) + (1 | bottle)"))),
        ["tree"] = ("wine.csv", data => Trees.TreeModel.Fit(data, new Trees.TreeSpecification("rating ~ bottle + contact")
        {
            Tree = Trees.PartitionTree.Parse("((1,2),3,(4,5))"),
        }).ToPredictor()),
        ["choice"] = ("travel.csv",
            data => Fit(data, new ModelSpecification("choice ~ hinc[air] + gc") { Case = "indv", Alternative = "mode" })),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Damage_gives_a_result_or_our_own_error(string kind)
    {
        var data = Repository.Data(Kinds[kind].File);
        var (saved, rows, random) = (Kinds[kind].Fit(data).ToJson(), data.Rows(Enumerable.Range(0, 8)), new RandomStream(11));
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("CUTPOINT_FUZZ_ROUNDS"), out var asked) ? asked : 500;
        var read = 0;
        for (var round = 0; round < rounds; round++)
        {
            var text = round % 5 == 0 ? DamageText(saved, random) : DamageValue(saved, random);
            var error = Record.Exception(() =>
            {
                var prediction = Model.FromJson(text).Predict(rows);
                var total = prediction.Probabilities(0).Sum();
                Assert.True(double.IsNaN(total) || Math.Abs(total - 1) < 1e-6, $"The probabilities sum to {total}.");
                _ = (prediction.ToJson(), prediction.ToTable(), prediction.Simulate(), read++);
            });
            Assert.True(error is null or InputException, $"{error}\n{text}");
        }

        // Both outcomes must occur, or the damage tests nothing.
        Assert.InRange(read, rounds / 20, rounds * 19 / 20);
    }

    private static Predictor Fit(Table data, ModelSpecification model) => Model.Fit(data, model).ToPredictor();

    private static string DamageText(string text, RandomStream random) => random.Next(text.Length) is var at && random.Next(3) == 0
        ? text[..at]
        : text.Remove(at, random.Next(Math.Min(3, text.Length - at))).Insert(at, "\"{}[],:-e.\\\0\ud800 9"[random.Next(15)].ToString());

    // Walks down to a value, so that a field at the top is as likely as a whole list, and replaces, removes or repeats it.
    private static string DamageValue(string text, RandomStream random)
    {
        static JsonNode?[] Children(JsonNode? node) =>
            node switch { JsonObject fields => [.. fields.Select(f => f.Value)], JsonArray items => [.. items], _ => [] };
        var root = JsonNode.Parse(text)!;
        var (parent, index) = (root, random.Next(Children(root).Length));
        while (Children(parent)[index] is var child && Children(child).Length > 0 && random.Next(6) > 0)
        {
            (parent, index) = (child!, random.Next(Children(child).Length));
        }
        var sibling = Children(parent)[random.Next(Children(parent).Length)]?.DeepClone();
        var value = random.Next(4) == 0 ? sibling : JsonNode.Parse(Values[random.Next(Values.Length)]);
        Action damage = (parent, random.Next(6)) switch
        {
            (JsonArray items, 0) => () => items.RemoveAt(index),
            (JsonArray items, 1) => () => items.Add(sibling),
            (JsonObject fields, 0) => () => fields.RemoveAt(index),
            _ => () => parent[index] = value,
        };
        damage();
        return root.ToJsonString();
    }
}
