using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// A model's coefficients in the user's units: their names, their order, and how they give probabilities. It holds no data.
/// The order is the J - 1 thresholds, the slopes as in the formula (a non-parallel one once for each cut), then the scale terms.
/// </summary>
internal sealed class ModelStructure
{
    private readonly int[] firstSlope;
    private readonly bool[] nonParallel;

    public ModelStructure(ModelSpecification specification, Formula formula, string[] levels, Coding location, Coding scale)
    {
        (Specification, Formula, Levels, Location, Scale) = (specification, formula, levels, location, scale);
        var reference = ReferenceLevel();
        LevelOfCategory = [.. Enumerable.Range(0, levels.Length).Where(k => k != reference), reference];
        var free = NonParallelTerms(specification, location.Terms.Terms);
        // With one cut there is nothing to differ between.
        nonParallel = [.. location.Columns.Select(column => Cuts > 1 && free.Contains(column.Term!.Key))];
        CheckSize();

        var names = new List<string>();
        for (var cut = 0; cut < Cuts; cut++)
        {
            names.Add(specification.Ratio == Ratio.Reference ? $"{Coding.InterceptName}@{Label(cut)}" : $"{Label(cut)}|{Label(cut + 1)}");
        }
        firstSlope = new int[location.Columns.Count];
        for (var c = 0; c < firstSlope.Length; c++)
        {
            firstSlope[c] = names.Count;
            var (name, term, _) = location.Columns[c];
            names.AddRange(free.Contains(term!.Key) ? Enumerable.Range(0, Cuts).Select(cut => $"{name}@{Label(cut)}") : [name]);
        }
        FirstScale = names.Count;
        names.AddRange(scale.Columns.Select(column => $"scale({column.Name})"));
        Names = names;
    }

    public ModelSpecification Specification { get; }

    public Formula Formula { get; }

    /// <summary>The response's levels, in the user's order.</summary>
    public string[] Levels { get; }

    /// <summary>The level of each of the kernel's categories. They differ only in that the reference comes last.</summary>
    public int[] LevelOfCategory { get; }

    public Coding Location { get; }

    public Coding Scale { get; }

    public IReadOnlyList<string> Names { get; }

    public int Cuts => Levels.Length - 1;

    public int FirstScale { get; }

    /// <summary>What multiplies slopes and offsets in the predictor.</summary>
    public int SlopeSign => Specification.EffectiveSign == Sign.Plus ? 1 : -1;

    public bool HasNonParallel => nonParallel.Contains(true);

    public bool HasScale => Scale.Columns.Count + Scale.Terms.Offsets.Count > 0;

    /// <summary>Whether the thresholds are so many that only their tridiagonal information can be held.</summary>
    public bool IsBanded => Levels.Length > ModelLimits.Levels && Specification.Thresholds == Thresholds.Flexible;

    public bool IsNonParallel(int column) => nonParallel[column];

    /// <summary>The index of a column's coefficient at a cut.</summary>
    public int Slope(int column, int cut) => firstSlope[column] + (nonParallel[column] ? cut : 0);

    /// <summary>The level of a kernel's category.</summary>
    public string Label(int category) => Levels[LevelOfCategory[category]];

    public RatioKernel CreateKernel(int capacity) => RatioKernel.Create(Specification.Ratio, Specification.Link, Levels.Length, capacity);

    /// <summary>eta as [cut][row], NaN where a value is missing. An aliased coefficient, which is NaN, counts as zero.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="coefficients">In the order of <see cref="Names"/>.</param>
    /// <param name="shift">Added to each row's offset, as random effects are.</param>
    public double[][] Predictors(Table table, IReadOnlyList<double> coefficients, double[]? shift = null)
    {
        ModelLimits.RequireMemory(
            24.0 * table.RowCount * Levels.Length, "A probability for every row and level", "Predict fewer rows at a time.");
        double Known(int index) => double.IsNaN(coefficients[index]) ? 0 : coefficients[index];
        var columns = Location.Evaluate(table);
        var common = new double[table.RowCount];
        Lanes.AddScaled(common, SlopeSign, Location.Offset(table));
        Lanes.AddScaled(common, SlopeSign, shift);
        var inverseScale = Array.ConvertAll(LogScale(table, coefficients), value => Math.Exp(-value));
        for (var c = 0; c < columns.Length; c++)
        {
            Lanes.AddScaled(common, nonParallel[c] ? 0 : SlopeSign * Known(Slope(c, 0)), columns[c]);
        }

        var eta = new double[Cuts][];
        for (var cut = 0; cut < Cuts; cut++)
        {
            var values = eta[cut] = [.. common];
            for (var c = 0; c < columns.Length; c++)
            {
                Lanes.AddScaled(values, SlopeSign * Known(Slope(c, cut)), nonParallel[c] ? columns[c] : []);
            }
            for (var row = 0; row < values.Length; row++)
            {
                values[row] = (values[row] + coefficients[cut]) * inverseScale[row];
            }
        }
        return eta;
    }

