namespace Cutpoint.Series;

/// <summary>What a fit says about each of some rows, in the outcome's own units.</summary>
internal sealed class SeriesCurves
{
    private readonly string[] labels;

    public SeriesCurves(SeriesFit fit, Table rows)
    {
        var (outcome, count) = (fit.Data.Outcome, rows.RowCount);
        var parts = fit.Choice.Apply(fit.Data.Written(fit.Data.TimeScale.Apply(rows)));
        var block = new MomentBlock(fit.Problem.Lay(new int[count], parts));
        double[] coefficients = [.. fit.Coefficients.Select(c => double.IsNaN(c.Estimate) ? 0 : c.Estimate)];
        (labels, Mean, Dispersion, Sd) = (outcome.Labels, new double[count], new double[count], new double[count]);
        Probability = Array.ConvertAll(labels, _ => new double[count]);
        for (var start = 0; start < count; start += MomentBlock.MostRows)
        {
            block.Load(coefficients, start);
            for (var i = 0; i < block.Count; i++)
            {
                // Every row was given the lowest value as its outcome, so its error is the distance to that.
                Mean[start + i] = outcome.Values[0] - (outcome.Range * block.Error[i]);
                Dispersion[start + i] = Math.Exp(block.LogDispersion[i]);
                Sd[start + i] = double.IsNaN(block.Error[i]) ? double.NaN : outcome.Range * Math.Exp(block.LogSd[i]);
                for (var u = 0; u < labels.Length; u++)
                {
                    // Thresholds that coincide can differ by rounding, in either direction.
                    Probability[u][start + i] = double.IsNaN(block.Error[i]) ? double.NaN : Math.Abs(block.Kernel.Probability[u][i]);
                }
            }
        }
    }

    public double[] Mean { get; }

    public double[] Dispersion { get; }

    /// <summary>The root of the dispersion times the variance.</summary>
    public double[] Sd { get; }

    /// <summary>[value][row].</summary>
    public double[][] Probability { get; }

    public static Table Fitted(SeriesFit fit)
    {
        var data = fit.Data;
        var time = data.TimeScale;
        List<Column> own = [
            Column.Of("observed", data.Outcome.Codes.Select(code => data.Outcome.Values[code])),
            .. fit.FoldOfRow is { } folds ? (Column[])[Column.Of("fold", folds.Select(fold => fold + 1))] : [],
            .. new SeriesCurves(fit, data.Table).Columns()];
        string Unused(string name) => own.Exists(column => column.Name == name) ? Unused(name + "_") : name;
        var when = Unused(time.Name);
        own.Insert(0, time.FirstDay is null ? Column.Of(when, data.Times) : Column.Of(when, data.Times.Select(time.Label)));
        if (data.Specification.Patient is { } patient)
        {
            own.Insert(0, Column.Of(Unused(patient), Enumerable.Range(0, data.Rows).Select(data.Table[patient].Label)));
        }
        return new Table(own);
    }

    /// <summary>P(Y &gt;= v_u) for each row.</summary>
    public double[] AtLeast(int u)
    {
        var sum = new double[Mean.Length];
        foreach (var probability in Probability[u..])
        {
            Numerics.Lanes.AddScaled(sum, 1, probability);
        }
        return sum;
    }

    public IEnumerable<Column> Columns() =>
    [
        new NumericColumn("mean", Mean), new NumericColumn("dispersion", Dispersion), new NumericColumn("sd", Sd),
        .. labels.Select((label, u) => new NumericColumn($"P(={label})", Probability[u])),
        .. labels.Select((label, u) => new NumericColumn($"P(>={label})", AtLeast(u))).Skip(1),
    ];
}
