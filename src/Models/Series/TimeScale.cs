using System.Globalization;

namespace Cutpoint.Series;

/// <summary>Reads a column of times as whole numbers. Dates become days, and the earliest is day 1, so that powers of it exist.</summary>
/// <param name="Name">The column.</param>
/// <param name="FirstDay">The date of day 1, or null when the times are numbers.</param>
internal sealed record TimeScale(string Name, DateOnly? FirstDay)
{
    private static readonly string[] Formats = ["yyyy-M-d", "yyyy/M/d"];

    public static TimeScale Learn(Table data, string name)
    {
        if (data[name] is not TextColumn text)
        {
            return new TimeScale(name, null);
        }
        return text.Doubt is null
            ? new TimeScale(name, Dates(data, text).Min())
            : throw new InputException(text.Doubt);
    }

    /// <summary>The table with its times as numbers.</summary>
    public Table Apply(Table data) => FirstDay is { } first && data.Contains(Name) && data[Name] is TextColumn text
        ? data.With(Column.Of(Name, Dates(data, text).Select(date => date?.DayNumber - first.DayNumber + 1 ?? double.NaN)))
        : data;

    /// <summary>The times of complete rows, after <see cref="Apply"/>.</summary>
    public double[] Read(Table rows)
    {
        var times = rows.Numeric(Name).Array;
        var bad = Array.FindIndex(times, time => !double.IsInteger(time) || Math.Abs(time) > 4e15);
        return bad < 0
            ? times
            : throw new InputException($"The time {Text.Quote(Name)} is {Text.Number(times[bad])} at {rows.Locate(bad)}. Times must be "
                + "whole numbers of at most 15 digits, since rho is raised to their differences. Change the unit, say to hours or "
                + "minutes.");
    }

    /// <summary>A time as the user wrote it.</summary>
    public string Label(double time) =>
        FirstDay?.AddDays((int)time - 1).ToString("O", CultureInfo.InvariantCulture) ?? Text.Number(time);

    private static IEnumerable<DateOnly?> Dates(Table data, TextColumn text) => text.Codes.Select((code, row) =>
        code < 0 ? (DateOnly?)null
        : DateOnly.TryParseExact(text.Labels[code], Formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date
        : throw new InputException($"The time {Text.Quote(text.Name)} is {Text.Quote(text.Labels[code])} at {data.Locate(row)}. "
            + "Write times as whole numbers, or as dates with the year first and no hour, such as 2024-03-31."));
}
