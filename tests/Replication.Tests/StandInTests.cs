using Cutpoint.Replications;

namespace Cutpoint.Tests;

/// <summary>The simulated patient of the Knafl and Meghani study.</summary>
public class StandInTests
{
    [Fact]
    public void The_bundled_file_is_the_first_simulated_patient()
    {
        using var text = new StringWriter();
        StandIn.Patient(0).WriteCsv(text);
        Assert.Equal(File.ReadAllText(Repository.DataPath("pain.csv")), text.ToString());
    }

    [Fact]
    public void Simulated_ratings_have_the_printed_mean_and_dispersed_variance()
    {
        double[] last = [.. Enumerable.Range(0, 2000).Select(number => StandIn.Patient(number).Numbers("pain")[^1])];
        var (mean, variance) = PrintedModel.Moments(PrintedModel.Probabilities(97));

        // Four Monte Carlo errors.
        Assert.Equal(mean, last.Average(), 0.07);
        Assert.Equal(0.19 * variance, last.Average(y => (y - mean) * (y - mean)), 0.08);
    }
}
