using Cutpoint.Series;

namespace Cutpoint.Replications;

/// <summary>The paper's analyses on a real series. The diary may not be bundled, so the report shows models and none of its rows.</summary>
[Paper("knafl-meghani-2022/diary")]
internal sealed class DiaryPaper : Paper
{
    public override void Replicate(StudyRun run)
    {
        run.Method.Paragraph("**This is a stand-in, not the paper's patient.** One person rated each evening how nice the day had been "
            + "(`evn_niceday`; Kossakowski et al. 2017). The day's worst headache (`max_headache`) takes the place of pain flares. The "
            + "searches follow Cutpoint's rules, and one series can only illustrate a claim about series in general.");
        if (run.External("diary.csv") is not { } diary)
        {
            return;
        }
        var sequence =
            new AnalysisSequence(run, diary, new SeriesSpecification("evn_niceday ~ day", "day") { Adaptive = new() }, "max_headache");
        var (poisson, lead) = (sequence.InTime, sequence.Rivals.Max(sequence.Gain));
        var tolerance = poisson.Specification.Adaptive!.ContractionTolerance;
        run.Claim("diary", "competitive", lead < tolerance, $"the better of the other two kinds gains {AnalysisSequence.Show(lead)} "
            + $"in N log LCV; competitive is taken to mean less than {Text.Number(tolerance)}");
        run.Claim("diary", "parsimonious", sequence.Rivals.All(rival => rival.Coefficients.Count > poisson.Coefficients.Count),
            $"{Text.Number(poisson.Coefficients.Count)} against "
            + string.Join(" and ", sequence.Rivals.Select(rival => Text.Number(rival.Coefficients.Count))));
        run.Conclusion = $"On {Text.Count(poisson.Observations, "day")} of a real diary, censored Poisson probabilities score "
            + (lead < tolerance ? "about as well as the other two kinds or better" : "clearly worse than another kind")
            + (sequence.Rivals.Append(poisson).All(fit => fit.Choice[0].Terms.Length == 0)
                ? ", though the test is weak, since none of the three finds a trend."
                : ".");
        run.Report.Heading("The paper's sequence of analyses");
        sequence.Write(run, "the headache");
    }
}
