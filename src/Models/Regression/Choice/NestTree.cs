namespace Cutpoint;

/// <summary>
/// A specification's nests, checked against the alternatives. Each alternative that is in none is alone, with lambda = 1.
/// </summary>
internal sealed class NestTree
{
    public NestTree(IReadOnlyList<Nest> nests, Nesting nesting, string[] alternatives, string[] leftOut)
    {
        IsScaled = nesting == Nesting.Scaled;
        NestOf = [.. alternatives.Select(_ => -1)];
        if (nests.GroupBy(nest => nest.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException($"Two nests are called {Text.Quote(twice.Key)}. Give each its own name.");
        }
        foreach (var nest in nests)
        {
            int[] members = [.. nest.Alternatives.Where(name => Factor.Find(leftOut, name) < 0)
                .Select(name => ChoiceStructure.Find(alternatives, name, $"The nest {Text.Quote(nest.Name)}"))];
            foreach (var member in members)
            {
                NestOf[member] = NestOf[member] < 0
                    ? Lambdas.Count
                    : throw new InputException($"{Text.Quote(alternatives[member])} is named twice in --nests. Put it in one nest only.");
            }
            if (members.Length == alternatives.Length)
            {
                throw new InputException($"The nest {Text.Quote(nest.Name)} holds every alternative, so there is no choice between nests. "
                    + "Leave some out of it.");
            }
            // Scaled, a lone alternative's lambda cancels.
            var hasLambda = members.Length > (IsScaled ? 1 : 0);
            Lambdas.Add(hasLambda ? Names.Count : -1);
            Names.AddRange(hasLambda ? [$"lambda({nest.Name})"] : []);
        }
        if (Names.Count == 0)
        {
            throw new InputException("No nest holds two alternatives, so this is the multinomial logit. Group some, or leave out --nests.");
        }
        foreach (var alone in Enumerable.Range(0, NestOf.Length).Where(k => NestOf[k] < 0))
        {
            NestOf[alone] = Lambdas.Count;
            Lambdas.Add(-1);
        }
    }

    public bool IsScaled { get; }

    /// <summary>Each alternative's nest.</summary>
    public int[] NestOf { get; }

    /// <summary>For each nest, the position of its lambda among <see cref="Names"/>, or -1 where that is fixed at 1.</summary>
    public List<int> Lambdas { get; } = [];

    public List<string> Names { get; } = [];
}
