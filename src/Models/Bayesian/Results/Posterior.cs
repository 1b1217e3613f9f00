using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>The draws of a Bayesian run, their summaries, and the evidence that the chains have mixed. It is immutable.</summary>
public sealed class Posterior
{
    private readonly Lazy<Marginal[]> clusterIntercepts;

    internal Posterior(DrawLayout layout, List<Draw>[] draws, CancellationToken cancellation)
    {
        (Layout, Kept) = (layout, Array.ConvertAll(draws, chain => chain.ToArray()));
        var coefficients = Threads.Map(layout.Coefficients, Diagnose, cancellation);
        (Thresholds, Slopes) = (coefficients[..Problem.Cuts], coefficients[Problem.Cuts..]);
        Structures = [.. Problem.Covariates.Select((covariate, k) => StructureProbabilities.Of(covariate.Name, k, Kept))];
        ClusterSd = Problem.Clusters is null ? null : Diagnose(layout.ClusterSd);
        clusterIntercepts = new(() => Threads.Map(Problem.ClusterCount, g => Diagnose(layout.FirstCluster + g)));
        var warning = Mixing.Warning(this);
        (HasMixed, Notices) = (warning is null, warning is null ? Problem.Core.Notices : [.. Problem.Core.Notices, warning]);
    }

    /// <summary>The model that was sampled.</summary>
    public ModelSpecification Specification => Problem.Structure.Specification;

    /// <summary>Its priors and settings.</summary>
    public BayesianOptions Options => Problem.Options;

    /// <summary>The response's levels, from lowest to highest.</summary>
    public IReadOnlyList<string> Levels => Problem.Structure.Levels.AsReadOnly();

    /// <summary>The sum of the weights of the rows used.</summary>
    public double Observations => Problem.Core.Frame.Observations;

    /// <summary>The draws kept from each chain.</summary>
    public int DrawsPerChain => Kept[0].Length;

    /// <summary>For each column, the probability that it is excluded, proportional or non-proportional.</summary>
    public IReadOnlyList<StructureProbabilities> Structures { get; }

    /// <summary>The thresholds, averaged over models.</summary>
    public IReadOnlyList<Marginal> Thresholds { get; }

    /// <summary>The slopes, averaged over models: zero in a draw that excludes the column, and equal in a proportional one.</summary>
    public IReadOnlyList<Marginal> Slopes { get; }

    /// <summary>The SD of the random intercepts, or null if there are none.</summary>
    public Marginal? ClusterSd { get; }

    /// <summary>Each cluster's random intercept.</summary>
    public IReadOnlyList<Marginal> ClusterIntercepts => clusterIntercepts.Value;

    /// <summary>Whether R-hat, the effective sample sizes and the probabilities' Monte Carlo errors are all within their limits.</summary>
    public bool HasMixed { get; }

    /// <summary>What the reader should know.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    internal DrawLayout Layout { get; }

    /// <summary>As [chain][draw].</summary>
    internal Draw[][] Kept { get; }

    internal BayesianProblem Problem => Layout.Problem;

    /// <summary>The summary of any numeric column of <see cref="DrawTable"/>; for a slope's sigma, over the draws that have one.</summary>
    /// <exception cref="InputException">There is no such quantity; the message names the nearest.</exception>
    public Marginal this[string name] => Diagnose(IndexOf(name));

    /// <summary>The most probable models, best first.</summary>
    public IReadOnlyList<ModelProbability> BestModels(int count = 5) =>
    [
        .. Kept.SelectMany(chain => chain).CountBy(draw => draw.Model).OrderByDescending(model => model.Value).Take(count).Select(model =>
        {
            var (share, error, chainSd) = StructureProbabilities.Share(Kept, draw => draw.Model == model.Key);
            return new ModelProbability([.. model.Key.Select(state => (ColumnState)state)], share, error, chainSd);
        }),
    ];

