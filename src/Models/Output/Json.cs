using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Cutpoint;

/// <summary>The conventions of every JSON result: a format version first, and null for what is not a number.</summary>
internal static class Json
{
    public const int FormatVersion = 1;

    /// <summary>One object with the given fields.</summary>
    public static string Document(Action<Utf8JsonWriter> fields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        // Results are not embedded in HTML, so names such as "a + b" can stay readable. Control characters are still escaped.
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            json.WriteNumber("formatVersion", FormatVersion);
            fields(json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Number(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.Number(value);
    }

    public static void Number(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> values) => json.Items(name, values, json.Number);

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values) =>
        json.Items(name, values, json.WriteStringValue);

    /// <summary>An array with an object for each item.</summary>
    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields) =>
        json.Items(name, items, item =>
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
        });

    /// <summary>The fields of a coefficient.</summary>
    public static void Estimate(this Utf8JsonWriter json, Coefficient coefficient)
    {
        json.WriteString("name", coefficient.Name);
        json.Number("estimate", coefficient.Estimate);
        json.Number("standardError", coefficient.StandardError);
        json.Number("z", coefficient.Z);
        json.Number("p", coefficient.P);
    }

    /// <summary>A field for each of a row's cells.</summary>
    public static void Cells(this Utf8JsonWriter json, Table table, int row)
    {
        foreach (var column in table.Columns)
        {
            if (column is NumericColumn numbers)
            {
                json.Number(column.Name, numbers.Array[row]);
            }
            else
            {
                json.WriteString(column.Name, column.Label(row));
            }
        }
    }

    public static void Warnings(this Utf8JsonWriter json, IEnumerable<Notice> notices) => json.Objects("warnings", notices, notice =>
    {
        json.WriteString("code", notice.Code);
        json.WriteString("message", notice.Message);
    });

    private static void Items<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }
        json.WriteEndArray();
    }
}
