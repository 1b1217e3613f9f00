using System.Collections.Concurrent;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>The log-likelihood of the choices, summed over fixed chunks of blocks in a fixed order on any number of threads.</summary>
internal sealed class ChoiceLikelihood(ChoiceProblem problem, Link link, NestTree? nests) : IObjective
{
    private readonly ChoiceDesign design = problem.Design;
    private readonly ConcurrentStack<ChoiceKernel> idle = new();

    public double Observations => problem.Observations;

    public double Value(double[] x) => Sum(x, derivatives: false, expected: false).Value;

    public Evaluation Evaluate(double[] x) => Sum(x, derivatives: true, expected: false);

    /// <summary>
    /// The observed information averaged over what each case could have chosen. Under the plain logit, that changes nothing.
    /// </summary>
    public SymmetricMatrix ExpectedInformation(double[] x) =>
        Sum(x, derivatives: true, expected: nests is not null || link is not LogitLink).Information;

    /// <summary>Gives each case's first row in the design, and the gradient of its log-probability.</summary>
    public void VisitScores(double[] x, Action<int, double[]> visit)
    {
        var (kernel, score) = (ChoiceKernel.Create(design, nests, link), new double[x.Length]);
        foreach (var block in design.Blocks)
        {
            kernel.Load(block, x);
            Array.Copy(problem.ChosenPlace, block.Start, kernel.Place, 0, block.Stride);
            kernel.Evaluate(derivatives: true);
            for (var i = 0; i < block.Cases.Length; i++)
            {
                kernel.Score(i, score);
                visit(block.Row(0, i), score);
            }
        }
    }

    private Evaluation Sum(double[] x, bool derivatives, bool expected)
    {
        var blocks = design.Blocks;
        var chunks = (int)Math.Clamp((double)design.Rows * (20 + x.Length) / 100_000, 1, Math.Min(blocks.Count, x.Length > 500 ? 2 : 16));
        return Evaluation.Sum(Threads.Map(chunks, chunk =>
        {
            var kernel = idle.TryPop(out var spare) ? spare : ChoiceKernel.Create(design, nests, link);
            var size = derivatives ? x.Length : 0;
            var (value, gradient, information) = (0.0, new double[size], new SymmetricMatrix(size));
            foreach (var block in blocks[(blocks.Count * chunk / chunks)..(blocks.Count * (chunk + 1) / chunks)])
            {
                kernel.Load(block, x);
                var weights = problem.Weights[block.Start..(block.Start + block.Stride)];
                for (var place = 0; expected && place < block.Size; place++)
                {
                    Array.Fill(kernel.Place, place, 0, block.Stride);
                    kernel.Evaluate(derivatives);
                    kernel.AddDerivatives([.. weights.Select((weight, i) => weight == 0 ? 0 : weight * Math.Exp(kernel.LogProbability[i]))],
                        gradient, information);
                }
                if (!expected)
                {
                    Array.Copy(problem.ChosenPlace, block.Start, kernel.Place, 0, block.Stride);
                    kernel.Evaluate(derivatives);
                    value += Lanes.Dot(kernel.LogProbability.AsSpan(0, block.Cases.Length), weights);
                    if (derivatives)
                    {
                        kernel.AddDerivatives(weights, gradient, information);
                    }
                }
            }
            idle.Push(kernel);
            return new Evaluation(value, gradient, information);
        }));
    }
}