    /// <summary>z'zeta for each row, with any offset of the scale.</summary>
    public double[] LogScale(Table table, IReadOnlyList<double> coefficients)
    {
        var logScale = Scale.Offset(table)?.ToArray() ?? new double[table.RowCount];
        foreach (var (k, column) in Scale.Evaluate(table).Index())
        {
            Lanes.AddScaled(logScale, double.IsNaN(coefficients[FirstScale + k]) ? 0 : coefficients[FirstScale + k], column);
        }
        return logScale;
    }

    /// <summary>The probabilities as [level][row]. A row is NaN where a value is missing or cumulative curves cross.</summary>
    public double[][] Probabilities(double[][] eta)
    {
        var rows = eta[0].Length;
        if (Specification.Ratio == Ratio.Cumulative && HasNonParallel)
        {
            eta = Touching(eta);
        }
        var byCategory = CreateKernel(Math.Clamp(rows, 1, 256)).Probabilities(eta, rows);
        var byLevel = new double[Levels.Length][];
        for (var category = 0; category < byLevel.Length; category++)
        {
            byLevel[LevelOfCategory[category]] = byCategory[category];
        }
        for (var row = 0; row < rows; row++)
        {
            if (Array.Exists(byLevel, level => double.IsNaN(level[row])))
            {
                Array.ForEach(byLevel, level => level[row] = double.NaN);
            }
        }
        return byLevel;
    }

    // On the ordering constraint two curves meet, and rounding decides which is ahead. That is no crossing.
    private static double[][] Touching(double[][] eta)
    {
        eta = Array.ConvertAll(eta, cut => cut.ToArray());
        for (var cut = 1; cut < eta.Length; cut++)
        {
            for (var row = 0; row < eta[cut].Length; row++)
            {
                var overlap = eta[cut - 1][row] - eta[cut][row];
                eta[cut][row] = overlap > 0 && overlap < 1e-8 * Math.Max(1, Math.Abs(eta[cut][row])) ? eta[cut - 1][row] : eta[cut][row];
            }
        }
        return eta;
    }

    private int ReferenceLevel()
    {
        if (Specification.Reference is not { } reference)
        {
            return Levels.Length - 1;
        }
        return Specification.Ratio != Ratio.Reference
            ? throw new InputException("--reference applies to the reference ratio only. Add --ratio reference, or leave it out.")
            : Factor.Find(Levels, reference) is var level and >= 0
                ? level
                : throw new InputException(
                    $"The reference {Text.Quote(reference)} is not an observed level of {Text.Quote(Formula.Response.Name)}. "
                    + $"{Text.Suggest(reference, Levels)}Use one of {Text.List(Levels)}.");
    }

    /// <summary>The keys of those terms that a specification gives a slope for each cut.</summary>
    public static HashSet<string> NonParallelTerms(ModelSpecification specification, IReadOnlyList<Term> terms)
    {
        var text = specification.NonParallel?.Trim() ?? (specification.Ratio == Ratio.Reference ? "all" : "none");
        return text is "all" or "none" or ""
            ? [.. terms.Where(_ => text == "all").Select(term => term.Key)]
            : [.. TermList.Parse(text).Terms.Select(wanted => wanted.FindIn(terms, "--nonparallel", "use 'all' or 'none'").Key)];
    }

    private void CheckSize()
    {
        var name = Text.Quote(Formula.Response.Name);
        if (Levels.Length > ModelLimits.Levels && (Specification.Ratio != Ratio.Cumulative || HasNonParallel
            || Specification.Information == Information.Expected || Specification.Thresholds == Thresholds.Symmetric))
        {
            throw new InputException($"The response {name} has {Text.Count(Levels.Length, "level")}, and the limit for this model is "
                + $"{ModelLimits.Levels}. Merge levels, or use the default parallel cumulative model with observed information, "
                + "which takes any number.");
        }
        var parameters = (Levels.Length > ModelLimits.Levels ? 0 : Cuts) + nonParallel.Sum(free => free ? Cuts : 1) + Scale.Columns.Count;
        if (parameters > ModelLimits.Parameters)
        {
            throw new InputException($"The model has {Text.Count(parameters, "parameter")}, and the limit is "
                + $"{Text.Number(ModelLimits.Parameters, "N0")}. Make some terms parallel, or merge levels of {name} or of a factor.");
        }
    }
}
