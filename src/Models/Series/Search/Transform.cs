namespace Cutpoint.Series;

/// <summary>
/// A power of one predictor, or a geometric combination (x1^p1 x2^p2)^q of several. Predictors are the written columns of a part.
/// </summary>
internal sealed record Transform((int Predictor, double Power)[] Factors, double Outer = 1)
{
    /// <summary>The paper's guard against overflow.</summary>
    public const double Bound = 1e12;

    /// <summary>x^p within the bound. Zero stays zero under any power, and a negative x takes the real part, cos(pi p) |x|^p.</summary>
    public static double Raise(double x, double power) =>
        power == 1 || x == 0 ? Bounded(x) : Bounded(Math.Pow(Math.Abs(x), power)) * (x < 0 ? double.CosPi(power) : 1);

    /// <summary>The power that a search moves: a single predictor's own, or that of a whole combination.</summary>
    public double Power => Factors.Length == 1 ? Factors[0].Power : Outer;

    public Transform WithPower(double power) => Factors.Length == 1 ? new([(Factors[0].Predictor, power)]) : this with { Outer = power };

    /// <summary>The product with a power of another predictor.</summary>
    public Transform Times(int predictor, double power) => new([
        .. Factors.Select(f => (f.Predictor, Math.Round(f.Power * Outer, 4))).Append((Predictor: predictor, power))
            .OrderBy(f => f.Predictor)]);

    public double[] Evaluate(double[][] predictors)
    {
        var values = new double[predictors[0].Length];
        for (var row = 0; row < values.Length; row++)
        {
            var product = 1.0;
            foreach (var (predictor, power) in Factors)
            {
                product *= Raise(predictors[predictor][row], power);
            }
            values[row] = Raise(product, Outer);
        }
        return values;
    }

    /// <summary>"day^0.2", "(day^4*flares^-0.3)^1.5".</summary>
    public string Name(string[] predictors)
    {
        static string Raised(string text, double power) => power == 1 ? text : $"{text}^{Text.Number(power)}";
        static string Whole(string name) => name.Contains(':') ? $"({name})" : name;
        var product = string.Join("*", Factors.Select(f => Raised(Whole(predictors[f.Predictor]), f.Power)));
        return Outer == 1 ? product : Raised($"({product})", Outer);
    }

    private static double Bounded(double x) => Math.Clamp(x, -Bound, Bound);
}

/// <summary>The terms that a search has chosen for one part.</summary>
internal sealed record PartChoice(bool Intercept, Transform[] Terms)
{
    public PartColumns Apply(PartColumns written) => written with
    {
        Intercept = Intercept,
        Names = Array.ConvertAll(Terms, term => term.Name(written.Names)),
        Columns = Array.ConvertAll(Terms, term => term.Evaluate(written.Columns)),
    };
}

/// <summary>A model in a search: a choice for each <see cref="SeriesPart"/>, or null for one that stays as written.</summary>
internal sealed record Choice(PartChoice?[] Parts)
{
    public static Choice AsWritten { get; } = new([null, null]);

    public PartChoice this[int part] => Parts[part]!;

    public Choice With(int part, PartChoice choice) => new([.. Parts.Select((old, at) => at == part ? choice : old)]);

    /// <summary>This model with a term replaced, or added if the index is one past the last.</summary>
    public Choice With(int part, int index, Transform term) =>
        With(part, this[part] with { Terms = [.. this[part].Terms.Take(index), term, .. this[part].Terms.Skip(index + 1)] });

    public PartColumns[] Apply(PartColumns[] written) => [.. written.Zip(Parts, (columns, choice) => choice?.Apply(columns) ?? columns)];

    /// <summary>"0 + day^0.2 + day^-1".</summary>
    public string Describe(int part, PartColumns written) => string.Join(" + ", [
        Parts[part]?.Intercept ?? written.Intercept ? "1" : "0",
        .. Parts[part]?.Terms.Select(term => term.Name(written.Names)) ?? written.Names]);
}
