namespace Cutpoint;

/// <summary>The ratio of probabilities r in r_j = F(eta_j), for j = 1 to J - 1 (León Velasco 2022, Table 3.1).</summary>
public enum Ratio
{
    /// <summary>P(Y &lt;= j). With the logit link, the proportional-odds model.</summary>
    Cumulative,

    /// <summary>P(Y = j | Y &gt;= j): the chance of stopping at stage j.</summary>
    Sequential,

    /// <summary>P(Y = j | Y is j or j + 1).</summary>
    Adjacent,

    /// <summary>P(Y = j | Y is j or the reference). With the logit link, the multinomial logit.</summary>
    Reference,
}
