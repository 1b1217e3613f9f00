using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// One kept iteration: its model's <see cref="Configuration.Key"/>, and its values as <see cref="DrawLayout"/> names them.
/// </summary>
internal readonly record struct Draw(string Model, double[] Values)
{
    public ColumnState State(int covariate) => (ColumnState)Model[covariate];
}

/// <summary>
/// What is kept of a state, in the user's units and sign: the thresholds, the slopes, their prior SDs under the hyperprior,
/// the log-likelihood, and any random intercepts after their SD.
/// </summary>
internal sealed class DrawLayout
{
    private readonly int[] firstSlope;
    private readonly double[] origin;

    public DrawLayout(BayesianProblem problem)
    {
        (Problem, origin) = (problem, problem.Origin());
        List<string> names = [.. problem.Structure.Names.Take(problem.Cuts)];
        firstSlope = new int[problem.Covariates.Length];
        foreach (var (k, covariate) in problem.Covariates.Index())
        {
            firstSlope[k] = names.Count;
            names.AddRange(covariate.MayDifferByCut
                ? problem.Structure.Levels[..^1].Select(level => $"{covariate.Name}@{level}")
                : [covariate.Name]);
        }
        Coefficients = names.Count;
        names.AddRange(problem.Options.SlopeSd is null ? names[problem.Cuts..].ConvertAll(slope => $"sigma({slope})") : []);
        LogLikelihood = names.Count;
        names.Add("logLikelihood()");
        if (problem.Clusters is { Group.Name: var group } clusters)
        {
            names.Add($"sd({group})");
            names.AddRange(clusters.Labels.Select(label => $"intercept({group}[{label}])"));
        }
        Names = names;
    }

    public BayesianProblem Problem { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The number of thresholds and slopes.</summary>
    public int Coefficients { get; }

    public int LogLikelihood { get; }

    public int ClusterSd => LogLikelihood + 1;

    public int FirstCluster => LogLikelihood + 2;

    public int Slope(int covariate, int cut) => firstSlope[covariate] + (Problem.Covariates[covariate].MayDifferByCut ? cut : 0);

    public int CovariateOf(int slope) => Array.FindLastIndex(firstSlope, first => first <= slope);

    public Draw Record(ChainState state, double[] slopeSds, double logLikelihood)
    {
        var (values, sign, sd) = (new double[Names.Count], Problem.Structure.SlopeSign, state.Sd);
        for (var cut = 0; cut < Problem.Cuts; cut++)
        {
            values[cut] = Lanes.Dot(origin, state.Beta.AsSpan(cut * Problem.Width)) - Problem.MeanOffset;
            for (var k = 0; k < firstSlope.Length; k++)
            {
                var (coefficient, spread) = (Problem.Slope(k, cut), Problem.Covariates[k].Spread);
                values[Slope(k, cut)] = (sign * state.Beta[coefficient] / spread) + 0.0;
                if (LogLikelihood > Coefficients)
                {
                    var parameter = state.Model.Parameter[coefficient];
                    values[Slope(k, cut) - Problem.Cuts + Coefficients] = parameter < 0 ? double.NaN : slopeSds[parameter] / spread;
                }
            }
        }
        values[LogLikelihood] = logLikelihood;
        if (Problem.Clusters is not null)
        {
            values[ClusterSd] = sd;
            Lanes.AddScaled(values.AsSpan(FirstCluster), sign * sd, state.Effects);
        }
        return new Draw(state.Model.Key, values);
    }
}
