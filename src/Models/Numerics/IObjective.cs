namespace Cutpoint.Numerics;

/// <summary>A log-likelihood to maximise, in parameters of order one. It may be called from several threads.</summary>
internal interface IObjective
{
    /// <summary>The total weight of the data, which sets the size of the curvature and so the tolerance.</summary>
    double Observations { get; }

    /// <summary>The log-likelihood; NaN or minus infinity where the parameters are impossible.</summary>
    double Value(double[] x);

    /// <summary>The log-likelihood with its gradient and observed information.</summary>
    Evaluation Evaluate(double[] x);

    /// <summary>The expected information, or null where there is none to be had cheaply.</summary>
    SymmetricMatrix? ExpectedInformation(double[] x) => null;
}

/// <summary>A log-likelihood, its gradient, and minus its Hessian.</summary>
internal sealed record Evaluation(double Value, double[] Gradient, SymmetricMatrix Information)
{
    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Lanes.Largest(Gradient)) && Information.IsFinite();

    /// <summary>Adds the parts in order, into the arrays of the first.</summary>
    public static Evaluation Sum(Evaluation[] parts)
    {
        var total = parts[0];
        foreach (var part in parts.AsSpan(1))
        {
            Lanes.AddScaled(total.Gradient, 1, part.Gradient);
            total.Information.Add(part.Information);
            total = total with { Value = total.Value + part.Value };
        }
        return total;
    }
}

/// <summary>Where a search ended.</summary>
/// <param name="Point">The parameters.</param>
/// <param name="Evaluation">The derivatives there, or less than the tolerance away.</param>
/// <param name="Iterations">The steps taken.</param>
/// <param name="Converged">Whether the Newton decrement vanished where no direction curves upwards.</param>
/// <param name="Settled">
/// Whether the step vanished too, with real curvature in every direction: a strict maximum, not a slope that levels off at infinity.
/// </param>
/// <param name="Active">The inequalities that hold the point back.</param>
internal sealed record Maximum(
    double[] Point, Evaluation Evaluation, int Iterations, bool Converged, bool Settled, IReadOnlyList<double[]> Active)
{
    public double Value => Evaluation.Value;
}
