using System.Text.Json;

namespace Cutpoint;

/// <summary>A value in a saved model. Whatever the file holds, reading gives the type asked for or an error that names the place.</summary>
internal readonly struct SavedValue(JsonElement element, string place)
{
    /// <summary>Whether the field is absent or null.</summary>
    public bool IsMissing => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    /// <summary>A field of this object, which may be missing.</summary>
    public SavedValue this[string name] => element.ValueKind == JsonValueKind.Object
        ? new SavedValue(element.TryGetProperty(name, out var field) ? field : default, place.Length == 0 ? name : $"{place}.{name}")
        : throw Error("an object");

    public string String() => element.ValueKind == JsonValueKind.String ? element.GetString()! : throw Error("text");

    public string? OptionalString() => IsMissing ? null : String();

    /// <summary>A finite number.</summary>
    public double Number() => element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var value) && double.IsFinite(value)
        ? value
        : throw Error("a number");

    /// <summary>A finite number, or NaN for null, as <see cref="Json"/> writes it.</summary>
    public double NumberOrNaN() => element.ValueKind == JsonValueKind.Null ? double.NaN : Number();

    public bool Boolean() => element.ValueKind is JsonValueKind.True or JsonValueKind.False
        ? element.GetBoolean()
        : throw Error("true or false");

    /// <summary>The items of an array, of which there must be <paramref name="count"/> if that is given.</summary>
    public SavedValue[] Items(int? count = null)
    {
        var name = place;
        return element.ValueKind == JsonValueKind.Array && (count ?? element.GetArrayLength()) == element.GetArrayLength()
            ? [.. element.EnumerateArray().Select((item, k) => new SavedValue(item, $"{name}[{Text.Number(k)}]"))]
            : throw Error(count is { } wanted ? $"a list of {Text.Count(wanted, "item")}" : "a list");
    }

    public double[] Numbers(int? count = null) => Array.ConvertAll(Items(count), item => item.Number());

    /// <summary>Different names, such as a factor's levels.</summary>
    public string[] Names(int least = 1)
    {
        var names = Array.ConvertAll(Items(), item => item.String());
        return names.Length >= least && names.Distinct().Count() == names.Length
            ? names
            : throw Error($"a list of {Text.Number(least)} or more different names");
    }

    /// <summary>What <see cref="Json.Warnings"/> wrote.</summary>
    public Notice[] Notices() =>
        IsMissing ? [] : Array.ConvertAll(Items(), item => new Notice(item["code"].String(), item["message"].String()));

    /// <summary>The error for a value that is not as expected. <see cref="ModelFile"/> adds the file's name and the remedy.</summary>
    public InputException Error(string expected) =>
        new($"{(place.Length == 0 ? "The whole" : Text.Quote(place))} {(IsMissing ? "is missing, and " : "")}should be {expected}.");
}
