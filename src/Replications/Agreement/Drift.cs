namespace Cutpoint.Replications;

/// <summary>A computed value that is not exactly what the baseline holds.</summary>
/// <param name="Study">The study, or <c>STUDY/PART</c>.</param>
/// <param name="Name">The value's name.</param>
/// <param name="Baseline">What the baseline holds; null when the value is new.</param>
/// <param name="Computed">What was computed now; null when the value is gone.</param>
/// <param name="IsBeyondTolerance">Whether it moved by more than vector widths can account for.</param>
public sealed record MovedValue(string Study, string Name, double? Baseline, double? Computed, bool IsBeyondTolerance)
{
    /// <summary>How many significant digits the two still share.</summary>
    public double Digits => Baseline is { } before && Computed is { } now ? Drift.AgreeingDigits(now, before, 16) : 0;
}

/// <summary>How a run compares with the baseline.</summary>
/// <param name="Compared">The number of values compared.</param>
/// <param name="PassedOver">The number of baseline values whose external data are not installed.</param>
/// <param name="Moved">Every value that changed at all.</param>
public sealed record Drift(int Compared, int PassedOver, IReadOnlyList<MovedValue> Moved)
{
    /// <summary>A value may move by this share of its size, plus <see cref="AbsoluteTolerance"/>.</summary>
    internal const double RelativeTolerance = 1e-6;

    /// <summary>For values that are zero but for rounding, and p-values so small that their digits are noise.</summary>
    internal const double AbsoluteTolerance = 1e-9;

    /// <summary>
    /// A last bit can send a Markov chain down another path, so a simulated value may also move by this many of its errors.
    /// </summary>
    internal const double MonteCarloErrors = 4;

    /// <summary>Whether every value is within the tolerance.</summary>
    public bool IsWithinTolerance => !Moved.Any(value => value.IsBeyondTolerance);

    /// <summary>The log relative error of McCullough (1998), as NIST's reference data use it, capped at the digits known.</summary>
    internal static double AgreeingDigits(double value, double reference, double known) => double.IsFinite(value)
        ? Math.Clamp(-Math.Log10(Math.Abs(value - reference) / (reference == 0 ? 1 : Math.Abs(reference))), 0, known) + 0.0
        : 0;

    internal static Drift Of(Baseline baseline, IEnumerable<PartResult> results)
    {
        var (compared, passedOver, moved) = (0, 0, new List<MovedValue>());
        foreach (var result in results)
        {
            var before = baseline.Parts.GetValueOrDefault(result.Part.Id)?.Values ?? [];
            var now = BaselinePart.Computed(result);
            foreach (var name in before.Keys.Union(now.Keys))
            {
                var isComputed = now.TryGetValue(name, out var value);
                if (!isComputed && result.Run.Sources.Missing.Count > 0)
                {
                    passedOver++;
                    continue;
                }
                compared++;
                var old = before.GetValueOrDefault(name);
                double? current = isComputed && double.IsFinite(value.Value) ? value.Value : null;
                if (old != current)
                {
                    var allowed = (RelativeTolerance * Math.Abs(old ?? 0)) + AbsoluteTolerance + (MonteCarloErrors * value.MonteCarloError);
                    moved.Add(new MovedValue(result.Part.Id, name, old, current, !(Math.Abs(current - old ?? double.NaN) <= allowed)));
                }
            }
        }
        return new Drift(compared, passedOver, moved);
    }
}
