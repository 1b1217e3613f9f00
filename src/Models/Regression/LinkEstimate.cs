using System.Text.Json;

namespace Cutpoint;

/// <summary>A link that a search tried, and the highest log-likelihood that it found there.</summary>
/// <param name="Link">The link.</param>
/// <param name="LogLikelihood">Maximised over the coefficients.</param>
public sealed record LinkTrial(Link Link, double LogLikelihood);

/// <summary>How a fit chose its link, when asked for <see cref="Link.EstimatedStudent"/> or <see cref="Link.Auto"/>.</summary>
/// <param name="Request">Which of the two was asked for.</param>
/// <param name="DegreesOfFreedom">The estimate of nu, to four digits; NaN if none was made, as when the logit or probit was chosen.</param>
/// <param name="Trials">The profile on its grid, or the fits that Algorithm 1 compared.</param>
public sealed record LinkEstimate(Link Request, double DegreesOfFreedom, IReadOnlyList<LinkTrial> Trials)
{
    /// <summary>
    /// The lower end of the 95% profile-likelihood interval of nu; NaN if it is beyond the range searched, or was not sought.
    /// </summary>
    public double Lower { get; init; } = double.NaN;

    /// <summary>The upper end, likewise.</summary>
    public double Upper { get; init; } = double.NaN;

    internal IReadOnlyList<Notice> Notices { get; init; } = [];

    internal string Describe()
    {
        if (Trials.Count == 0)
        {
            return "";
        }
        static string End(double end, string beyond) => double.IsNaN(end) ? beyond : Text.Number(end, "G3");
        var how = Request.Equals(Link.Auto)
            ? "The link was chosen by comparing log-likelihoods: "
                + string.Join(", ", Trials.Select(trial => $"{trial.Link.Name} {Text.Number(trial.LogLikelihood, "F2")}")) + "."
            : $"The degrees of freedom were estimated by profile likelihood: {Text.Number(DegreesOfFreedom)}, with the 95% interval from "
                + $"{End(Lower, $"below {Text.Number(LinkSearch.Fewest)}")} to {End(Upper, "infinity")}.";
        return TextTable.Wrap($"{how} Standard errors and tests take the link as known.") + "\n";
    }

    internal void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("linkEstimate");
        json.WriteString("request", Request.Name);
        json.Number("degreesOfFreedom", DegreesOfFreedom);
        json.Number("lower", Lower);
        json.Number("upper", Upper);
        json.Objects("trials", Trials, trial =>
        {
            json.WriteString("link", trial.Link.Name);
            json.Number("logLikelihood", trial.LogLikelihood);
        });
        json.WriteEndObject();
    }
}
