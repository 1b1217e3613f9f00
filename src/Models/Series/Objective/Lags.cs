namespace Cutpoint.Series;

/// <summary>
/// What each row's distribution, given the patient's earlier rows, depends on: the gap since the last one under AR(1), or how many
/// there are under exchangeable correlation. Lag zero marks a row that depends on none.
/// </summary>
internal sealed class Lags
{
    /// <summary>Takes rows that are sorted by patient and time.</summary>
    public Lags(SeriesCorrelation correlation, double[] times, int[] patients)
    {
        var distinct = new OrderedDictionary<double, int> { [0] = 0 };
        OfRow = new int[times.Length];
        for (int row = 0, first = 0; row < times.Length; row++)
        {
            first = patients[row] == patients[first] && correlation != SeriesCorrelation.Independent ? first : row;
            var lag = row == first ? 0 : correlation == SeriesCorrelation.Exchangeable ? row - first : times[row] - times[row - 1];
            distinct.TryAdd(lag, distinct.Count);
            OfRow[row] = distinct[lag];
        }
        (Correlation, Distinct, Counts) = (correlation, [.. distinct.Keys], new int[distinct.Count]);
        foreach (var index in OfRow)
        {
            Counts[index]++;
        }
        double[] sorted = [.. OfRow.Where(index => index > 0).Select(index => Distinct[index]).Order()];
        Median = sorted.Length == 0 ? 1 : sorted[(sorted.Length - 1) / 2];
    }

    public SeriesCorrelation Correlation { get; }

    /// <summary>The lags that occur, after zero.</summary>
    public double[] Distinct { get; }

    /// <summary>The number of rows with each lag.</summary>
    public int[] Counts { get; }

    /// <summary>Each row's index into <see cref="Distinct"/>.</summary>
    public int[] OfRow { get; }

    /// <summary>The middle one of the rows' lags above zero.</summary>
    public double Median { get; }

    /// <summary>Whether any row depends on another, so that there is a correlation to estimate.</summary>
    public bool AreCorrelated => Distinct.Length > 1;
}
