namespace Cutpoint.Bayesian;

/// <summary>How one column of the design enters a model.</summary>
public enum ColumnState
{
    /// <summary>Its slopes are zero.</summary>
    Excluded,

    /// <summary>It has one slope for all cuts: proportional odds, under the logit link.</summary>
    Proportional,

    /// <summary>It has a slope for each cut.</summary>
    NonProportional,
}
