namespace Cutpoint;

/// <summary>What a coefficient is, for the inference that treats kinds differently.</summary>
internal enum CoefficientKind
{
    /// <summary>A threshold, or an alternative's constant.</summary>
    Intercept,

    Slope,

    Scale,

    /// <summary>Anything outside the linear predictors, such as a nest's dissimilarity.</summary>
    Other,
}

/// <summary>A coefficient's kind, and the term of the formula or scale that it belongs to.</summary>
internal readonly record struct CoefficientRole(CoefficientKind Kind, Term? Term = null);

/// <summary>Hears one independent observation's score: the derivatives of its log-likelihood in the coefficients.</summary>
/// <param name="rows">Its rows in the user's table: one, or a choice model's case.</param>
/// <param name="weight">How many observations it stands for.</param>
/// <param name="score">The derivatives that are not zero.</param>
internal delegate void ScoreSink(ReadOnlySpan<int> rows, double weight, ReadOnlySpan<(int Coefficient, double Slope)> score);

/// <summary>
/// What inference needs from a family, beyond estimates and their covariance. Whatever it lacks is refused with a reason.
/// </summary>
/// <param name="Data">The user's table.</param>
/// <param name="Refit">Fits the family's models with other terms.</param>
/// <param name="Roles">One for each coefficient.</param>
internal sealed record FitSource(Table Data, Fitter Refit, IReadOnlyList<CoefficientRole> Roles)
{
    /// <summary>The (r, F, Z) model, or the fixed part of one, whose coefficients come first.</summary>
    public Problem? Problem { get; init; }

    /// <summary>The likelihood, for profiles.</summary>
    public Func<CancellationToken, ProfileSurface>? Surface { get; init; }

    /// <summary>Gives every score to a sink. Equal observations may be merged, unless the flag asks for each row.</summary>
    public Action<bool, ScoreSink>? Scores { get; init; }

    /// <summary>The source of a fit whose coefficients are a problem's.</summary>
    public static FitSource Of(Problem problem, Table data, Fitter refit)
    {
        var structure = problem.Structure;
        var roles = new CoefficientRole[structure.Names.Count];
        foreach (var (c, column) in structure.Location.Columns.Index())
        {
            roles.AsSpan(structure.Slope(c, 0)..(structure.Slope(c, structure.Cuts - 1) + 1)).Fill(new(CoefficientKind.Slope, column.Term));
        }
        foreach (var (k, column) in structure.Scale.Columns.Index())
        {
            roles[structure.FirstScale + k] = new CoefficientRole(CoefficientKind.Scale, column.Term);
        }
        return new FitSource(data, refit, roles) { Problem = problem };
    }

    public Submodels Submodels(FittedModel fit) => new(Data, fit.Specification, Refit);

    /// <summary>The (r, F, Z) model, or the error for a family that has none.</summary>
    public Problem RequireProblem(string option) => Problem ?? throw new InputException(
        $"{option} does not apply to a choice model, which has utilities in place of cuts and one row for each alternative. Leave it out.");
}
