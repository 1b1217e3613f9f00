using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// The two-level nested logit (McFadden 1978; León Velasco 2022, equation 1.14). With u_j = V_j / lambda_l, or V_j if unscaled,
/// the inclusive value of nest l is I_l = log sum exp(u_j), and log p_j = (u_j - I_l) + (lambda_l I_l - log sum_k exp(lambda_k I_k)).
/// The lambdas follow the slopes among the parameters.
/// </summary>
internal sealed class NestedLogitKernel(ChoiceDesign design, NestTree nests) : ChoiceKernel(design)
{
    private readonly int size = design.Columns.Length + nests.Names.Count;

    // For one case: u by place, and I and the log-probability by nest, which are minus infinity for a nest that is not on offer.
    private readonly double[] u = new double[nests.NestOf.Length];
    private readonly double[] inclusive = new double[nests.Lambdas.Count], logShare = new double[nests.Lambdas.Count];

    // The gradients of u, of I, of W = lambda I, and the mean of the last.
    private double[][]? du, dI, dW;
    private double[]? meanW, centred;

    public override void Evaluate(bool derivatives)
    {
        for (var i = 0; i < Block.Cases.Length; i++)
        {
            LogProbability[i] = Probabilities(i);
        }
    }

    public override void Score(int i, Span<double> gradient)
    {
        Probabilities(i);
        Gradients(i);
        gradient.Clear();
        AddScore(i, 1, gradient);
    }

    // The Hessian of a log-sum is the mean of its terms' Hessians plus the covariance of their gradients.
    public override void AddDerivatives(double[] weights, double[] gradient, SymmetricMatrix information)
    {
        for (var i = 0; i < Block.Cases.Length; i++)
        {
            Probabilities(i);
            Gradients(i);
            AddScore(i, weights[i], gradient);
            var own = NestAt((int)Place[i], i);
            double Residual(int nest) => (nest == own ? 1 : 0) - Math.Exp(logShare[nest]);
            for (var nest = 0; nest < inclusive.Length; nest++)
            {
                if (!double.IsNegativeInfinity(inclusive[nest]))
                {
                    AddSquare(information, weights[i] * Math.Exp(logShare[nest]), dW![nest], meanW!);
                    AddCross(information, -weights[i] * Residual(nest), nest, dI![nest]);
                }
            }
            for (var place = 0; place < Block.Size; place++)
            {
                var nest = NestAt(place, i);
                var share = ((Residual(nest) * Lambda(nest)) - (nest == own ? 1 : 0)) * Math.Exp(u[place] - inclusive[nest]);
                AddSquare(information, -weights[i] * share, du![place], dI![nest]);
                AddCross(information, nests.IsScaled ? weights[i] * (share + (place == Place[i] ? 1 : 0)) / Lambda(nest) : 0,
                    nest, du[place]);
            }
        }
    }

    private int NestAt(int place, int i) => nests.NestOf[Design.AlternativeOfRow[Block.Row(place, i)]];

    private int LambdaIndex(int nest) => nests.Lambdas[nest] < 0 ? -1 : Design.Columns.Length + nests.Lambdas[nest];

    private double Lambda(int nest) => LambdaIndex(nest) < 0 ? 1 : Parameters[LambdaIndex(nest)];

    private double Divisor(int nest) => !nests.IsScaled ? 1 : Lambda(nest) > 0 ? Lambda(nest) : double.NaN;

    private double Probabilities(int i)
    {
        Array.Fill(inclusive, double.NegativeInfinity);
        for (var place = 0; place < Block.Size; place++)
        {
            var nest = NestAt(place, i);
            u[place] = Utility[(place * Block.Stride) + i] / Divisor(nest);
            inclusive[nest] = LogMath.LogSum(inclusive[nest], u[place]);
        }
        var total = double.NegativeInfinity;
        for (var nest = 0; nest < inclusive.Length; nest++)
        {
            logShare[nest] = double.IsNegativeInfinity(inclusive[nest]) ? inclusive[nest] : Lambda(nest) * inclusive[nest];
            total = LogMath.LogSum(total, logShare[nest]);
        }
        Lanes.ShiftAndScale(logShare, -total, 1);
        var own = NestAt((int)Place[i], i);
        return u[(int)Place[i]] - inclusive[own] + logShare[own];
    }

    private void Gradients(int i)
    {
        double[][] Vectors(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[size])];
        (du, dI, dW, meanW) = (du ?? Vectors(u.Length), dI ?? Vectors(inclusive.Length), dW ?? Vectors(inclusive.Length),
            meanW ?? new double[size]);
        Array.ForEach([.. du, .. dI, .. dW, meanW], Array.Clear);
        for (var place = 0; place < Block.Size; place++)
        {
            var nest = NestAt(place, i);
            var divisor = Divisor(nest);
            for (var c = 0; c < Design.Columns.Length; c++)
            {
                du[place][c] = Design.Columns[c][Block.Row(place, i)] / divisor;
            }
            if (nests.IsScaled && LambdaIndex(nest) >= 0)
            {
                du[place][LambdaIndex(nest)] = -u[place] / divisor;
            }
            Lanes.AddScaled(dI[nest], Math.Exp(u[place] - inclusive[nest]), du[place]);
        }
        for (var nest = 0; nest < inclusive.Length; nest++)
        {
            Lanes.AddScaled(dW[nest], Lambda(nest), dI[nest]);
            if (LambdaIndex(nest) >= 0 && !double.IsNegativeInfinity(inclusive[nest]))
            {
                dW[nest][LambdaIndex(nest)] += inclusive[nest];
            }
            Lanes.AddScaled(meanW, Math.Exp(logShare[nest]), dW[nest]);
        }
    }

    private void AddScore(int i, double weight, Span<double> gradient)
    {
        var own = NestAt((int)Place[i], i);
        Lanes.AddScaled(gradient, weight, du![(int)Place[i]]);
        Lanes.AddScaled(gradient, -weight, dI![own]);
        Lanes.AddScaled(gradient, weight, dW![own]);
        Lanes.AddScaled(gradient, -weight, meanW);
    }

    // matrix += factor (a - b)(a - b)'.
    private void AddSquare(SymmetricMatrix matrix, double factor, double[] a, double[] b)
    {
        a.CopyTo(centred ??= new double[size], 0);
        Lanes.AddScaled(centred, -1, b);
        for (var row = 0; row < size; row++)
        {
            if (centred[row] != 0)
            {
                Lanes.AddScaled(matrix.Row(row, 0, row + 1), factor * centred[row], centred.AsSpan(0, row + 1));
            }
        }
    }

    // matrix += factor (e v' + v e'), where e picks a nest's lambda.
    private void AddCross(SymmetricMatrix matrix, double factor, int nest, double[] v)
    {
        var lambda = LambdaIndex(nest);
        for (var k = 0; k < size && lambda >= 0; k++)
        {
            matrix[lambda, k] += (k == lambda ? 2 : 1) * factor * v[k];
        }
    }
}
