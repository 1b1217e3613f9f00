namespace Cutpoint;

/// <summary>The sizes past which a file is refused. All are far above real use; docs/limits.md states them.</summary>
internal static class ReadLimits
{
    /// <summary>The bytes in one cell. Excel's own limit is 32,767 characters.</summary>
    public const int CellBytes = 1 << 20;

    /// <summary>The bytes in one row, which also bounds what an unclosed quote can swallow.</summary>
    public const int RowBytes = 16 << 20;

    /// <summary>The columns in a file.</summary>
    public const int Columns = 100_000;

    /// <summary>The bytes in a file that is read whole, such as a study file or a saved model.</summary>
    public const int TextBytes = 512 << 20;

    /// <summary>How many times its own size a gzip file or a workbook may expand to, beyond <see cref="FreeExpansionBytes"/>.</summary>
    public const int ExpansionRatio = 200;

    /// <summary>The size that any gzip file or workbook may expand to.</summary>
    public const long FreeExpansionBytes = 256 << 20;

    /// <summary>The cells of a sheet, empty ones included, from A1 to its last row and column.</summary>
    public const long SheetCells = 200_000_000;

    /// <summary>Refuses a compressed file that expands past the limit.</summary>
    public static void RequireExpansion(long compressed, long expanded, string file)
    {
        if (expanded > FreeExpansionBytes && expanded / ExpansionRatio > compressed)
        {
            throw new InputException($"Cannot read {file}: it expands to over {Megabytes(FreeExpansionBytes)} and over {ExpansionRatio} "
                + "times its own size, which is the limit. If you trust it, unpack it or save it as CSV, and read that.");
        }
    }

    /// <summary>Refuses a table that cannot fit in memory, before any of it is allocated.</summary>
    public static void RequireMemory(long rows, int columns, string what)
    {
        var bytes = rows * columns * sizeof(double);
        if (rows > Array.MaxLength || (bytes > 1 << 24 && bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
        {
            throw new InputException($"{what} would take {Megabytes(bytes)} for {Text.Count(rows, "row")} of "
                + $"{Text.Count(columns, "column")}; the limits here are {Megabytes(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)} and "
                + $"{Text.Count(Array.MaxLength, "row")}. Use fewer rows or columns.");
        }
    }

    public static string Megabytes(long bytes) => $"{Text.Number(bytes >> 20, "N0")} MB";
}
