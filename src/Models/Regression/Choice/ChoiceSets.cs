namespace Cutpoint;

/// <summary>The rows of long data, grouped into cases.</summary>
/// <param name="Table">The data.</param>
/// <param name="CaseColumn">The column that identifies a case.</param>
/// <param name="Cases">The rows of each case, with the cases in order of appearance. A row with no case is in none.</param>
internal sealed record ChoiceSets(Table Table, string CaseColumn, int[][] Cases)
{
    public static ChoiceSets Group(Table table, string caseColumn)
    {
        var cases = Levels(table, caseColumn);
        var (sizes, rows, order) = (new int[cases.Levels.Length], new int[cases.Levels.Length][], new List<int[]>());
        foreach (var code in cases.Codes.Where(code => code >= 0))
        {
            sizes[code]++;
        }
        for (var row = 0; row < cases.Codes.Length; row++)
        {
            if (cases.Codes[row] is var code and >= 0)
            {
                if (rows[code] is null)
                {
                    order.Add(rows[code] = new int[sizes[code]]);
                }
                rows[code][^sizes[code]--] = row;
            }
        }
        return new ChoiceSets(table, caseColumn, [.. order]);
    }

    /// <summary>A column's values as levels, whether it holds numbers or text.</summary>
    public static Factor Levels(Table table, string column) => Factor.Of(new Variable(new ColumnName(column), IsFactor: true), table);

    /// <summary>A row's case, for a message: "The case '17' of 'indv'".</summary>
    public string Name(int row) => $"The case {Text.Quote(Table[CaseColumn].Label(row)!)} of {Text.Quote(CaseColumn)}";

    /// <summary>Refuses a case that lists an alternative twice.</summary>
    public void RequireDistinct(int[] alternativeOfRow, string[] alternatives)
    {
        var lastSeenIn = new int[]?[alternatives.Length];
        foreach (var rows in Cases)
        {
            foreach (var row in rows)
            {
                var alternative = alternativeOfRow[row];
                lastSeenIn[alternative] = lastSeenIn[alternative] != rows ? rows : throw new InputException(
                    $"{Name(row)} lists {Text.Quote(alternatives[alternative])} a second time at {Table.Locate(row)}. "
                    + "A case is one choice: if a person chooses several times, give each choice its own case.");
            }
        }
    }
}
