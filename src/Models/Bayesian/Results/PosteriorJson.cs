using System.Text.Json;

namespace Cutpoint.Bayesian;

/// <summary>A posterior's fields in a JSON document.</summary>
internal static class PosteriorJson
{
    public static void Write(Utf8JsonWriter json, Posterior posterior)
    {
        var (model, options, layout) = (posterior.Specification, posterior.Options, posterior.Layout);
        json.WriteString("formula", model.Formula);
        json.WriteString("link", model.Link.Name);
        json.WriteString("sign", ModelOption.NameOf(model.EffectiveSign));
        json.Strings("levels", posterior.Levels);
        json.Number("observations", posterior.Observations);
        json.WriteBoolean("converged", posterior.HasMixed);
        json.WriteNumber("chains", options.Chains);
        json.WriteNumber("drawsPerChain", posterior.DrawsPerChain);
        json.WriteNumber("seed", options.Seed);
        json.WriteBoolean("priorOnly", options.PriorOnly);
        json.Strings("priors", PosteriorText.Priors(posterior));
        json.Objects("structures", posterior.Structures.Zip(posterior.Problem.Covariates), column =>
        {
            var (structure, covariate) = column;
            json.WriteString("name", structure.Name);
            json.Number("excluded", structure.Excluded);
            json.Number("proportional", structure.Proportional);
            json.Number("nonProportional", structure.NonProportional);
            json.Number("proportionalIfIncluded", structure.ProportionalIfIncluded);
            json.Number("monteCarloError", structure.MonteCarloError);
            json.Number("chainSd", structure.ChainSd);
            json.Numbers("range", [covariate.Low, covariate.High]);
        });
        json.Objects("models", posterior.BestModels(), best =>
        {
            json.Strings("states", best.States.Select(state => JsonNamingPolicy.CamelCase.ConvertName(state.ToString())));
            json.Number("probability", best.Probability);
            json.Number("monteCarloError", best.MonteCarloError);
            json.Number("chainSd", best.ChainSd);
        });
        void Marginals(string name, IEnumerable<Marginal> marginals) => json.Objects(name, marginals, marginal => Fields(json, marginal));
        Marginals("coefficients", posterior.Thresholds.Concat(posterior.Slopes));
        Marginals("slopesIfIncluded", options.Select ? posterior.SlopesIfIncluded() : []);
        Marginals("oddsRatios", posterior.OddsRatios());
        Marginals("otherQuantities", Enumerable.Range(0, Math.Min(layout.FirstCluster, layout.Names.Count)).Skip(layout.Coefficients)
            .Select(posterior.Diagnose));
        json.Objects("randomEffects", posterior.ClusterSd is { } sd ? (Marginal[])[sd] : [], effect =>
        {
            json.WriteString("group", posterior.Problem.Clusters!.Group.Name);
            json.WriteString("term", Coding.InterceptName);
            json.Number("standardDeviation", effect.Mean);
        });
        Marginals("clusterIntercepts", posterior.ClusterIntercepts);
        json.Warnings(posterior.Notices);
    }

    public static void Write(Utf8JsonWriter json, IEnumerable<FittedShare> shares) => json.Objects("fittedShares", shares, share =>
    {
        json.WriteString("group", share.Group);
        json.Number("observed", share.Observed);
        Fields(json, share.Fitted);
    });

    private static void Fields(Utf8JsonWriter json, Marginal marginal)
    {
        json.WriteString("name", marginal.Name);
        json.Number("estimate", marginal.Mean);
        json.Number("standardDeviation", marginal.StandardDeviation);
        json.Number("lower", marginal.Lower);
        json.Number("median", marginal.Median);
        json.Number("upper", marginal.Upper);
        json.Number("monteCarloError", marginal.MonteCarloError);
        json.Number("rHat", marginal.RHat);
        json.Number("bulkEss", marginal.BulkEss);
        json.Number("tailEss", marginal.TailEss);
    }
}
