using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The <see cref="FitSource"/> of a choice model.</summary>
internal static class ChoiceSource
{
    public static FitSource Of(ChoiceFit fit)
    {
        var structure = fit.Structure;
        CoefficientRole[] roles = [
            .. structure.Slopes.Select(slope => slope.Column < 0
                ? new CoefficientRole(CoefficientKind.Intercept)
                : new CoefficientRole(CoefficientKind.Slope, structure.Coding.Columns[slope.Column].Term)),
            .. structure.Names.Skip(structure.Slopes.Count).Select(_ => new CoefficientRole(CoefficientKind.Other))];
        return new FitSource(fit.Data, (data, model, cancellation) => ChoiceModel.Fit(data, model, null, cancellation), roles)
        {
            Surface = cancellation => ProfileSurface.Of(fit.Likelihood, null, fit.Maxima, fit.Problem.Forms, cancellation),
            Scores = (_, sink) => Scores(fit, sink),
        };
    }

    // The parameters are linear in the coefficients, so the chain rule takes a case's score from the first to the second.
    private static void Scores(ChoiceFit fit, ScoreSink sink)
    {
        var (problem, names) = (fit.Problem, fit.Structure.Names);
        double[][] directions =
            [.. names.Select(name => problem.ToParameters(new double[names.Count], new Dictionary<string, double> { [name] = 1 }))];
        var caseOfRow = problem.Data.Sets.Cases.SelectMany(rows => rows.Select(row => (row, rows))).ToDictionary();
        fit.Likelihood.VisitScores(fit.Maxima[0].Point, (row, score) => sink(
            Array.ConvertAll(caseOfRow[problem.Design.TableRow[row]], own => problem.Data.SourceRows[own]),
            problem.Weights[row],
            [.. directions.Select((direction, k) => (k, Lanes.Dot(direction, score)))]));
    }
}
