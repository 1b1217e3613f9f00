using System.Text.Json;

namespace Cutpoint;

/// <summary>What all saved models share: <c>formatVersion</c>, and a <c>kind</c> that says who reads the rest.</summary>
internal static class ModelFile
{
    private static readonly JsonDocumentOptions Options = new()
    {
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 1000,
    };

    /// <summary>Reads a model with the reader of its kind.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="kinds">For each kind, what reads the whole document.</param>
    public static Predictor Read(string text, string name, IReadOnlyDictionary<string, Func<SavedValue, Predictor>> kinds)
    {
        InputException Failure(string cause, Exception error) =>
            new($"Cannot read {name} as a saved model. {cause} Give a file that --save wrote, or save the model again.", error);
        try
        {
            using var document = Parse(text);
            var root = new SavedValue(document.RootElement, "");
            if (root["formatVersion"].Number() is var version and not Json.FormatVersion)
            {
                throw new InputException(
                    $"Its formatVersion is {Text.Number(version)}, and this version of Cutpoint reads {Json.FormatVersion}."
                    + (version > Json.FormatVersion ? " A later Cutpoint may read it." : ""));
            }
            if (root["kind"].IsMissing)
            {
                throw new InputException("It has no 'kind'; what --json prints is a result, not a model.");
            }
            return kinds.TryGetValue(root["kind"].String(), out var read)
                ? read(root)
                : throw root["kind"].Error($"one of {Text.List(kinds.Keys)}");
        }
        catch (JsonException error)
        {
            throw Failure($"It is not valid JSON{(error.LineNumber is { } line ? $" at line {Text.Number(line + 1)}" : "")}: "
                + error.Message.Split(" LineNumber:")[0], error);
        }
        catch (InputException error)
        {
            throw Failure(error.Message, error);
        }
    }

    // JSON's grammar allows half of a surrogate pair, which no string can then be read from.
    private static JsonDocument Parse(string text)
    {
        static void ReadStrings(JsonElement element)
        {
            _ = element.ValueKind == JsonValueKind.String ? element.GetString() : null;
            foreach (var child in element.ValueKind switch
            {
                JsonValueKind.Array => element.EnumerateArray(),
                JsonValueKind.Object => element.EnumerateObject().Select(field => field.Value),
                _ => Enumerable.Empty<JsonElement>(),
            })
            {
                ReadStrings(child);
            }
        }

        try
        {
            var document = JsonDocument.Parse(text.TrimStart('\ufeff'), Options);
            ReadStrings(document.RootElement);
            return document;
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new InputException("It holds text that is not valid Unicode.", error);
        }
    }
}
