using System.Globalization;
using System.Reflection;

namespace Cutpoint;

/// <summary>Turns the public properties and fields of objects into columns.</summary>
internal static class RecordColumns
{
    public static List<Column> Of<T>(IEnumerable<T> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        object?[] rows = [.. records.Cast<object?>()];
        if (Array.IndexOf(rows, null) is var absent and >= 0)
        {
            throw new InputException($"Record {Text.Number(absent + 1)} is null. Leave it out.");
        }

        var columns = new List<Column>();
        foreach (var (name, type, get) in Members(typeof(T)))
        {
            if (ColumnOf(name, Nullable.GetUnderlyingType(type) ?? type, rows.Select(get)) is { } column)
            {
                columns.Add(column);
            }
        }
        return columns.Count > 0
            ? columns
            : throw new InputException($"The type {Text.Quote(typeof(T).Name)} has no public property or field that holds a number, "
                + "text, a bool, a date or an enum. Select the values into records, as in new { x.Dose, x.Effect }.");
    }

    /// <summary>Dates in ISO 8601, which sorts as time does.</summary>
    public static string Iso(DateTime time) =>
        time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    private static IEnumerable<(string Name, Type Type, Func<object?, object?> Get)> Members(Type type)
    {
        const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;
        Type[] types = type.IsInterface ? [type, .. type.GetInterfaces()] : [type];
        var properties = types.SelectMany(t => t.GetProperties(Public))
            .Where(p => p.GetMethod is { IsPublic: true } && p.GetIndexParameters().Length == 0)
            .Select(p => (p.Name, p.PropertyType, (Func<object?, object?>)p.GetValue));
        var fields = type.GetFields(Public).Select(f => (f.Name, f.FieldType, (Func<object?, object?>)f.GetValue));
        return properties.Concat(fields).DistinctBy(member => member.Name);
    }

    /// <summary>The column for one member, or null when its type, such as a list, has no place in a table.</summary>
    private static Column? ColumnOf(string name, Type type, IEnumerable<object?> values)
    {
        if (type.IsEnum)
        {
            return Ordered(name, type, [.. values]);
        }
        if (Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal)
        {
            return Column.Of(name, values.Select(v => v is null ? double.NaN : Convert.ToDouble(v, CultureInfo.InvariantCulture)));
        }
        Type[] textual =
        [
            typeof(string), typeof(char), typeof(bool), typeof(Guid), typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly),
            typeof(TimeOnly), typeof(TimeSpan),
        ];
        return textual.Contains(type) ? Column.Of(name, values.Select(Label)) : null;
    }

    private static string? Label(object? value) => value switch
    {
        null => null,
        bool flag => flag ? "true" : "false",
        DateTime time => Iso(time),
        DateTimeOffset time => Iso(time.UtcDateTime),
        DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static TextColumn Ordered(string name, Type type, object?[] values)
    {
        // Enum.GetValues sorts by unsigned bits, which would put negative members last.
        List<object> members = [.. Enum.GetValues(type).Cast<object>().Concat(values.OfType<object>()).Distinct().Order()];
        var codes = members.Index().ToDictionary(member => member.Item, member => member.Index);
        return new TextColumn(name, Array.ConvertAll(values, v => v is null ? -1 : codes[v]), [.. members.Select(m => $"{m}")])
        {
            IsOrdered = true,
        };
    }
}
