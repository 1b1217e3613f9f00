namespace Cutpoint;

/// <summary>
/// An (r, F, Z) model: r_j = F(eta_j) with eta_j = (theta_j ∓ (x'beta_j + offset)) / exp(z'zeta), for j = 1 to J - 1
/// (Peyhardi, Trottier and Guédon 2015). The API, the command line and study files all describe a model by this record.
/// </summary>
/// <param name="Formula">In R's notation: <c>rating ~ temp * contact</c>.</param>
public sealed record ModelSpecification(string Formula)
{
    /// <summary>The ratio r. Cumulative by default.</summary>
    public Ratio Ratio { get; init; }

    /// <summary>The distribution F. Logistic by default.</summary>
    public Link Link { get; init; } = Link.Logit;

    /// <summary>The response's levels from lowest to highest. Numbers and enums order themselves; other text needs this.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    /// <summary>The reference category of the reference ratio. The last level by default.</summary>
    public string? Reference { get; init; }

    /// <summary>The column of frequency weights.</summary>
    public string? Weights { get; init; }

    /// <summary>
    /// The terms with a slope for each cut: <c>none</c>, <c>all</c>, or terms of the formula such as <c>contact + age</c>.
    /// By default all for the reference ratio, and otherwise none.
    /// </summary>
    public string? NonParallel { get; init; }

    /// <summary>The structure of the thresholds. Flexible by default.</summary>
    public Thresholds Thresholds { get; init; }

    /// <summary>The terms z by whose exp(z'zeta) the predictor is divided. There is an intercept only if <c>1</c> is written.</summary>
    public string? Scale { get; init; }

    /// <summary>The sign of the slopes and offset. By default plus for the reference ratio, and otherwise minus.</summary>
    public Sign? Sign { get; init; }

    /// <summary>The information that standard errors come from. Observed by default.</summary>
    public Information Information { get; init; }

    /// <summary>For random effects: 1 for the Laplace approximation, or the nodes of adaptive Gauss-Hermite quadrature.</summary>
    public int Quadrature { get; init; } = 1;

    /// <summary>
    /// How many starts to climb from, where a likelihood without random effects may have several maxima. By default 18, or
    /// 3 for large data.
    /// </summary>
    public int? Starts { get; init; }

    /// <summary>For a choice model: the column that identifies a case, whose rows are the alternatives that it could choose.</summary>
    public string? Case { get; init; }

    /// <summary>For a choice model: the column that names each row's alternative. <see cref="Reference"/> is one of them.</summary>
    public string? Alternative { get; init; }

    /// <summary>For a choice model: the nests of a nested logit. An alternative that is in none is alone.</summary>
    public IReadOnlyList<Nest>? Nests { get; init; }

    /// <summary>For a nested logit: how utilities enter a nest. Scaled by default.</summary>
    public Nesting Nesting { get; init; }

    /// <summary>Starting values by coefficient name. None are needed; coefficients that are not named start as usual.</summary>
    public IReadOnlyDictionary<string, double>? Start { get; init; }

    /// <summary>The options that <see cref="WithOption"/> takes.</summary>
    public static IReadOnlyList<string> OptionNames => [.. ModelOption.All.Select(option => option.Name)];

    /// <summary>This model with one option set from text, as the command line or a study file gives it.</summary>
    /// <example><code>specification.WithOption("link", "student:2.5")</code></example>
    public ModelSpecification WithOption(string name, string value) =>
        Array.Find(ModelOption.All, option => option.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Bind(this, value.Trim())
        ?? throw new InputException(
            $"{Text.Quote(name)} is not a model option. {Text.Suggest(name, OptionNames)}Use one of {Text.List(OptionNames)}.");

    internal Sign EffectiveSign => Sign ?? (Ratio == Ratio.Reference ? Cutpoint.Sign.Plus : Cutpoint.Sign.Minus);

    /// <summary>Whether any setting of a choice model is given.</summary>
    internal bool IsChoice => Case is not null || Alternative is not null || Nests is not null || Nesting != default;

    /// <summary>The formula, with a dot standing for the table's other columns.</summary>
    internal Formula ParseFormula(Table data) =>
        Cutpoint.Formula.Parse(
            Formula, data.Columns.Select(c => c.Name).Except([Weights ?? data.CountColumn, Case, Alternative]).OfType<string>());

    /// <summary>The columns that the model reads, so that a reader can pass over the rest. Null if a dot needs them all.</summary>
    internal List<string>? NeededColumns()
    {
        const string Dot = "\0";
        List<string> needed = [.. Cutpoint.Formula.Parse(Formula, [Dot, Dot + Dot]).Columns, .. ParseScale().Columns];
        return needed.Exists(name => name.StartsWith(Dot, StringComparison.Ordinal))
            ? null
            : [.. needed, .. new[] { Weights, Case, Alternative }.OfType<string>()];
    }

    internal TermList ParseScale() => string.IsNullOrWhiteSpace(Scale) ? TermList.Empty : TermList.Parse(Scale);
}
