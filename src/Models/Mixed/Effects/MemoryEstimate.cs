namespace Cutpoint.Mixed;

/// <summary>What a mixed fit will hold in memory, known from its layout before anything large is made.</summary>
internal static class MemoryEstimate
{
    private const double MostKeptBytes = 200e6;
    private const string Remedy = "Fit a sample of the groups, merge the rare levels of the smaller factor, or use a larger machine.";

    /// <summary>Whether every row's derivatives are kept between passes. Otherwise they are computed again, to the same digits.</summary>
    public static bool KeepsRows(EffectLayout layout, int slots) => KeptBytes(layout, slots) <= MostKeptBytes;

    /// <summary>The bytes of the fit's own arrays and of the table's columns, which stay in memory beside them.</summary>
    public static double Bytes(EffectLayout layout, Crossing crossing, Table table, Design design, int slots)
    {
        var rest = layout.Columns.Length - layout.GroupSize;
        var perRow = RowBytes(table) + 4 + (4 * rest * rest)
            + (8 * layout.Columns.Count(column => column.Values is not null)) + (4 * crossing.Entry.Count(entry => entry is not null));
        var perEntry = (16 * layout.GroupSize) + (crossing.IsDense ? 0 : 8) + (crossing.Entry[^1] is null ? 0 : 4);
        return ((double)layout.Rows * perRow) + ((double)crossing.Effect.Length * perEntry) + (8 * SchurEntries(layout))
            + (8.0 * design.Rows * (design.LocationBasis.Kept.Count + design.Scale.Length + (4 * slots) + 6))
            + (80.0 * layout.Effects) + (KeepsRows(layout, slots) ? KeptBytes(layout, slots) : 0);
    }

    /// <summary>Refuses rows that could not even be put in order, which takes a few indices for each.</summary>
    public static void RequireRows(Table table, int rows, int terms) => ModelLimits.RequireMemory(
        ((double)table.RowCount * RowBytes(table)) + (rows * (16 + (8.0 * terms))),
        $"Merely arranging this mixed model's {Text.Count(rows, "row")}",
        Remedy);

    /// <summary>Refuses a fit that cannot be held, before it starts.</summary>
    public static void Require(double bytes, EffectLayout layout) => ModelLimits.RequireMemory(bytes, Describe(layout), Remedy);

    /// <summary>Refuses more crossed effects than one array can hold, whatever the memory.</summary>
    public static void RequireSchur(EffectLayout layout)
    {
        if (SchurEntries(layout) > Array.MaxLength)
        {
            throw new InputException(
                $"{Describe(layout)} needs over {Text.Number(8 * SchurEntries(layout) / 1e9, "F1")} GB of memory. Apart from "
                + "the largest factor, at most 46,340 effects may be crossed with one another. "
                + "Merge the rare levels of the smaller factors.");
        }
    }

    public static InputException TooManyEntries() =>
        new("The grouping factors meet in more than two billion ways, which is the limit. "
            + "Fit a sample of the groups, or fewer random terms.");

    private static int RowBytes(Table table) => table.Columns.Sum(column => column is NumericColumn ? 8 : 4);

    private static string Describe(EffectLayout layout) =>
        $"This mixed model of {Text.Count(layout.Rows, "row")} and {Text.Count(layout.Effects, "random effect")}";

    private static double KeptBytes(EffectLayout layout, int slots) =>
        (double)layout.Rows * (ConditionalRows.BytesPerRow(slots) + (8 * layout.Columns.Length));

    private static double SchurEntries(EffectLayout layout) =>
        layout.ComponentStart.Zip(layout.ComponentStart[1..], (first, end) => Math.Pow(end - first, 2)).Sum();
}
