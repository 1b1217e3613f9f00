using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// Cumulative-link regression in which each column may have one slope, a slope for each cut, or none, and the data choose
/// (McKinley, Morters and Wood 2015): P(Y &lt;= j) = F(theta_j - x'beta_j - psi_g), ordered over the covariates' ranges.
/// </summary>
/// <example><code>
/// var posterior = BayesianModel.Sample(Table.Read("wine.csv"), new ModelSpecification("rating ~ temp + contact"));
/// Console.WriteLine(posterior.Summary());
/// </code></example>
public static class BayesianModel
{
    private const int FirstDraws = 2500, MostDraws = 20_000;

    /// <summary>Samples the posterior. Chains that have not mixed are still returned: see <see cref="Posterior.HasMixed"/>.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="specification">
    /// The formula, which may hold one <c>(1 | g)</c>, and the link, levels, weights and sign. Setting
    /// <see cref="ModelSpecification.NonParallel"/> fixes which terms are non-proportional; otherwise each column chooses.
    /// </param>
    /// <param name="options">The priors and the length of the run.</param>
    /// <param name="progress">Told the iterations done.</param>
    /// <param name="cancellation">Stops the chains.</param>
    /// <exception cref="InputException">The specification or options do not fit the data.</exception>
    public static Posterior Sample(
        Table data, ModelSpecification specification, BayesianOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new BayesianOptions();
        var problem = new BayesianProblem(data, specification, options);
        var layout = new DrawLayout(problem);
        var (wanted, done) = (options.Draws ?? FirstDraws, 0L);
        double Bytes(int count) =>
            8.0 * options.Chains * ((count * (layout.Names.Count + 20.0)) + (2.0 * problem.ClusterCount * problem.Size));
        ModelLimits.RequireMemory(Bytes(wanted), "Keeping the draws", "Ask for fewer with --draws or --chains.");
        void OnIteration()
        {
            cancellation.ThrowIfCancellationRequested();
            if (progress is not null && Interlocked.Increment(ref done) is var count && count % 16 == 0)
            {
                progress.Report(new WorkProgress("Sampling", count, (long)options.Chains * (options.Training + options.Warmup + wanted)));
            }
        }

        var chains = Threads.Map(options.Chains, number => new Chain(problem, number, OnIteration, cancellation), cancellation);
        var draws = Array.ConvertAll(chains, _ => new List<Draw>());
        for (; ; wanted *= 2)
        {
            Threads.For(chains.Length, c =>
            {
                while (draws[c].Count < wanted)
                {
                    var (state, slopeSds, logLikelihood) = chains[c].Next();
                    draws[c].Add(layout.Record(state, slopeSds, logLikelihood));
                }
            }, cancellation);
            var posterior = new Posterior(layout, draws, cancellation);
            if (options.Draws is not null || wanted >= MostDraws || Bytes(2 * wanted) > 1e9 || Mixing.IsAmple(posterior))
            {
                return posterior;
            }
        }
    }
}
