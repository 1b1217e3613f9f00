namespace Cutpoint;

/// <summary>The sizes past which a model is refused at once. They are far above real use, and docs/limits.md states them.</summary>
internal static class ModelLimits
{
    public const int FormulaLength = 100_000;

    /// <summary>Of parentheses and operators.</summary>
    public const int FormulaDepth = 100;

    /// <summary>Of terms, once products are expanded, and of design columns, once factors are.</summary>
    public const int Columns = 2_000;

    /// <summary>Of parameters whose information is a dense matrix.</summary>
    public const int Parameters = 4_000;

    /// <summary>Of response levels, except in a parallel cumulative model, whose cost is linear in them.</summary>
    public const int Levels = 200;

    /// <summary>Of starts in a search for the highest maximum.</summary>
    public const int Starts = 10_000;

    /// <summary>Refuses work that would need more memory than the process may have.</summary>
    public static void RequireMemory(double bytes, string what, string remedy)
    {
        // Asking costs time, and no machine lacks this much.
        if (bytes > 50e6 && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var available && bytes > 0.8 * available)
        {
            throw new InputException(
                $"{what} needs about {Text.Number(bytes / 1e9, "F1")} GB of memory, "
                    + $"and there are {Text.Number(available / 1e9, "F1")} GB. {remedy}");
        }
    }
}