    /// <summary>The slopes over only those draws that include their column.</summary>
    public IReadOnlyList<Marginal> SlopesIfIncluded() => EachSlope(slope =>
    {
        var covariate = Layout.CovariateOf(slope);
        return Kept.SelectMany(chain => chain).Where(d => d.State(covariate) != ColumnState.Excluded).Select(d => d.Values[slope]);
    });

    /// <summary>exp(slope), taken draw by draw and averaged over models. None unless the link is the logit.</summary>
    public IReadOnlyList<Marginal> OddsRatios() =>
        Specification.Link.Equals(Link.Logit) ? EachSlope(slope => ChainDiagnostics.Pooled(Column(slope)).Select(Math.Exp)) : [];

    /// <summary>One quantity's draws, as [chain][draw].</summary>
    /// <exception cref="InputException">There is no such quantity; the message names the nearest.</exception>
    public double[][] Draws(string name) => Column(IndexOf(name));

    /// <summary>A row for each draw: <c>.chain</c>, <c>.iteration</c>, every quantity, and each column's state.</summary>
    public Table DrawTable()
    {
        Draw[] all = [.. Kept.SelectMany(chain => chain)];
        string[] states = [.. Enum.GetValues<ColumnState>().Select(state => ModelOption.NameOf(state))];
        var taken = new HashSet<string>();
        // Levels and columns can be named so that two quantities' names coincide.
        string Unique(string name) => taken.Add(name) ? name : Unique(name + "_");
        return new Table([
            new NumericColumn(Unique(".chain"), [.. all.Select((_, i) => (i / DrawsPerChain) + 1.0)]),
            new NumericColumn(Unique(".iteration"), [.. all.Select((_, i) => (i % DrawsPerChain) + 1.0)]),
            .. Layout.Names.Select((name, i) => new NumericColumn(Unique(name), Array.ConvertAll(all, draw => draw.Values[i]))),
            .. Structures.Select((s, k) => new TextColumn(Unique($"state({s.Name})"), Array.ConvertAll(all, d => (int)d.State(k)), states)),
        ]);
    }

    /// <summary>The probability of each level for a table's rows, averaged over models.</summary>
    /// <param name="data">The rows. A row of a known cluster gets its intercept; leave that column out to set them all to zero.</param>
    /// <param name="progress">Told the rows done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PosteriorPrediction Predict(Table data, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        new(this, data, progress, cancellation);

    /// <summary>For each value of one of the model's columns, the observed share of each level beside the fitted one.</summary>
    /// <exception cref="InputException">The formula does not use that column.</exception>
    public IReadOnlyList<FittedShare> FittedShares(string column, CancellationToken cancellation = default) =>
        FittedShare.By(this, column, cancellation);

    /// <summary>The results for people.</summary>
    public string Summary() => PosteriorText.Write(this);

    /// <summary>The results for programs, as <c>cutpoint bayes --json</c> prints them.</summary>
    public string ToJson() => Json.Document(json => PosteriorJson.Write(json, this));

    /// <inheritdoc/>
    public override string ToString() => Summary();

    internal double[][] Column(int index) => Array.ConvertAll(Kept, chain => Array.ConvertAll(chain, draw => draw.Values[index]));

    internal Marginal Diagnose(int index) => index >= Layout.Coefficients && index < Layout.LogLikelihood
        ? Marginal.Describe(Layout.Names[index], Array.FindAll(ChainDiagnostics.Pooled(Column(index)), sd => !double.IsNaN(sd)))
        : Marginal.Diagnose(Layout.Names[index], Column(index));

    private int IndexOf(string name) =>
        Layout.Names.ToList().IndexOf(name) is var index and >= 0 ? index : throw CoefficientList.Unknown(name, Layout.Names);

    private Marginal[] EachSlope(Func<int, IEnumerable<double>> draws) =>
        [.. Slopes.Select((slope, i) => Marginal.Describe(slope.Name, [.. draws(Problem.Cuts + i)]))];
}
