using System.Globalization;
using Cutpoint.Numerics;
using MathNet.Numerics.RootFinding;

namespace Cutpoint;

/// <summary>The distribution function F that ties a ratio of probabilities to a linear predictor: r_j = F(eta_j).</summary>
/// <remarks>
/// To add a link, derive from this class; it then works with every ratio. Give each logarithm directly, accurate in both tails.
/// The built-in links are those of León Velasco (2022), Table 3.2.
/// </remarks>
public abstract class Link : IEquatable<Link>
{
    /// <summary>The logistic distribution, F = 1 / (1 + exp(-eta)).</summary>
    public static Link Logit { get; } = new LogitLink();

    /// <summary>The standard normal distribution.</summary>
    public static Link Probit { get; } = new ProbitLink();

    /// <summary>The Gompertz distribution, F = 1 - exp(-exp(eta)).</summary>
    public static Link Cloglog { get; } = new CloglogLink();

    /// <summary>The Gumbel distribution, F = exp(-exp(-eta)).</summary>
    public static Link Loglog { get; } = new LoglogLink();

    /// <summary>The Cauchy distribution, F = 1/2 + arctan(eta) / pi.</summary>
    public static Link Cauchit { get; } = new CauchitLink();

    /// <summary>The Laplace distribution, with density exp(-|eta|) / 2.</summary>
    public static Link Laplace { get; } = new LaplaceLink();

    /// <summary>Asks a fit for the Student link whose degrees of freedom, from 0.25 to 1,000, maximise the profile likelihood.</summary>
    /// <remarks>
    /// The fit's own specification holds the link that was chosen, and <see cref="FittedModel.LinkEstimate"/> the evidence.
    /// </remarks>
    public static Link EstimatedStudent { get; } = new UnknownLink("student");

    /// <summary>Asks a fit to choose the logit, the probit or a Student link by Algorithm 1 of León Velasco (2022).</summary>
    /// <remarks>
    /// The fit's own specification holds the link that was chosen, and <see cref="FittedModel.LinkEstimate"/> the evidence.
    /// </remarks>
    public static Link Auto { get; } = new UnknownLink("auto");

    /// <summary>The name, as <see cref="Parse"/> reads it. Links of one type and name are equal.</summary>
    public abstract string Name { get; }

    /// <summary>Whether log f is concave. If not, a likelihood may have several maxima, and fits use several starts.</summary>
    public virtual bool IsLogConcave => false;

    /// <summary>How many of the link's own parameters came from the data. A refit that holds the link still counts them.</summary>
    internal virtual int EstimatedParameters => 0;

    /// <summary>Student's t distribution.</summary>
    public static Link Student(double degreesOfFreedom) => new StudentLink(CheckDegrees(degreesOfFreedom));

    /// <summary>The non-central t distribution: that of (Z + mu) / sqrt(chi²(nu) / nu).</summary>
    public static Link NoncentralT(double degreesOfFreedom, double noncentrality) => Math.Abs(noncentrality) <= 30
        ? new NoncentralTLink(CheckDegrees(degreesOfFreedom), noncentrality)
        : throw new InputException($"The non-centrality is {Text.Number(noncentrality)}. Give one between -30 and 30.");

