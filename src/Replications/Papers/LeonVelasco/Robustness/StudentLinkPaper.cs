namespace Cutpoint.Replications.Papers.LeonVelasco.Robustness;

/// <summary>
/// Chapter 2 without its two large simulations: the family, its profiles, the vaso-constriction data and the influence function.
/// </summary>
[Paper("leon-velasco-2022/student")]
internal sealed class StudentLinkPaper : Paper
{
    public override void Replicate(StudyRun run)
    {
        run.Method.Paragraph("The chapter prints figures and no tables, so each statement of its text is turned into a check. Where it "
            + "says \"near\" or \"far\", the bound is ours and stands beside the result. The data are Finney's 39 observations of "
            + "vaso-constriction, with the logarithms of volume and rate, and simulated samples. Each Student fit is the highest maximum "
            + "found from several starts.");
        Family(run);
        ProfileShapes.Replicate(run);
        var resists = VasoConstriction.Replicate(run);
        Influence(run);
        run.Conclusion = $"On the vaso-constriction data, the Student link {(resists ? "resists" : "does not resist")} an outlier that "
            + "flattens the logit.";
    }

    private static void Family(StudyRun run)
    {
        double[] points = [.. Enumerable.Range(-200, 401).Select(k => k / 20.0)];
        double Gap(double nu, Link other, double scale = 1) =>
            Link.Student(nu) is var link
                ? points.Max(eta => Math.Abs(Math.Exp(link.LogCdf(eta * scale)) - Math.Exp(other.LogCdf(eta))))
                : 0;
        var same = Gap(1, Link.Cauchit) < 1e-12;
        run.Claim("family", "cauchy", same, $"the distribution functions differ by {(same ? "less" : "more")} than 1e-12");
        double[] near = [7, 8, 9];
        var logistic = near.Max(nu => Gap(nu, Link.Logit, Link.Student(nu).Quantile(0.95) / Link.Logit.Quantile(0.95)));
        run.Claim("family", "logistic", logistic < 0.005,
            $"matched at the 95% point, they differ by at most {Text.Number(logistic, "F4")} (claimed: below 0.005)");
        var closest = near.Max(nu => Enumerable.Range(120, 21).Min(k => Gap(nu, Link.Logit, k / 200.0)));
        run.Explain(row => row.Term == "logistic", closest < 0.005,
            $"At the scale that fits best, they differ by at most {Text.Number(closest, "F4")}.");
        var normal = Gap(1000, Link.Probit);
        run.Claim("family", "normal", normal < 0.001,
            $"at 1,000 they differ by at most {Text.Number(normal, "F5")} (claimed: below 0.001)");
    }

    private static void Influence(StudyRun run)
    {
        void Limit(string term, double ratio, string what) =>
            run.Claim("influence", term, Math.Abs(ratio - 1) < 0.001, $"{what} is {Text.Number(ratio, "F4")} (claimed: within 0.001 of 1)");
        double[] degrees = [0.25, 0.6, 1, 2, 4];
        Limit("logit", Link.Logit.Influence(100) / 100, "at eta = 100, its ratio to eta");
        Limit("probit", Link.Probit.Influence(100) / 1e4, "at eta = 100, its ratio to the square of eta");
        Limit("student", degrees.Select(nu => Link.Student(nu).Influence(1e15) / nu).MaxBy(ratio => Math.Abs(ratio - 1)),
            "at eta = 1e15 and nu from 0.25 to 4, the ratio to nu that is furthest from 1");

        var figure = new Figure();
        var panel = figure.Panel("eta", "eta f / (F (1 - F))").YRange(-10, 10);
        foreach (var link in (Link[])[Link.Probit, Link.Logit, .. degrees.Reverse().Select(Link.Student)])
        {
            panel.Curve(-10, 10, link.Influence, link.Name, dashed: link.IsLogConcave);
        }
        run.Report.Heading("The influence function")
            .Paragraph("This factor bounds how far one observation can pull a slope. It grows without limit for the logit and probit only.")
            .Figure("figure-14", figure, "Figure 14, redrawn.");
    }
}
