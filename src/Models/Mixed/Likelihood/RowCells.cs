using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Ties the sorted rows to the fixed design, which holds each pattern of response and covariates once. A row is then one index,
/// however many levels a fixed factor has. A <i>cell</i> is a pattern within one part, so that threads never add to the same place.
/// </summary>
internal sealed class RowCells
{
    /// <param name="layout">The parts.</param>
    /// <param name="order">The original row at each sorted place.</param>
    /// <param name="design">The fixed design.</param>
    /// <param name="pattern">Each original row's pattern; null if every row is its own.</param>
    /// <param name="weights">Each original row's weight; null if all are one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowCells(EffectLayout layout, int[] order, Design design, int[]? pattern, double[]? weights)
    {
        Cell = LargeArray.Uninitialised<int>(order.Length);
        List<int> rows = [];
        var latest = new int[design.Rows];
        Array.Fill(latest, -1);
        for (var part = 0; part < layout.Parts; part++)
        {
            var ((first, end), firstCell) = (layout.GroupsOf(part), rows.Count);
            for (var i = layout.GroupStart[first]; i < layout.GroupStart[end]; i++)
            {
                var row = design.PlaceOfRow[pattern is null ? order[i] : pattern[order[i]]];
                if (latest[row] < firstCell)
                {
                    latest[row] = rows.Count;
                    rows.Add(row);
                }
                Cell[i] = latest[row];
            }
        }
        DesignRow = [.. rows];
        for (var category = 0; category < design.Categories; category++)
        {
            latest.AsSpan(design.CategoryStarts[category]..design.CategoryStarts[category + 1]).Fill(category);
        }
        Category = Array.ConvertAll(DesignRow, row => (double)latest[row]);
        Weights = weights is null ? null : Array.ConvertAll(order, row => weights[row]);
    }

    /// <summary>Each sorted row's cell.</summary>
    public int[] Cell { get; }

    /// <summary>Each sorted row's weight; null if all are one.</summary>
    public double[]? Weights { get; }

    /// <summary>Each cell's row of the design.</summary>
    public int[] DesignRow { get; }

    /// <summary>Each cell's category, as the kernels take it.</summary>
    public double[] Category { get; }
}
