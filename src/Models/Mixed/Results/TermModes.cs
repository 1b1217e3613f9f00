namespace Cutpoint.Mixed;

/// <summary>One term's conditional modes and variances in the user's units, level after level.</summary>
internal sealed record TermModes(double[] Modes, double[] Variances)
{
    /// <summary>Reads every term from a likelihood that was last evaluated at these parameters.</summary>
    public static TermModes[] Read(MixedProblem problem, MarginalLikelihood likelihood, double[] parameters)
    {
        if (problem.Fixed.Structure.Specification.Quadrature > 1)
        {
            // Quadrature has put its own matrices in the place of H^-1.
            likelihood.Inverse.Update(exactly: true, default);
        }
        return [.. problem.Terms.Select((term, t) => Read(term, problem.Layout.LevelPosition[t], likelihood, parameters))];
    }

    private static TermModes Read(TermParameters term, int[] positions, MarginalLikelihood likelihood, double[] parameters)
    {
        var (size, mode) = (term.Size, likelihood.Joint.Mode);
        var result = new TermModes(new double[positions.Length * size], new double[positions.Length * size]);
        for (var effect = 0; effect < size; effect++)
        {
            var loadings = term.Loadings(effect, parameters);
            for (var level = 0; level < positions.Length; level++)
            {
                var (from, to) = (positions[level], (level * size) + effect);
                for (var a = 0; a < size; a++)
                {
                    result.Modes[to] += loadings[a] * mode[from + a];
                    for (var b = 0; b < size; b++)
                    {
                        result.Variances[to] += loadings[a] * loadings[b] * likelihood.Inverse.Entry(from + a, from + b);
                    }
                }
            }
        }
        return result;
    }
}
