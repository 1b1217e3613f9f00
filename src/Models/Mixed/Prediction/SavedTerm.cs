using System.Text.Json;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>What predictions need of one random term.</summary>
/// <param name="Coding">Its columns and levels.</param>
/// <param name="Loadings">A matrix L, row after row, where L L' is the covariance of a level's effects.</param>
/// <param name="Modes">The conditional modes, level after level.</param>
internal sealed record SavedTerm(RandomCoding Coding, Estimates Loadings, double[] Modes)
{
    public static SavedTerm Read(SavedValue saved, RandomTerm term)
    {
        var byVariable = saved["levels"].Items(term.Group.Variables.Count);
        var count = byVariable[0].Items().Length;
        var labels = Array.ConvertAll(byVariable, variable => Array.ConvertAll(variable.Items(count), label => label.String()));
        var coding = new RandomCoding(term, saved["factors"].ReadCoding(RandomCoding.EffectTerms(term), impliedIntercept: false), labels);
        if (count == 0 || Enumerable.Range(0, count).DistinctBy(k => string.Join('\0', labels.Select(label => label[k]))).Count() < count)
        {
            throw saved["levels"].Error("lists that name one or more different levels");
        }
        var loadings = saved.ReadEstimates(Names(coding));
        return Array.Exists(loadings.Values, double.IsNaN)
            ? throw saved["coefficients"].Error("a list in which every estimate is a number")
            : new SavedTerm(coding, loadings, saved["modes"].Numbers(count * coding.Size));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("term", Coding.Term.Source);
        json.WriteCoding("factors", Coding.Effects);
        json.WriteEstimates(Names(Coding), Loadings);
        json.WriteStartArray("levels");
        foreach (var labels in Coding.Labels)
        {
            json.WriteStartArray();
            Array.ForEach(labels, json.WriteStringValue);
            json.WriteEndArray();
        }
        json.WriteEndArray();
        json.Numbers("modes", Modes);
    }

    /// <summary>Adds z'u to the shift of each row whose level is known.</summary>
    public void AddModes(double[][] columns, int[] level, double[] shift)
    {
        for (var row = 0; row < shift.Length; row++)
        {
            for (var effect = 0; effect < columns.Length && level[row] >= 0; effect++)
            {
                shift[row] += columns[effect][row] * Modes[(level[row] * columns.Length) + effect];
            }
        }
    }

    /// <summary>Adds the variance of z'u, which is |L'z|^2, for each row whose level is not known.</summary>
    public static void AddVariance(double[][] columns, int[]? level, double[] loadings, double[] variance)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            var loading = new double[variance.Length];
            for (var effect = 0; effect < columns.Length; effect++)
            {
                Lanes.AddScaled(loading, loadings[(effect * columns.Length) + column], columns[effect]);
            }
            for (var row = 0; row < variance.Length; row++)
            {
                variance[row] += level is null || level[row] < 0 ? loading[row] * loading[row] : 0;
            }
        }
    }

    private static string[] Names(RandomCoding coding) =>
        [.. coding.Effects.Columns.SelectMany(effect =>
            Enumerable.Range(1, coding.Size).Select(k => $"loading({effect.Name}, {Text.Number(k)})"))];
}
