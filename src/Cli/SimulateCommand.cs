using System.CommandLine;
using Cutpoint.Mixed;

namespace Cutpoint.Cli;

/// <summary>cutpoint simulate: writes ratings from a mixed model with known parameters.</summary>
internal static class SimulateCommand
{
    private const int DefaultLevels = 50, MostShown = 12;

    public static Command Create(Terminal terminal)
    {
        var design = new Argument<string>("design")
        {
            Description = "model7 (a fixed, b random) or model8 (both random) on a full crossing; or netflix, model 8 in that set's shape",
        }.AcceptOnlyFromAmong("model7", "model8", "netflix");
        var levels = new Option<int?>("--levels")
        {
            Description = $"Levels of each factor, for model7 and model8 [default: {DefaultLevels}]"
        };
        var ratings = new Option<int?>("--ratings") { Description = $"Ratings, for netflix [default: {SimulatedRatings.NetflixRatings}]" };
        var seed = new Option<long>("--seed") { Description = "The same seed gives the same file", DefaultValueFactory = _ => 1 };
        var output = new Option<string?>("--out") { Description = "The CSV file to write [default: standard output]" };
        var command = new Command("simulate", """
            Simulates five-level ratings from an ordinal mixed model with known parameters.
            Example: cutpoint simulate model8 --levels 150 --out ratings.csv
            """) { design, levels, ratings, seed, output };

        return command.Does((parsed, cancellation) =>
        {
            var name = parsed.GetRequiredValue(design);
            var (size, otherSize) = name == "netflix" ? (ratings, levels) : (levels, ratings);
            if (parsed.GetValue(otherSize) is not null)
            {
                throw new InputException($"{otherSize.Name} does not apply to {name}. Set its size with {size.Name}.");
            }
            var path = parsed.GetValue(output);
            var simulated = terminal.WithProgress(progress =>
            {
                var result = name switch
                {
                    "model7" => SimulatedRatings.Model7(parsed.GetValue(size) ?? DefaultLevels, parsed.GetValue(seed)),
                    "model8" => SimulatedRatings.Model8(parsed.GetValue(size) ?? DefaultLevels, parsed.GetValue(seed)),
                    _ => SimulatedRatings.Netflix(
                        parsed.GetValue(size) ?? SimulatedRatings.NetflixRatings, parsed.GetValue(seed), progress, cancellation),
                };
                if (path is null)
                {
                    result.Write(terminal.Out, cancellation: cancellation);
                }
                else
                {
                    result.Save(path, progress, cancellation);
                }
                return result;
            });
            Describe(simulated, path is null ? terminal.Error : terminal.Out);
            return 0;
        });
    }

    private static void Describe(SimulatedRatings simulated, TextWriter writer)
    {
        writer.WriteLine($"Simulated {Text.Count(simulated.Count, "rating")} from \"{simulated.Formula}\", with these true values:");
        var truth = simulated.Parameters.Select(p => $"  {p.Key,-10}{Text.Number(p.Value, "F4"),8}").ToList();
        if (truth.Count > MostShown)
        {
            truth = [.. truth[..(MostShown / 2)], "  ... evenly spaced up to", .. truth[^2..]];
        }
        truth.ForEach(writer.WriteLine);
    }
}