    /// <summary>Reads a link's or distribution's name: <c>probit</c>, <c>gumbel</c>, <c>student:2.5</c>, <c>nct:5,0.5</c>.</summary>
    public static Link Parse(string text)
    {
        var parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        var numbers = parts.Length == 1 ? [] : Array.ConvertAll(
            parts[1].Split(','),
                part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var n) ? n : double.NaN);
        string[] names = ["logit", "probit", "cloglog", "loglog", "cauchit", "laplace", "student:NU", "nct:NU,MU", "student", "auto"];
        return (parts[0].ToLowerInvariant(), numbers) switch
        {
            ("logit" or "logistic", []) => Logit,
            ("probit" or "normal" or "gaussian", []) => Probit,
            ("cloglog" or "gompertz", []) => Cloglog,
            ("loglog" or "gumbel", []) => Loglog,
            ("cauchit" or "cauchy", []) => Cauchit,
            ("laplace", []) => Laplace,
            ("auto", []) => Auto,
            ("student" or "t", []) => EstimatedStudent,
            ("student" or "t", [var nu and > double.NegativeInfinity]) => Student(nu),
            ("nct" or "noncentralt" or "noncentral-t", [var nu and > double.NegativeInfinity, var mu and > double.NegativeInfinity]) =>
                NoncentralT(nu, mu),
            _ => throw new InputException(
                $"{Text.Quote(text)} is not a link. {Text.Suggest(text, names)}Use one of {Text.List(names)}, with numbers for NU and MU."),
        };
    }

    /// <summary>log F(eta).</summary>
    public abstract double LogCdf(double eta);

    /// <summary>log(1 - F(eta)), never computed from F.</summary>
    public abstract double LogSurvival(double eta);

    /// <summary>log f(eta).</summary>
    public abstract double LogDensity(double eta);

    /// <summary>The first and second derivatives of log f.</summary>
    public abstract (double First, double Second) LogDensityDerivatives(double eta);

    /// <summary>The eta at which F is the given probability.</summary>
    public virtual double Quantile(double probability)
    {
        if (probability is not (> 0 and < 1))
        {
            return probability == 0 ? double.NegativeInfinity : probability == 1 ? double.PositiveInfinity : double.NaN;
        }
        // On the scale of asinh(eta), one short bracket holds the quantiles of light and heavy tails alike.
        double Excess(double s) =>
            probability <= 0.5 ? LogCdf(Math.Sinh(s)) - Math.Log(probability) : Math.Log(1 - probability) - LogSurvival(Math.Sinh(s));
        var direction = Excess(0) > 0 ? -1.0 : 1.0;
        var (near, far) = (0.0, direction);
        for (; direction * Excess(far) < 0; (near, far) = (far, direction * Math.Min(2 * Math.Abs(far), 709)))
        {
            if (Math.Abs(far) == 709)
            {
                return direction * double.PositiveInfinity;
            }
        }
        // The best point is good even when rounding keeps the excess above the accuracy asked for.
        _ = Brent.TryFindRoot(Excess, Math.Min(near, far), Math.Max(near, far), 1e-15, 100, out var root);
        return Math.Sinh(root);
    }

    /// <inheritdoc/>
    public bool Equals(Link? other) => other?.GetType() == GetType() && other.Name == Name;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Link);

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>log(F(upper) - F(lower)), taken in the tail where it does not cancel. NaN if lower is above upper.</summary>
    internal double LogInterval(double lower, double upper)
    {
        if (!(lower < upper))
        {
            return lower == upper ? double.NegativeInfinity : double.NaN;
        }
        if (double.IsInfinity(lower) || double.IsInfinity(upper))
        {
            return double.IsFinite(upper) ? LogCdf(upper) : double.IsFinite(lower) ? LogSurvival(lower) : 0;
        }
        var below = LogCdf(lower);
        var (outer, inner) = below > -LogMath.LogTwo ? (LogSurvival(lower), LogSurvival(upper)) : (LogCdf(upper), below);
        return inner >= outer ? double.NegativeInfinity : outer + LogMath.Log1MinusExp(inner - outer);
    }

    /// <summary>F and 1 - F at a finite eta.</summary>
    internal virtual (double Cdf, double Survival) Tails(double eta) => (Math.Exp(LogCdf(eta)), Math.Exp(LogSurvival(eta)));

    /// <summary>Evaluates a block of predictors, which may be infinite. Links with a vector form override this.</summary>
    internal virtual void Evaluate(double[] eta, int count, LinkValues values)
    {
        for (var i = 0; i < count; i++)
        {
            var finite = double.IsFinite(eta[i]);
            (values.Cdf[i], values.Survival[i]) =
                finite ? Tails(eta[i]) : eta[i] > 0 ? (1, 0) : eta[i] < 0 ? (0, 1) : (double.NaN, double.NaN);
            values.Density[i] = finite ? Math.Exp(LogDensity(eta[i])) : 0;
            (values.Slope[i], values.Bend[i]) = values.Density[i] > 0 ? LogDensityDerivatives(eta[i]) : (0, 0);
        }
    }

    private static double CheckDegrees(double degrees) => degrees is >= 0.01 and <= 10_000
        ? degrees
        : throw new InputException($"The degrees of freedom are {Text.Number(degrees)}. Give from 0.01 to 10,000, or use probit for more.");
}
