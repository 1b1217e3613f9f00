using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>One ratio and link in a <see cref="Ranking"/>. Its numbers are NaN if it could not be fitted.</summary>
/// <param name="Specification">The model, ready to be fitted again. A link that was estimated has its value here.</param>
/// <param name="Status">How its fit ended, or null if there is none.</param>
/// <param name="ParameterCount">Its free parameters.</param>
/// <param name="LogLikelihood">Its log-likelihood.</param>
/// <param name="Aic">Its AIC.</param>
/// <param name="Bic">Its BIC.</param>
/// <param name="Difference">How far its criterion is above the best.</param>
/// <param name="Note">Why it has no fit, or the codes of its notices that bear on the ranking.</param>
public sealed record RankedModel(
    ModelSpecification Specification, FitStatus? Status, int ParameterCount, double LogLikelihood, double Aic, double Bic,
    double Difference, string? Note);

/// <summary>Ratios and links fitted to the same rows and terms, best first.</summary>
public sealed class Ranking
{
    private static readonly Link[] UsualLinks = [Link.Logit, Link.Probit, Link.Cloglog, Link.Loglog, Link.Cauchit, Link.Laplace];
    private static readonly string[] OwnNotices =
        [NoticeCodes.Separation, NoticeCodes.NotConverged, NoticeCodes.OrderingConstraint, NoticeCodes.Multimodal, NoticeCodes.Boundary];

    internal Ranking(
        Submodels models, IEnumerable<Ratio>? ratios, IEnumerable<Link>? links, Criterion criterion, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var common = models.Specification;
        ModelSpecification[] all = [.. from ratio in (ratios ?? (common.IsChoice ? [Ratio.Reference] : Enum.GetValues<Ratio>())).Distinct()
                                       from link in (links ?? UsualLinks).Distinct()
                                       let reference = ratio == Ratio.Reference ? common.Reference : null
                                       select common with { Ratio = ratio, Link = link, Reference = reference }];
        var fits = Threads.Map(all.Length, k =>
        {
            var (fit, failure) = models.TryFit(all[k], cancellation);
            return (Row: Row(all[k], fit, failure, criterion), Notices: fit?.Notices ?? []);
        }, "Fitting ratios and links", progress, cancellation);
        if (Array.TrueForAll(fits, fit => fit.Row.Status is null))
        {
            throw new InputException(fits.Length == 0 ? "There is nothing to rank. Give at least one ratio and one link."
                : fits[0].Row.Note!);
        }

        // Equivalent models tie but for rounding, and keep the order in which they were asked for.
        var rows = fits.Select(fit => fit.Row).OrderBy(row => row.Status is null ? 2 : row.Status == FitStatus.NotConverged ? 1 : 0)
            .ThenBy(row => Math.Round(row.Difference, 5)).ToList();
        Criterion = criterion;
        Models = rows.ConvertAll(row => row with { Difference = Math.Round(row.Difference - rows[0].Difference, 5) + 0.0 });
        Notices = [.. fits.SelectMany(fit => fit.Notices).Where(notice => !OwnNotices.Contains(notice.Code))
            .DistinctBy(notice => notice.Code)];
    }

    /// <summary>What the models are ranked by.</summary>
    public Criterion Criterion { get; }

    /// <summary>Best first. Those that did not converge or could not be fitted come last.</summary>
    public IReadOnlyList<RankedModel> Models { get; }

    /// <summary>What the fits noticed about the data.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The table for people.</summary>
    public string Summary()
    {
        var fitted = Models.Where(row => row.Status is not null).ToList();
        var table = TextTable.Write(
            ["Ratio", "Link", "Parameters", "Log-likelihood", "AIC", "BIC", $"{Criterion.Label()} - best",
                fitted.Exists(row => row.Note is not null) ? "Notices" : ""],
            fitted.Select(row => new[]
            {
                ModelOption.NameOf(row.Specification.Ratio), row.Specification.Link.Name, Text.Number(row.ParameterCount),
                TextTable.Fixed(row.LogLikelihood, 4), TextTable.Fixed(row.Aic, 2), TextTable.Fixed(row.Bic, 2),
                TextTable.Fixed(row.Difference, 2), row.Note ?? "",
            }),
            textColumns: 2);
        var failures = Models.Except(fitted).GroupBy(row => row.Note).Select(same => "\n" + TextTable.Wrap(Text.Printable(
            $"No fit for {Text.List(same.Select(row => $"{ModelOption.NameOf(row.Specification.Ratio)} {row.Specification.Link}"), 4)}: "
                + $"{same.Key}")) + "\n");
        return $"Ratios and links by {Criterion.Label()}: {Text.Printable(Models[0].Specification.Formula)}\n\n"
            + table + string.Concat(failures) + FitSummary.Notices(Notices);
    }

    /// <summary>The table for programs, as <c>cutpoint rank --json</c> prints it.</summary>
    public string ToJson() => Json.Document(json =>
    {
        json.WriteString("criterion", ModelOption.NameOf(Criterion));
        json.Objects("models", Models, row =>
        {
            json.WriteString("ratio", ModelOption.NameOf(row.Specification.Ratio));
            json.WriteString("link", row.Specification.Link.Name);
            json.WriteString("status", row.Status is { } status ? ModelOption.NameOf(status) : "not-fitted");
            json.Number("parameterCount", row.Status is null ? double.NaN : row.ParameterCount);
            json.Number("logLikelihood", row.LogLikelihood);
            json.Number("aic", row.Aic);
            json.Number("bic", row.Bic);
            json.Number("difference", row.Difference);
            json.WriteString("note", row.Note);
        });
        json.Warnings(Notices);
    });

    private static RankedModel Row(ModelSpecification asked, FittedModel? fit, string? failure, Criterion criterion)
    {
        if (fit is null)
        {
            return new RankedModel(asked, null, 0, double.NaN, double.NaN, double.NaN, double.NaN, failure);
        }
        var codes = string.Join(", ", fit.Notices.Select(notice => notice.Code).Intersect(OwnNotices));
        return new RankedModel(
            fit.Specification, fit.Convergence.Status, fit.ParameterCount, fit.LogLikelihood, fit.Aic, fit.Bic, criterion.Of(fit),
            codes.Length == 0 ? null : codes);
    }
}
