namespace Cutpoint.Bayesian;

/// <summary>One model: a state for each covariate, and so the free parameters behind the coefficients. The thresholds come first.</summary>
internal sealed class Configuration
{
    private readonly ColumnState[] states;
    private readonly int cuts;

    public Configuration(ColumnState[] states, int cuts)
    {
        (this.states, this.cuts) = (states, cuts);
        var width = states.Length + 1;
        Parameter = new int[cuts * width];
        for (var c = 0; c < width; c++)
        {
            var state = c == 0 ? ColumnState.NonProportional : states[c - 1];
            for (var cut = 0; cut < cuts; cut++)
            {
                var isNew = state == ColumnState.NonProportional || (state == ColumnState.Proportional && cut == 0);
                Parameter[(cut * width) + c] = isNew ? Count++ : state == ColumnState.Excluded ? -1 : Count - 1;
            }
        }
        Coefficient = new int[Count];
        for (var i = Parameter.Length - 1; i >= 0; i--)
        {
            if (Parameter[i] >= 0)
            {
                Coefficient[Parameter[i]] = i;
            }
        }
        Key = string.Create(states.Length, states, (key, all) =>
        {
            for (var k = 0; k < key.Length; k++)
            {
                key[k] = (char)all[k];
            }
        });
    }

    /// <summary>The states as characters, to compare and count models by.</summary>
    public string Key { get; }

    /// <summary>The number of free parameters.</summary>
    public int Count { get; }

    /// <summary>Each coefficient's free parameter, or -1 if it is zero.</summary>
    public int[] Parameter { get; }

    /// <summary>Each free parameter's first coefficient.</summary>
    public int[] Coefficient { get; }

    public ColumnState this[int covariate] => states[covariate];

    /// <summary>The covariate that a free slope belongs to.</summary>
    public int Covariate(int parameter) => (Coefficient[parameter] % (states.Length + 1)) - 1;

    public Configuration With(ReadOnlySpan<int> covariates, Func<int, ColumnState> state)
    {
        ColumnState[] changed = [.. states];
        foreach (var covariate in covariates)
        {
            changed[covariate] = state(covariate);
        }
        return new Configuration(changed, cuts);
    }

    /// <summary>The coefficients that free parameters stand for.</summary>
    public double[] Expand(double[] parameters)
    {
        var coefficients = new double[Parameter.Length];
        for (var i = 0; i < coefficients.Length; i++)
        {
            coefficients[i] = Parameter[i] < 0 ? 0 : parameters[Parameter[i]];
        }
        return coefficients;
    }

    /// <summary>A gradient over the coefficients as one over the free parameters.</summary>
    public double[] Gather(double[] gradient)
    {
        var gathered = new double[Count];
        for (var i = 0; i < Parameter.Length; i++)
        {
            if (Parameter[i] >= 0)
            {
                gathered[Parameter[i]] += gradient[i];
            }
        }
        return gathered;
    }

    /// <summary>Makes the model's zeros and equalities exact, where rounding has left them nearly so.</summary>
    public void Conform(double[] beta)
    {
        for (var i = 0; i < beta.Length; i++)
        {
            beta[i] = Parameter[i] < 0 ? 0 : beta[Coefficient[Parameter[i]]];
        }
    }
}
