namespace Cutpoint;

/// <summary>The part of a table that a model uses: its columns, and the rows that are complete and have weight.</summary>
/// <param name="Table">Those rows and columns. It still knows which line each row came from.</param>
/// <param name="Weights">Positive frequency weights, or null when each row counts once.</param>
/// <param name="SourceRows">Each row's place in the user's table, or null when all rows are kept.</param>
/// <param name="Notices">The reader's notices, and the count of dropped rows.</param>
internal sealed record Frame(Table Table, double[]? Weights, int[]? SourceRows, IReadOnlyList<Notice> Notices)
{
    public int Rows => Table.RowCount;

    /// <summary>The sum of the weights.</summary>
    public double Observations => Weights?.Sum() ?? Rows;

    public static Frame Select(Table data, IEnumerable<string> columns, string? weights)
    {
        weights ??= data.CountColumn;
        if (data.CountColumn is { } stacked && weights != stacked)
        {
            throw new InputException($"The stacked counts in {Text.Quote(stacked)} are already the weights, and {Text.Quote(weights!)} "
                + "would replace them. Leave out --weights, or multiply it into the counts first.");
        }
        var used = new Table(columns.Distinct().Select(name => data[name])) { Locate = data.Locate };
        var counts = weights is null ? null : CheckWeights(data, weights);
        var checkedColumns = weights is null ? used.Columns : [.. used.Columns, data[weights]];
        var gappy = checkedColumns.Where(HasGaps).DistinctBy(c => c.Name).ToList();
        if (gappy.Count == 0 && counts?.Contains(0) != true && data.RowCount > 0)
        {
            return new Frame(used, counts, null, LevelSpelling.Check(used, data.Notices));
        }

        List<int> kept = [], incomplete = [];
        for (var row = 0; row < data.RowCount; row++)
        {
            if (counts?[row] != 0)
            {
                (IsComplete(gappy, row) ? kept : incomplete).Add(row);
            }
        }
        var culprits = Text.List(gappy.Select(c => c.Name));
        if (kept.Count == 0)
        {
            throw new InputException(incomplete.Count > 0
                ? $"Every row has a missing value in {culprits}. Fill those in, or leave the emptiest column out of the model."
                : data.RowCount == 0 ? "The data have no rows. Check the file." : "Every weight is zero. Check the column of weights.");
        }
        IReadOnlyList<Notice> notices = incomplete.Count == 0 ? data.Notices : [.. data.Notices, new Notice(
            NoticeCodes.RowsDropped,
            $"Left out {Text.Count(incomplete.Count, "row")} with missing values in {culprits}; "
            + $"the first is {data.Locate(incomplete[0])}.")];
        var rows = used.Rows(kept);
        return new Frame(rows, counts is null ? null : [.. kept.Select(row => counts[row])], [.. kept], LevelSpelling.Check(rows, notices));
    }

    /// <summary>This frame with equal rows merged into weights, where that would save work.</summary>
    public Frame Collapse() => Collapse(RowPatterns.Find(Table));

    /// <summary>This frame with a row for each of its patterns, if it has any.</summary>
    public Frame Collapse(RowPatterns? patterns)
    {
        if (patterns is null)
        {
            return this;
        }
        var weights = new double[patterns.FirstRows.Length];
        for (var row = 0; row < Rows; row++)
        {
            weights[patterns.PatternOfRow[row]] += Weights?[row] ?? 1;
        }
        var sourceRows = SourceRows is null ? patterns.FirstRows : Array.ConvertAll(patterns.FirstRows, row => SourceRows[row]);
        return new Frame(Table.Rows(patterns.FirstRows), weights, sourceRows, Notices);
    }

    private static bool IsComplete(List<Column> columns, int row)
    {
        foreach (var column in columns)
        {
            if (column.IsMissing(row))
            {
                return false;
            }
        }
        return true;
    }

    // A sum of squares is NaN only if a value is, and it is one quick pass.
    private static bool HasGaps(Column column) =>
        column is NumericColumn numbers
            ? double.IsNaN(Numerics.Lanes.Dot(numbers.Values, numbers.Values))
            : ((TextColumn)column).Codes.Contains(-1);

    private static double[] CheckWeights(Table data, string name)
    {
        var weights = data.Numeric(name).Array;
        var bad = Array.FindIndex(weights, weight => weight is < 0 or > 1e100);
        return bad < 0
            ? weights
            : throw new InputException($"The weight in column {Text.Quote(name)} is {Text.Number(weights[bad])} at {data.Locate(bad)}. "
                + "Weights count observations, so they must be finite and not negative.");
    }
}
