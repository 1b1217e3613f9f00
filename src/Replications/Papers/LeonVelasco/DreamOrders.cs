namespace Cutpoint.Replications.Papers.LeonVelasco;

/// <summary>Sections 3.4.1 and 3.4.4: which models notice the order of the categories. Each is fitted under all 24 orders.</summary>
internal static class DreamOrders
{
    private const string Claims = "dreams";

    public static void Replicate(StudyRun run)
    {
        var gumbel = run.Fit("adjacent Gumbel")!;
        var mirrored = FitEstimates.Of(run.Fit("reversed adjacent Gompertz")!);
        run.ClaimEqual(Claims, "reversed", "the Gumbel and the converted Gompertz estimates", FitEstimates.Of(gumbel),
            [.. Enumerable.Reverse(mirrored[..^1]).Select(value => -value), -mirrored[^1]]);

        var models = (
            from ratio in Enum.GetValues<Ratio>()
            from link in new[] { Link.Logit, Link.Probit, Link.Loglog }
            from design in (string[])["none", "all"]
            where design == "none" ? ratio != Ratio.Reference : ratio != Ratio.Cumulative
            select gumbel.Specification with { Ratio = ratio, Link = link, NonParallel = design }).ToList();
        var data = run.Data("dreams.csv");
        var orders = Permutations([.. gumbel.Specification.Levels!]).ToList();
        var all = run.Replicates("orders of the categories", models.Count, i =>
            new Orders(models[i], [.. orders.Select(order => Model.Fit(data, models[i] with { Levels = order }).LogLikelihood)]));

        void Claim(string term, Func<ModelSpecification, bool> among, Func<Orders, bool> holds, string what)
        {
            var chosen = all.Where(each => among(each.Model)).ToList();
            run.Claim(Claims, term, chosen.All(holds),
                $"{Text.Number(chosen.Count(holds))} of {Text.Count(chosen.Count, "such model")} {what}");
        }
        static bool IsCompleteLogit(ModelSpecification model) => model.NonParallel == "all" && model.Link.Equals(Link.Logit);
        Claim("symmetric", model => model.Ratio is Ratio.Cumulative or Ratio.Adjacent && !model.Link.Equals(Link.Loglog),
            each => each.IsReversible, "fit the same in reverse");
        Claim("sequential", model => model.Ratio == Ratio.Sequential, each => !each.IsReversible, "fit differently in reverse");
        Claim("invariant", model => model.Ratio is Ratio.Reference or Ratio.Adjacent && IsCompleteLogit(model),
            each => each.DistinctFits == 1, "have one log-likelihood in all 24 orders");
        Claim("ordered", model => model.Ratio == Ratio.Adjacent && !IsCompleteLogit(model), each => each.DistinctFits > 1, "have several");

        run.Report.Heading("The order of the categories")
            .Paragraph("The claims of sections 3.4.1 and 3.4.4 rest on these fits of the dreams data, under all 24 orders of the four "
                + "categories. A reversible model has at most 12 different log-likelihoods, and a totally invariant one has 1.")
            .Table(["Ratio", "Link", "Design", "Log-likelihood", "Reversed", "Different values"], all.Select(each => new[]
            {
                ModelOption.NameOf(each.Model.Ratio), each.Model.Link.Name, each.Model.NonParallel == "all" ? "complete" : "parallel",
                Text.Number(each.LogLikelihoods[0], "F4"), Text.Number(each.LogLikelihoods[^1], "F4"), Text.Number(each.DistinctFits),
            }));
    }

    /// <summary>Every order, the given one first and its reverse last.</summary>
    private static IEnumerable<string[]> Permutations(string[] items) => items.Length == 1 ? [items]
        : items.SelectMany(first => Permutations([.. items.Where(item => item != first)]), (first, rest) => (string[])[first, .. rest]);

    private sealed record Orders(ModelSpecification Model, double[] LogLikelihoods)
    {
        private const double Tolerance = 1e-8;

        public bool IsReversible => Math.Abs(LogLikelihoods[0] - LogLikelihoods[^1]) < Tolerance;

        public int DistinctFits =>
            1 + LogLikelihoods.Order().Zip(LogLikelihoods.Order().Skip(1)).Count(pair => pair.Second - pair.First > Tolerance);
    }
}
