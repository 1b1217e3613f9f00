using System.Collections;

namespace Cutpoint;

/// <summary>An estimate and its standard error. Either is NaN where the data do not determine it.</summary>
/// <param name="Name">Such as <c>Low|Medium</c>, <c>temp[warm]</c>, <c>age@Low</c> or <c>scale(age)</c>.</param>
/// <param name="Estimate">The maximum-likelihood estimate.</param>
/// <param name="StandardError">From the inverse of the information.</param>
public sealed record Coefficient(string Name, double Estimate, double StandardError)
{
    /// <summary>The Wald statistic, estimate / standard error.</summary>
    public double Z => Estimate / StandardError;

    /// <summary>The two-sided p-value of <see cref="Z"/>.</summary>
    public double P => double.IsNaN(Z) ? double.NaN : 2 * Math.Exp(Link.Probit.LogCdf(-Math.Abs(Z)));
}

/// <summary>A fit's coefficients, by position or by name.</summary>
public sealed class CoefficientList : IReadOnlyList<Coefficient>
{
    private readonly Coefficient[] items;

    internal CoefficientList(IEnumerable<Coefficient> items) => this.items = [.. items];

    /// <inheritdoc/>
    public int Count => items.Length;

    /// <inheritdoc/>
    public Coefficient this[int index] => items[index];

    /// <summary>The coefficient with this name.</summary>
    /// <exception cref="InputException">There is none; the message names the nearest.</exception>
    public Coefficient this[string name] =>
        IndexOf(name) is var index and >= 0 ? items[index] : throw Unknown(name, [.. items.Select(c => c.Name)]);

    /// <summary>The position of the coefficient with this name, or -1.</summary>
    public int IndexOf(string name) => Array.FindIndex(items, item => item.Name == name);

    /// <inheritdoc/>
    public IEnumerator<Coefficient> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Coefficients with some of them replaced by name.</summary>
    internal static double[] Replace(IReadOnlyList<string> names, double[] coefficients, IReadOnlyDictionary<string, double> values)
    {
        double[] result = [.. coefficients];
        var indices = names.Index().DistinctBy(entry => entry.Item).ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (var (name, value) in values)
        {
            result[indices.TryGetValue(name, out var index) ? index : throw Unknown(name, names)] = value;
        }
        return result;
    }

    internal static InputException Unknown(string name, IReadOnlyList<string> names) =>
        new($"The model has no coefficient {Text.Quote(name)}. {Text.Suggest(name, names)}It has {Text.List(names)}.");
}
