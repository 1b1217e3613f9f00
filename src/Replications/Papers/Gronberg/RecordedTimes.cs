namespace Cutpoint.Replications;

/// <summary>One row of timings.csv, which benchmarks/timing-experiment.R writes.</summary>
/// <param name="Program">clmm, tmb-serial, tmb or cutpoint.</param>
/// <param name="Model">7 or 8.</param>
/// <param name="Levels">Of each factor.</param>
/// <param name="WithHessian">Whether the time covers the standard errors.</param>
/// <param name="Status">measured, timed-out, or projected from smaller sizes.</param>
/// <param name="Seconds">CPU time for a program with one thread; otherwise elapsed time.</param>
/// <param name="LogLikelihood">At the program's estimates.</param>
/// <param name="Estimates">The thresholds, then the standard deviations in rising order.</param>
internal sealed record RecordedFit(
    string Program, int Model, int Levels, bool WithHessian, string Status, double Seconds, double LogLikelihood, double[] Estimates)
{
    public bool IsMeasured => Status == "measured";
}

/// <summary>The timing experiment as it was recorded. Reading it needs no R.</summary>
internal sealed class RecordedTimes(Table table)
{
    public const string Clmm = "clmm", Tmb = "tmb-serial", ParallelTmb = "tmb", Own = "cutpoint";

    private static readonly (string Program, string Name, int Colour)[] Programs =
    [
        (Clmm, "clmm", Palette.Vermilion), (Tmb, "TMB", Palette.Green),
        (ParallelTmb, "TMB, 2 threads", Palette.Black), (Own, "Cutpoint", Palette.Blue),
    ];

    public IReadOnlyList<RecordedFit> Fits { get; } = [.. Enumerable.Range(0, table.RowCount).Select(row =>
    {
        double Number(string column) => table.Numeric(column).Values[row];
        string Label(string column) => table[column].Label(row)!;

        // When two factors have equally many levels, clmm gives each the other's name, so only the sorted values can be compared.
        double[] estimates = [.. Enumerable.Range(1, 4).Select(j => Number($"theta{j}")),
            .. new[] { Number("sdA"), Number("sdB") }.Where(double.IsFinite).Order()];
        return new RecordedFit(Label("program"), (int)Number("model"), (int)Number("levels"), Label("hessian") == "yes", Label("status"),
            Number(Label("program") is Clmm or Tmb ? "cpuSeconds" : "seconds"), Number("logLikelihood"), estimates);
    }).OrderBy(fit => fit.Levels)];

    /// <summary>The programs that have any times.</summary>
    public IEnumerable<(string Program, string Name, int Colour)> Present =>
        Programs.Where(each => Fits.Any(fit => fit.Program == each.Program));

    /// <summary>The less of TMB's times with one thread and with two, or NaN.</summary>
    public double QuickerTmb(int model, int levels, bool withHessian) =>
        double.MinNumber(Seconds(Tmb, model, levels, withHessian), Seconds(ParallelTmb, model, levels, withHessian));

    public List<RecordedFit> Series(string program, int model, bool withHessian) =>
        [.. Fits.Where(fit => fit.Program == program && fit.Model == model && fit.WithHessian == withHessian)];

    /// <summary>The measured seconds, or NaN.</summary>
    public double Seconds(string program, int model, int levels, bool withHessian = false) =>
        Series(program, model, withHessian).Find(fit => fit.Levels == levels && fit.IsMeasured)?.Seconds ?? double.NaN;

    /// <summary>How many times longer one program took than another without the Hessian, at each size where both were measured.</summary>
    public List<(int Levels, double Ratio)> Ratios(string slower, string faster, int model) => [.. Series(slower, model, false)
        .Select(fit => (fit.Levels, Ratio: Seconds(slower, model, fit.Levels) / Seconds(faster, model, fit.Levels)))
        .Where(size => size.Ratio > 0)];
}
