using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Cutpoint.Replications;

/// <summary>The JSON Schema of study.json. It is made from the same lists of keys as the reader, so the two cannot part.</summary>
internal static class StudySchema
{
    public const string FileName = "study.schema.json";

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToText(JsonNode document) => document.ToJsonString(Layout) + "\n";

    public static string ToJson()
    {
        var schema = Closed(StudyFile.Keys, OfStudy);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "A Cutpoint study");
        return ToText(schema);
    }

    private static JsonObject OfStudy(string key) => key switch
    {
        "$schema" => Of("string", "Where an editor finds this schema."),
        "formatVersion" => new() { ["const"] = 1 },
        "id" => Of("string", "The name of the report's file. Default: the folder's name."),
        "title" => Of("string", "The report's title."),
        "citation" => Of("string", "The paper."),
        "about" => Of("string", "A paragraph about the data and the models."),
        "fits" => Named("The models, by the names that published.csv uses.", Closed(FitsSection.Keys, OfFit)),
        "tables" => Named("A caption for each table of published.csv.", new() { ["type"] = "string" }),
        "external" => Named("Data files that may be absent, by name.", Closed(StudyFile.ExternalKeys, OfExternal, required: "source")),
        _ => throw new ArgumentOutOfRangeException(nameof(key), key, "The schema does not describe this key."),
    };

    private static JsonObject OfExternal(string key) => key switch
    {
        "source" => Of("string", "How to get the file."),
        "rows" => Of("integer", "Its number of rows."),
        _ => Named("The sum of a COLUMN, or the number of rows with COLUMN=VALUE.", new() { ["type"] = "number" }),
    };

    private static JsonObject OfFit(string key)
    {
        var description = key switch
        {
            "data" => "A data file in the study's folder. Without one, the printed numbers are only checked against one another.",
            "formula" => "The model, in R's notation.",
            "intervals" => "The kind of 95% interval that the paper prints. Default: wald.",
            "like" => "Another fit, whose keys this one takes unless it gives its own.",
            _ => Array.Find(ModelOption.All, option => option.Name == key)?.Description ?? $"As the option --{key}.",
        };
        JsonObject Choice<T>() where T : struct, Enum =>
            new() { ["description"] = description, ["enum"] = List(Enum.GetValues<T>().Select(value => ModelOption.NameOf(value))) };
        return key switch
        {
            "ratio" => Choice<Ratio>(),
            "thresholds" => Choice<Thresholds>(),
            "nesting" => Choice<Nesting>(),
            "intervals" => Choice<IntervalMethod>(),
            "sign" => Choice<Sign>(),
            "information" => Choice<Information>(),
            "data" or "formula" or "like" or "link" => Of("string", description),
            _ => new() { ["description"] = description, ["type"] = List(["string", "number", "array"]) },
        };
    }

    private static JsonArray List(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];

    private static JsonObject Of(string type, string description) => new() { ["description"] = description, ["type"] = type };

    private static JsonObject Named(string description, JsonObject each) =>
        new() { ["description"] = description, ["type"] = "object", ["additionalProperties"] = each };

    private static JsonObject Closed(IEnumerable<string> keys, Func<string, JsonObject> describe, params string[] required) => new()
    {
        ["type"] = "object",
        ["additionalProperties"] = false,
        ["required"] = List(required),
        ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key, (JsonNode?)describe(key)))),
    };
}
