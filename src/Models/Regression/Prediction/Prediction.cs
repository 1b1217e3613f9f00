namespace Cutpoint;

/// <summary>A model's probabilities for some rows. A row is NaN where a predictor is missing or cumulative curves have crossed.</summary>
/// <remarks>
/// Intervals come from the delta method on log(p / (1 - p)), so they stay between 0 and 1. They are NaN where the model has no
/// covariance, and where p rounds to exactly 0 or 1.
/// </remarks>
public sealed partial class Prediction
{
    private readonly Predictor predictor;
    private readonly Table data;
    private readonly LevelProbabilities result;
    private readonly double[][]? others;
    private readonly double z;

    internal Prediction(Predictor predictor, Table data, double? confidence, LevelProbabilities result)
    {
        (this.predictor, this.data, this.result, Levels) = (predictor, data, result, predictor.Levels);
        z = confidence is { } level ? Cutpoint.Confidence.Z(level) : double.NaN;
        Confidence = result.LogOddsErrors is null ? null : confidence;
        others = Confidence is null ? null : LevelSums.Others(result.Values);
        List<Notice> notices = [.. data.Notices, .. result.Notices, .. Gaps()];
        if (confidence is not null && Confidence is null && !notices.Exists(notice => notice.Code == NoticeCodes.NoIntervals))
        {
            notices.Add(new Notice(NoticeCodes.NoIntervals, "There are no intervals, since the model holds no covariance for its "
                + "probabilities. A fit keeps none without a trustworthy maximum, or with over "
                + $"{Text.Count(Estimates.MostWithCovariance, "coefficient")}."));
        }
        Notices = notices;
    }

    /// <summary>The categories, in order.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>The number of predictions: one for each row of data, or for each case of a choice model.</summary>
    public int RowCount => result.Values[0].Length;

    /// <summary>The level of the intervals, or null when there are none.</summary>
    public double? Confidence { get; }

    /// <summary>What the reader of these predictions should know.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The probability of each level in a row, counted from zero.</summary>
    public double[] Probabilities(int row) => Array.ConvertAll(result.Values, level => level[row]);

    /// <summary>The lower end of each level's interval in a row.</summary>
    public double[] Lower(int row) => [.. Levels.Select((_, level) => End(level, row, -1))];

    /// <summary>The upper end of each level's interval in a row.</summary>
    public double[] Upper(int row) => [.. Levels.Select((_, level) => End(level, row, 1))];

    /// <summary>The level with the highest probability in a row (the first, in a tie), or null if the row has none.</summary>
    public string? Likeliest(int row)
    {
        var best = 0;
        for (var level = 1; level < result.Values.Length; level++)
        {
            best = result.Values[level][row] > result.Values[best][row] ? level : best;
        }
        return double.IsNaN(result.Values[best][row]) ? null : Levels[best];
    }

    /// <summary>
    /// The columns <c>likeliest</c>, <c>p[level]</c>, <c>lower[level]</c> and <c>upper[level]</c>, after any kept from the data.
    /// </summary>
    public Table ToTable(params IEnumerable<string> keep)
    {
        var rows = Enumerable.Range(0, RowCount);
        IEnumerable<Column> Ends(string name, int side) => Confidence is null
            ? []
            : Levels.Select((label, level) => Column.Of($"{name}[{label}]", rows.Select(row => End(level, row, side))));
        return Beside(keep, [.. rows], [
            Column.Of("likeliest", rows.Select(Likeliest)),
            .. Levels.Select((label, level) => new NumericColumn($"p[{label}]", result.Values[level])),
            .. Ends("lower", -1),
            .. Ends("upper", 1)]);
    }

    /// <summary>The predictions for programs, as <c>cutpoint predict --json</c> prints them, with any columns kept from the data.</summary>
    public string ToJson(params IEnumerable<string> keep) => Json.Document(json =>
    {
        var kept = Beside(keep, [.. Enumerable.Range(0, RowCount)], []);
        json.Strings("levels", Levels);
        json.Number("confidence", Confidence ?? double.NaN);
        json.Objects("predictions", Enumerable.Range(0, RowCount), row =>
        {
            if (kept.Columns.Count > 0)
            {
                json.WriteStartObject("data");
                json.Cells(kept, row);
                json.WriteEndObject();
            }
            json.WriteString("likeliest", Likeliest(row));
            json.Numbers("probabilities", Probabilities(row));
            if (Confidence is not null)
            {
                json.Numbers("lower", Lower(row));
                json.Numbers("upper", Upper(row));
            }
        });
        json.Warnings(Notices);
    });

    private int SourceRow(int row) => result.SourceRows?[row] ?? row;

    private double End(int level, int row, int side) =>
        others is not null && result.Values[level][row] is var p and > 0 && others[level][row] > 0
        ? Math.Exp(Link.Logit.LogCdf(Math.Log(p) - Math.Log(others[level][row]) + (side * z * result.LogOddsErrors![level][row])))
        : double.NaN;

    // Columns of the data at some predictions' rows, and then new ones.
    private Table Beside(IEnumerable<string> keep, int[] rows, Column[] added)
    {
        string[] names = [.. result.Identifiers.Union(keep)];
        var source = Array.ConvertAll(rows, SourceRow);
        return Array.Find(added, column => names.Contains(column.Name)) is { } clash
            ? throw new InputException(
                $"The data's column {Text.Quote(clash.Name)} has the name of a result. Rename it, or do not keep it.")
            : new Table(names.Select(name => data[name].Take(source)).Concat(added));
    }

    private IEnumerable<Notice> Gaps()
    {
        Column[] inputs = [.. predictor.Columns.Where(data.Contains).Select(name => data[name])];
        var gaps = Enumerable.Range(0, RowCount).Where(row => double.IsNaN(result.Values[0][row])).Select(SourceRow)
            .ToLookup(row => result.SourceRows is not null || Array.Exists(inputs, input => input.IsMissing(row)));
        return gaps.Select(rows => new Notice(NoticeCodes.NoPrediction, $"No prediction for {Text.Count(rows.Count(), "row")}"
            + (rows.Key ? " with missing values"
                : " so far outside the fitted data that cumulative curves cross or the predictor overflows")
            + $"; the first is {data.Locate(rows.First())}."));
    }
}
