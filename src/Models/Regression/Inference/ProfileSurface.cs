using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// A spring that ties a coefficient c to an anchor by subtracting k (c - anchor)² / 2 from the log-likelihood. Wherever the sum
/// has its maximum, the other parameters are the best for that c. So the point is exactly on the profile, whose slope there is
/// k (c - anchor), and the search keeps its inequalities and the shape of its information.
/// </summary>
internal sealed record Tether(LinearForm Form, double Anchor, double Stiffness)
{
    public double Stretch(double[] x) => Form.At(x) - Anchor;

    public double Energy(double[] x) => 0.5 * Stiffness * Stretch(x) * Stretch(x);

    /// <summary>Adds the spring's share to a gradient, and returns its share of the value.</summary>
    public double Pull(double[] x, double[] gradient)
    {
        Form.AddTo(gradient, -Stiffness * Stretch(x));
        return -Energy(x);
    }

    public SymmetricMatrix Stiffen(SymmetricMatrix information)
    {
        for (var a = 0; a < Form.Indices.Length; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                information[Form.Indices[a], Form.Indices[b]] += Stiffness * Form.Factors[a] * Form.Factors[b];
            }
        }
        return information;
    }
}

/// <summary>Where a tethered climb ended: the point, the log-likelihood less the spring's energy, and whether that is a maximum.</summary>
internal sealed record TetheredEnd(double[] Point, double Value, bool Converged);

/// <summary>A fit's likelihood, as a profile sees it.</summary>
/// <param name="Maxima">The reported end of the search, and then any other maxima.</param>
/// <param name="Forms">Each coefficient as a function of the parameters; null if it is aliased.</param>
/// <param name="Climb">Maximises the tethered likelihood from a possible start.</param>
internal sealed record ProfileSurface(
    IReadOnlyList<Maximum> Maxima, IReadOnlyList<LinearForm?> Forms, Func<Tether, double[], TetheredEnd> Climb)
{
    /// <summary>The surface of a likelihood that Newton's method can climb.</summary>
    public static ProfileSurface Of(
        IObjective likelihood, IInequalities? inequalities, IReadOnlyList<Maximum> maxima, IReadOnlyList<LinearForm?> forms,
        CancellationToken cancellation) => new(maxima, forms, (tether, start) =>
        {
            var end = new Newton(new Tethered(likelihood, tether), inequalities, cancellation).Maximise(start);
            return new TetheredEnd(end.Point, end.Value, end.Converged);
        });

    private sealed class Tethered(IObjective likelihood, Tether tether) : IObjective
    {
        public double Observations => likelihood.Observations;

        public double Value(double[] x) => likelihood.Value(x) - tether.Energy(x);

        public Evaluation Evaluate(double[] x)
        {
            var (value, gradient, information) = likelihood.Evaluate(x);
            return new Evaluation(value + tether.Pull(x, gradient), gradient, tether.Stiffen(information));
        }

        public SymmetricMatrix? ExpectedInformation(double[] x) => likelihood.ExpectedInformation(x) is { } usual
            ? tether.Stiffen(usual)
            : null;
    }
}
