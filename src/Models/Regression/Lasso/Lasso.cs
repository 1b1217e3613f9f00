using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Selects the terms of an (r, F, Z) model by the lasso (Tibshirani 1996). It minimises -l / n + lambda sum |s_k beta_k|, with s_k
/// the standard deviation of column k, as R's glmnet does. Thresholds are not penalised, and cross-validation chooses lambda.
/// </summary>
/// <example><code>
/// var lasso = Lasso.Select(wine, new ModelSpecification("rating ~ temp * contact"));
/// Console.WriteLine(lasso.Fit.Summary());
/// </code></example>
public static class Lasso
{
    /// <summary>
    /// Traces and cross-validates the path, and refits the chosen terms without the penalty. A link that is to be estimated is
    /// the logit along the path, and is estimated in the refit.
    /// </summary>
    /// <exception cref="InputException">The specification does not fit the data, or is of a kind that the lasso does not take.</exception>
    public static LassoResult Select(
        Table data, ModelSpecification specification, LassoOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Select(new Submodels(data, specification, RegressionModel.Refit), options ?? new(), progress, cancellation);

    internal static LassoResult Select(Submodels models, LassoOptions options, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var model = models.Specification;
        var problem = Problem.Prepare(models.Rows, model with { Link = model.Link is UnknownLink ? Link.Logit : model.Link });
        var structure = problem.Structure;
        Check(structure, options);
        var (frame, levelOfRow, held) = Deal(problem, models, options);

        var whole = new LassoPath(structure, frame, levelOfRow, cancellation);
        double[] penalties = [.. options.Penalties?.Distinct().OrderDescending().ToArray() ?? whole.UsualPenalties()];
        List<Maximum> path = [];
        List<Notice> notices = [];
        foreach (var end in whole.Trace(penalties))
        {
            // Only the value is kept, since a hundred information matrices could fill the memory.
            path.Add(end with { Evaluation = end.Evaluation with { Information = new(0) } });
            progress?.Report(new WorkProgress("Lasso path", path.Count, penalties.Length));
            if (options.Penalties is null && whole.IsSaturated(end))
            {
                break;
            }
        }
        var validation = new CrossValidation(whole, held, penalties[..path.Count], progress, cancellation);
        if (!validation.Converged || !path.TrueForAll(end => end.Converged))
        {
            notices.Add(new Notice(NoticeCodes.NotConverged, "At some penalties the lasso stopped short of a maximum, in the whole data or "
                + "in a fold, so the path is approximate there. Use the logit link, or fewer terms."));
        }

        LassoStep[] steps = [.. path.Select((end, k) => new LassoStep(
            penalties[k], whole.Coefficients(end).AsReadOnly(), end.Value, validation.Deviance[k], validation.StandardError[k]))];
        var chosen = steps[validation.Choose(options.Rule)];
        var refit = (RegressionFit)models.Fit(models.With(Kept(structure, chosen.Coefficients)), cancellation);
        return new LassoResult(refit, structure, steps, chosen, options.Rule, validation.Folds, notices);
    }

    // A term stays if any of its slopes does, and so do the terms that it contains.
    private static IEnumerable<Term> Kept(ModelStructure structure, IReadOnlyList<double> coefficients)
    {
        Term[] active = [.. structure.Location.Columns
            .Where((_, column) => Enumerable.Range(0, structure.Cuts).Any(cut => coefficients[structure.Slope(column, cut)] != 0))
            .Select(column => column.Term!)];
        return structure.Formula.Right.Terms.Where(term => Array.Exists(active, other => other.Contains(term)));
    }

    private static (Frame Frame, int[] LevelOfRow, double[][] Held) Deal(Problem problem, Submodels models, LassoOptions options)
    {
        static double[] Weights(Frame frame) => frame.Weights ?? new Constant(1).Evaluate(frame.Table);
        if (options.FoldColumn is not { } column)
        {
            return (problem.Frame, problem.LevelOfRow,
                Folds.Random(Weights(problem.Frame), problem.LevelOfRow, options.Folds, options.Seed));
        }
        if (models.Formula.Columns.Contains(column))
        {
            throw new InputException(
                $"The column of folds, {Text.Quote(column)}, is also in the formula. Take it out, as in 'y ~ . - fold'.");
        }
        var frame = Frame.Select(models.Rows, models.Formula.Columns.Append(column), models.Specification.Weights);
        if (frame.Rows < Frame.Select(models.Rows, models.Formula.Columns, models.Specification.Weights).Rows)
        {
            throw new InputException($"The column of folds, {Text.Quote(column)}, has missing values. Give every row a fold.");
        }
        frame = frame.Collapse();
        return (frame, Factor.Of(models.Formula.Response with { IsFactor = true }, frame.Table).CodesIn(problem.Structure.Levels),
            Folds.Given(Weights(frame), Factor.Of(new Variable(new ColumnName(column), IsFactor: true), frame.Table)));
    }

    private static void Check(ModelStructure structure, LassoOptions options)
    {
        var refused = structure switch
        {
            { Formula.Right.RandomTerms.Count: > 0 } => "random terms. Remove them",
            { HasScale: true } => "--scale, since the scale could undo the penalty. Leave it out",
            { Specification.Ratio: Ratio.Cumulative, HasNonParallel: true } =>
                "non-parallel cumulative curves, which could cross. Use --ratio sequential or adjacent",
            { Levels.Length: > ModelLimits.Levels } => $"more than {ModelLimits.Levels} levels of the response. Merge some",
            _ => null,
        };
        if (refused is not null)
        {
            throw new InputException($"The lasso does not take {refused}, or select stepwise.");
        }
        if (options.Penalties is { } penalties && (penalties.Count == 0 || !penalties.All(penalty => penalty is > 0 and < 1e100)))
        {
            throw new InputException("The lasso's penalties must be positive numbers. Give one or more, or none for the usual path.");
        }
    }
}
