using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Turns a block of cases into the log-probability of one alternative of each, with derivatives. One thread uses a kernel.
/// </summary>
internal abstract class ChoiceKernel
{
    protected ChoiceKernel(ChoiceDesign design)
    {
        Design = design;
        MostRows = design.Blocks.Select(block => block.Size * block.Stride).DefaultIfEmpty().Max();
        (Place, LogProbability, Utility) = (Lanes.Allocate(MostRows), Lanes.Allocate(MostRows), Lanes.Allocate(MostRows));
    }

    /// <summary>In: for each case, the place of the alternative in question.</summary>
    public double[] Place { get; }

    /// <summary>Out: its log-probability.</summary>
    public double[] LogProbability { get; }

    protected ChoiceDesign Design { get; }

    protected int MostRows { get; }

    protected double[] Utility { get; }

    protected ChoiceBlock Block { get; private set; } = null!;

    protected double[] Parameters { get; private set; } = [];

    public static ChoiceKernel Create(ChoiceDesign design, NestTree? nests, Link link) =>
        nests is null ? new ReferenceChoiceKernel(design, link) : new NestedLogitKernel(design, nests);

    public void Load(ChoiceBlock block, double[] x)
    {
        (Block, Parameters) = (block, x);
        Design.Utilities(block, x, Utility);
    }

    /// <summary>Fills in <see cref="LogProbability"/>. The other methods need <paramref name="derivatives"/> to have been set.</summary>
    public abstract void Evaluate(bool derivatives);

    /// <summary>The gradient of one case's log-probability.</summary>
    public abstract void Score(int i, Span<double> gradient);

    /// <summary>Adds the weighted derivatives of all the cases. Weights are zero in the padding.</summary>
    public abstract void AddDerivatives(double[] weights, double[] gradient, SymmetricMatrix information);
}
