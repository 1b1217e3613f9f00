using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>A link with F(-eta) = 1 - F(eta), which one tail determines.</summary>
internal abstract class SymmetricLink : Link
{
    public sealed override double LogCdf(double eta) => eta <= 0 ? LogTail(-eta) : LogMath.Log1P(-Tail(eta));

    public sealed override double LogSurvival(double eta) => LogCdf(-eta);

    internal sealed override (double Cdf, double Survival) Tails(double eta)
    {
        var tail = Tail(Math.Abs(eta));
        return eta <= 0 ? (tail, 1 - tail) : (1 - tail, tail);
    }

    /// <summary>log(1 - F(distance)) for a distance of zero or more.</summary>
    protected abstract double LogTail(double distance);

    protected virtual double Tail(double distance) => Math.Exp(LogTail(distance));
}
