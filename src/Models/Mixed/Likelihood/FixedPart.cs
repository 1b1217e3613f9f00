using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>
/// Takes the fixed parameters to each cell's predictors, and derivatives by cell back to a gradient.
/// A row's predictor in slot s is (Location[s] + its random shift) * InverseScale.
/// </summary>
internal sealed class FixedPart
{
    private const int KernelRows = 256;
    private readonly Design design;
    private readonly ModelStructure structure;
    private readonly RatioKernel shape;

    // By row of the design.
    private readonly double[][] location, adjoint;
    private readonly double[] shared, scale;

    public FixedPart(Problem problem, RowCells cells)
    {
        (design, structure, Cells) = (problem.Design, problem.Structure, cells);
        shape = structure.CreateKernel(1);
        IsScaled = design.Scale.Length > 0 || design.ScaleOffset is not null;
        var count = cells.DesignRow.Length;
        (location, adjoint) = (PartSums.New(Slots, design.Rows), PartSums.New(Slots, design.Rows));
        (Location, LocationAdjoint) = (PartSums.New(Slots, count), PartSums.New(Slots, count));
        (shared, scale) = (new double[design.Rows], new double[IsScaled ? design.Rows : 0]);
        (InverseScale, ScaleAdjoint) = (new double[IsScaled ? count : 0], new double[IsScaled ? count : 0]);
    }

    public RowCells Cells { get; }

    public int ParameterCount => design.Size;

    public int Slots => shape.Slots;

    public bool IsScaled { get; }

    /// <summary>[slot][cell]: the threshold, slopes and offset.</summary>
    public double[][] Location { get; }

    public double[] InverseScale { get; }

    /// <summary>[slot][cell]: the derivative with respect to <see cref="Location"/>, which the rows add to.</summary>
    public double[][] LocationAdjoint { get; }

    /// <summary>By cell: the derivative with respect to the log of the scale, apart from what comes through the location.</summary>
    public double[] ScaleAdjoint { get; }

    public RatioKernel CreateKernel() => structure.CreateKernel(KernelRows);

    /// <summary>Computes the predictors, and clears the derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(double[] x)
    {
        Combine(shared, design.Offset, design.Parallel, x, design.FirstParallel);
        for (var slot = 0; slot < Slots; slot++)
        {
            for (var category = 0; category < design.Categories; category++)
            {
                var (rows, cut) = (RowsOf(category), shape.Cut(slot, category));
                var target = location[slot].AsSpan(rows);
                if (!Exists(cut))
                {
                    target.Fill(cut < 0 ? double.NegativeInfinity : double.PositiveInfinity);
                    continue;
                }
                target.Fill(design.Thresholds.Forms[cut].At(x));
                Lanes.AddScaled(target, 1, shared.AsSpan(rows));
                for (var k = 0; k < design.NonParallel.Length; k++)
                {
                    Lanes.AddScaled(target, x[design.FirstNonParallel(cut) + k], design.NonParallel[k].AsSpan(rows));
                }
            }
            for (var cell = 0; cell < Cells.DesignRow.Length; cell++)
            {
                Location[slot][cell] = location[slot][Cells.DesignRow[cell]];
            }
            Array.Clear(LocationAdjoint[slot]);
        }
        if (IsScaled)
        {
            Combine(scale, design.ScaleOffset, design.Scale, x, design.FirstScale);
            for (var cell = 0; cell < InverseScale.Length; cell++)
            {
                (InverseScale[cell], ScaleAdjoint[cell]) = (Math.Exp(-scale[Cells.DesignRow[cell]]), 0);
            }
        }
    }

    /// <summary>Adds what the rows have summed since <see cref="Load"/> to the gradient of the fixed parameters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(double[] gradient)
    {
        Array.Clear(shared);
        Collect(ScaleAdjoint, scale);
        for (var slot = 0; slot < Slots; slot++)
        {
            Collect(LocationAdjoint[slot], adjoint[slot]);
            for (var category = 0; category < design.Categories; category++)
            {
                var (rows, cut) = (RowsOf(category), shape.Cut(slot, category));
                if (!Exists(cut))
                {
                    continue;
                }
                var sum = 0.0;
                for (var row = rows.Start.Value; row < rows.End.Value; row++)
                {
                    sum += adjoint[slot][row];
                    shared[row] += adjoint[slot][row];
                    if (IsScaled)
                    {
                        scale[row] -= adjoint[slot][row] * location[slot][row];
                    }
                }
                design.Thresholds.Forms[cut].AddTo(gradient, sum);
                for (var k = 0; k < design.NonParallel.Length; k++)
                {
                    gradient[design.FirstNonParallel(cut) + k] += Lanes.Dot(adjoint[slot].AsSpan(rows), design.NonParallel[k].AsSpan(rows));
                }
            }
        }
        Project(shared, design.Parallel, gradient, design.FirstParallel);
        Project(scale, design.Scale, gradient, design.FirstScale);
    }

    private Range RowsOf(int category) => design.CategoryStarts[category]..design.CategoryStarts[category + 1];

    private bool Exists(int cut) => (uint)cut < (uint)design.Cuts;

    private bool IsLarge(double[][] columns) => (long)design.Rows * columns.Length > 300_000;

    private void Combine(double[] target, double[]? offset, double[][] columns, double[] x, int first)
    {
        const int Rows = 2048;
        Threads.For((target.Length + Rows - 1) / Rows, block =>
        {
            var rows = (block * Rows)..Math.Min(target.Length, (block + 1) * Rows);
            target.AsSpan(rows).Clear();
            offset?.AsSpan(rows).CopyTo(target.AsSpan(rows));
            for (var k = 0; k < columns.Length; k++)
            {
                Lanes.AddScaled(target.AsSpan(rows), x[first + k], columns[k].AsSpan(rows));
            }
        }, worthwhile: IsLarge(columns));
    }

    private void Project(double[] values, double[][] columns, double[] gradient, int first) =>
        Threads.For(columns.Length, k => gradient[first + k] += Lanes.Dot(values, columns[k]), worthwhile: IsLarge(columns));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(double[] byCell, double[] byRow)
    {
        Array.Clear(byRow);
        for (var cell = 0; cell < byCell.Length; cell++)
        {
            byRow[Cells.DesignRow[cell]] += byCell[cell];
        }
    }
}
