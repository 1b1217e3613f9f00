using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// The constraint that cumulative curves do not cross anywhere in the box of the covariates' ranges (McKinley, Morters and Wood 2015).
/// With d = beta_{j+1} - beta_j, the slack of cut j is the sum over columns of min(low d, high d), and it must be positive.
/// </summary>
internal sealed class StochasticOrdering(Covariate[] covariates, int cuts)
{
    private readonly double[] low = [1, .. covariates.Select(covariate => covariate.Standardise(covariate.Low))];
    private readonly double[] high = [1, .. covariates.Select(covariate => covariate.Standardise(covariate.High))];

    private int Width => low.Length;

    /// <summary>The least of eta_{j+1} - eta_j over the box.</summary>
    public double Slack(double[] beta, int cut)
    {
        var slack = 0.0;
        for (var c = 0; c < Width; c++)
        {
            var difference = Difference(beta, cut, c);
            slack += Corner(c, difference) * difference;
        }
        return slack;
    }

    /// <summary>Adds a multiple of the slack's gradient.</summary>
    public void AddNormal(double[] beta, int cut, double factor, double[] target)
    {
        for (var c = 0; c < Width; c++)
        {
            var step = factor * Corner(c, Difference(beta, cut, c));
            target[((cut + 1) * Width) + c] += step;
            target[(cut * Width) + c] -= step;
        }
    }

    /// <summary>Spreads the thresholds about their mean until each slack is that of other coefficients. The Jacobian is 1.</summary>
    public void MatchSlack(double[] beta, double[] other)
    {
        var shifts = new double[cuts];
        for (var cut = 1; cut < cuts; cut++)
        {
            shifts[cut] = shifts[cut - 1] + Slack(other, cut - 1) - Slack(beta, cut - 1);
        }
        Lanes.ShiftAndScale(shifts, -shifts.Average(), 1);
        for (var cut = 0; cut < cuts; cut++)
        {
            beta[cut * Width] += shifts[cut];
        }
    }

    /// <summary>When, and at which cut, beta + t velocity first meets the constraint; the cut is -1 if not within the time.</summary>
    public (double Time, int Cut) FirstContact(double[] beta, double[] velocity, double time)
    {
        var contact = -1;
        for (var cut = 0; cut < cuts - 1; cut++)
        {
            // The slack is concave and piecewise linear in t, so Newton's method from the far end reaches the root exactly.
            while (true)
            {
                double start = 0, rate = 0;
                for (var c = 0; c < Width; c++)
                {
                    double difference = Difference(beta, cut, c), change = Difference(velocity, cut, c);
                    var corner = Corner(c, difference + (time * change));
                    (start, rate) = (start + (corner * difference), rate + (corner * change));
                }
                var root = Math.Max(-start / rate, 0);
                if (!(rate < 0 && root < time))
                {
                    break;
                }
                (time, contact) = (root, cut);
            }
        }
        return (time, contact);
    }

    private double Difference(double[] beta, int cut, int column) => beta[((cut + 1) * Width) + column] - beta[(cut * Width) + column];

    private double Corner(int column, double difference) => difference > 0 ? low[column] : high[column];
}
