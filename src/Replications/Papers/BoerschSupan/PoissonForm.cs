using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Replications.Papers.BoerschSupan;

/// <summary>
/// Equation 3: each count is Poisson with mean N_i (G(α_j + β t_i) - G(α_j-1 + β t_i)). It is fitted by Fisher scoring, as GLIM
/// did, and shares neither the likelihood nor the optimiser of the multinomial fit that it is compared with.
/// </summary>
internal sealed class PoissonForm(Budworms budworms, Link link)
{
    public static void Replicate(StudyRun run, Budworms budworms)
    {
        List<string[]> rows = [];
        foreach (var link in new[] { Link.Logit, Link.Cloglog })
        {
            var name = $"{link.Name}, Candy";
            var poisson = new PoissonForm(budworms, link).Maximise(Budworms.PrintedEstimates(run, name));
            var multinomial = FitEstimates.Of(run.Fit(name)!);
            run.ClaimEqual("Poisson", link.Name, "the two likelihoods' estimates", poisson, multinomial);
            rows.Add([link.Name, "Poisson", .. poisson.Select(value => Text.Number(value, "F5"))]);
            rows.Add(["", "multinomial", .. multinomial.Select(value => Text.Number(value, "F5"))]);
        }
        run.Report.Heading("The Poisson form")
            .Paragraph("Candy and the paper's optim rows treat the counts as Poisson. An occasion's means add up to its total whatever the "
                + "parameters, so that likelihood is the multinomial one times a constant. A separate Poisson fit, by Fisher scoring from "
                + "Candy's estimates, bears this out: the choice of likelihood is not why rows of Table 2 differ.")
            .Table(["Link", "Likelihood", .. run.Fit("logit, Candy")!.Coefficients.Select(c => c.Name)], rows);
    }

    private double[] Maximise(double[] start)
    {
        var parameters = CreateVector.DenseOfArray(start);
        for (var iteration = 0; iteration < 200; iteration++)
        {
            var (score, information) = (CreateVector.Dense<double>(start.Length), CreateMatrix.Dense<double>(start.Length, start.Length));
            foreach (var (count, mean, gradient) in Cells(parameters).Where(cell => cell.Count > 0 || cell.Mean > 1e-200))
            {
                score += ((count / mean) - 1) * gradient;
                information += gradient.OuterProduct(gradient / mean);
            }
            var step = information.Cholesky().Solve(score);
            // A half step, since full ones overshoot where an observed count has a tiny mean.
            parameters += step / 2;
            if (step * score < 1e-20)
            {
                break;
            }
        }
        return parameters.ToArray();
    }

    private IEnumerable<(double Count, double Mean, Vector<double> Gradient)> Cells(Vector<double> parameters)
    {
        var slope = parameters.Count - 1;
        foreach (var (time, counts) in budworms.Occasions)
        {
            double Eta(int cut) => parameters[cut] + (parameters[slope] * time);
            Vector<double> GradientOfG(int cut) => CreateVector.Dense(parameters.Count, k =>
                cut < 0 || cut == slope ? 0 : Math.Exp(link.LogDensity(Eta(cut))) * (k == cut ? 1 : k == slope ? time : 0));

            for (var stage = 1; stage <= Budworms.Stages; stage++)
            {
                var total = counts.Sum();
                yield return (counts[stage - 1], total * Budworms.Share(link, stage, Eta),
                    total * (GradientOfG(stage - 1) - GradientOfG(stage - 2)));
            }
        }
    }
}
