using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The comparisons of utilities that must not fall along a direction of separation, as pairs of the design's rows.</summary>
internal sealed class ChoiceSeparation(ChoiceDesign design, List<(int Above, int Below)> pairs) : IMargins
{
    /// <summary>
    /// Looks for separation, and names coefficients. Null means that the data overlap, or that the model is too large to tell.
    /// </summary>
    public static Separation? Find(ChoiceProblem problem, Link link, IObjective likelihood, Maximum reached)
    {
        var (design, size) = (problem.Design, problem.SlopeCount);
        Separation? Try(bool throughBase)
        {
            var margins = new ChoiceSeparation(design, [..
                from block in design.Blocks
                from i in Enumerable.Range(0, block.Cases.Length)
                let chosen = (int)problem.ChosenPlace[block.Row(0, i)]
                from rival in Enumerable.Range(0, block.Size)
                where rival != chosen
                let above = throughBase && rival != block.Size - 1 ? block.Size - 1 : chosen
                select (block.Row(above, i), block.Row(rival, i))]);
            var cone = new SeparatingCone(margins, null, problem.Structure.Slopes.Count,
                c => problem.Forms[c] is { } form ? [form.ToDense(size)] : []);
            return Separation.Along(cone, margins, likelihood, reached, holdsForThisLink: throughBase || link is LogitLink);
        }

        // Under any link a case gains if its choice rises against the base and the others fall. Under the logit,
        // beating each rival is enough.
        return size > Separation.MostParameters ? null : (link is LogitLink ? null : Try(throughBase: true)) ?? Try(throughBase: false);
    }

    public double[]? MostViolated(double[] x, double tolerance)
    {
        var (lowest, _, worst) = Extremes(x);
        return lowest < -tolerance ? Array.ConvertAll(design.Columns, column => column[worst.Above] - column[worst.Below]) : null;
    }

    public double[] Sum() => Array.ConvertAll(design.Columns, column => pairs.Sum(pair => column[pair.Above] - column[pair.Below]));

    public (double Lowest, double Highest) Range(double[] x) => Extremes(x) is var (lowest, highest, _) ? (lowest, highest) : default;

    private (double Lowest, double Highest, (int Above, int Below) Worst) Extremes(double[] x)
    {
        var utility = new double[design.Rows];
        design.Blocks.ForEach(block => design.Utilities(block, x, utility.AsSpan(block.Start), withOffset: false));
        double Margin((int Above, int Below) pair) => utility[pair.Above] - utility[pair.Below];
        var worst = pairs.MinBy(Margin);
        return (Margin(worst), pairs.Max(Margin), worst);
    }
}
