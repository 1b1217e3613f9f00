using static Cutpoint.Replications.Quantities;

namespace Cutpoint.Replications;

/// <summary>Checks a fit's printed numbers against one another, which needs no data. Each stands for all values that round to it.</summary>
internal sealed class SelfConsistency(string fit, IEnumerable<PublishedValue> rows)
{
    private readonly Dictionary<(string Quantity, string Term), PublishedValue> printed = rows.Where(row => row.Number is not null)
        .Select(row => OfFits.Contains(row.Quantity) ? (Key: (row.Quantity, ""), Row: row) : (Key: (row.Quantity, row.Term), Row: row))
        .DistinctBy(entry => entry.Key).ToDictionary();

    private readonly List<Finding> findings = [];

    public static List<Finding> Of(string fit, IEnumerable<PublishedValue> rows)
    {
        var check = new SelfConsistency(fit, rows);
        foreach (var term in check.printed.Keys.Select(key => key.Term).Distinct())
        {
            check.Term(term);
        }
        check.Criteria();
        return check.findings;
    }

    private static double TwoSidedP(double z) => MathNet.Numerics.SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2));

    private void Term(string term)
    {
        var (estimate, error, z) = (Row(Estimate, term), Row(StandardError, term), Row(Z, term));
        Interval? ratio = Of(estimate) is { } b && Of(error) is { Low: > 0 } s
            ? Interval.Around(b.Low / s.Low, b.Low / s.High, b.High / s.Low, b.High / s.High)
            : null;
        Check(z, ratio, "estimate / SE", estimate, error);
        var p = (Of(z) ?? ratio) is { } statistic
            ? statistic.Map(TwoSidedP) with { High = TwoSidedP(Math.Clamp(0, statistic.Low, statistic.High)) }
            : (Interval?)null;
        Check(Row(P, term), p, $"a two-sided normal test of {(z is null ? "estimate / SE" : "z")}", z is null ? [estimate, error] : [z]);
        Check(Row(OddsRatio, term), Of(estimate)?.Map(Math.Exp), "exp(estimate)", estimate);
        Check(Row(Variance, term), Of(Row(StandardDeviation, term))?.Map(sd => sd * Math.Abs(sd)), "the square of the SD",
            Row(StandardDeviation, term));
    }

    private void Criteria()
    {
        // A number such as 1,234 has two readings, and without data nothing decides between them.
        PublishedValue? Plain(string quantity) => Row(quantity, "") is { Number.AsThousands: not null } row && row.Printed.Contains(',')
            ? null : Row(quantity, "");

        var (likelihood, aic, bic) = (Plain(LogLikelihood), Plain(Aic), Plain(Bic));
        Check(Plain(Deviance), Of(likelihood)?.Map(value => -2 * value), "-2 log-likelihood", likelihood);
        var source = likelihood ?? Plain(Deviance);
        if (Of(source)?.Map(value => likelihood is null ? value : -2 * value) is not { } deviance)
        {
            return;
        }

        // The printed slopes give a least count. Thresholds do not, since they may be structured or left out.
        var least = Math.Max(1, printed.Keys.Count(key => key.Quantity == Estimate && !key.Term.Contains('|')));
        var count = Row(Parameters, "")?.Number!.Value;
        double Nearest(PublishedValue criterion, double penalty) =>
            count ?? Math.Max(least, Math.Round((criterion.Number!.Value - ((deviance.Low + deviance.High) / 2)) / penalty));
        void Criterion(PublishedValue criterion, double penalty, double k) => Check(criterion, deviance.Map(value => value + (penalty * k)),
            $"the log-likelihood with {Text.Count((long)k, "parameter")}{(count is null ? " (the nearest count)" : "")}", source);

        if (aic is not null)
        {
            Criterion(aic, 2, Nearest(aic, 2));
            count ??= deviance.High - deviance.Low + aic.Number!.Unit < 2 ? Nearest(aic, 2) : null;
        }
        if (bic is not null && Row(Observations, "")?.Number is { } n && Math.Log((n.AsThousands ?? n).Value) is > 0 and var logN)
        {
            Criterion(bic, logN, Nearest(bic, logN));
        }
    }

    private PublishedValue? Row(string quantity, string term) => printed.GetValueOrDefault((quantity, term));

    private static Interval? Of(PublishedValue? row) => row?.Number is { Bound: 0 } number ? new Interval(number.Low, number.High) : null;

    private void Check(PublishedValue? row, Interval? implied, string how, params PublishedValue?[] sources)
    {
        if (row?.Number is not { } number || implied is not { } range)
        {
            return;
        }
        var slack = 1e-9 * number.Unit;
        if (range.High < number.Low - slack || range.Low > number.High + slack)
        {
            var (low, high) = (number.Format(range.Low), number.Format(range.High));
            var message = $"The printed {Label(row.Quantity)}{(row.Term == "" ? "" : " of " + Text.Quote(row.Term))} is {row.Printed}, "
                + $"but {how} gives {(low == high ? low : $"{low} to {high}")}.";
            findings.Add(new Finding(new Hint(fit, HintCodes.Inconsistent, message), [row, .. sources.OfType<PublishedValue>()]));
        }
    }

    private readonly record struct Interval(double Low, double High)
    {
        public static Interval Around(params double[] values) => new(values.Min(), values.Max());

        public Interval Map(Func<double, double> monotone) => Around(monotone(Low), monotone(High));
    }
}
