namespace Cutpoint.Series;

/// <summary>A specification bound to data: the complete rows, sorted by patient and time, so that their order never matters.</summary>
internal sealed class SeriesData
{
    public SeriesData(Table data, SeriesSpecification specification)
    {
        specification.Validate();
        if (data.CountColumn is not null)
        {
            throw new InputException("A series has one outcome at each time, so it cannot use counts. Leave out --counts.");
        }
        Specification = specification;
        (Formula, var dispersion) = specification.Parse(data.Columns.Select(column => column.Name));
        TimeScale = TimeScale.Learn(data, specification.Time);
        var frame = Frame.Select(TimeScale.Apply(data), specification.Columns(Formula, dispersion), weights: null);

        var times = TimeScale.Read(frame.Table);
        var patients = specification.Patient is { } patient
            ? Factor.Of(new Variable(new ColumnName(patient), IsFactor: true), frame.Table).Codes
            : new int[times.Length];
        int[] order = [.. Enumerable.Range(0, times.Length).OrderBy(row => patients[row]).ThenBy(row => times[row])];
        (Table, Times, Patients) =
            (frame.Table.Rows(order), Array.ConvertAll(order, i => times[i]), Array.ConvertAll(order, i => patients[i]));
        RefuseRepeatedTimes();

        Outcome = Outcome.Read(Formula.Response, Table, specification);
        Codings = [Learn(Formula.Right), Learn(dispersion)];
        Notices = [.. frame.Notices, .. Outcome.Notices];
        Lags = LagsOf([.. Enumerable.Range(0, Rows)]);
    }

    public SeriesSpecification Specification { get; }

    public Formula Formula { get; }

    public TimeScale TimeScale { get; }

    public Table Table { get; }

    public double[] Times { get; }

    /// <summary>Each row's patient, counted from zero.</summary>
    public int[] Patients { get; }

    public Outcome Outcome { get; }

    /// <summary>The written terms of each <see cref="SeriesPart"/>, without a column for the intercept.</summary>
    public Coding[] Codings { get; }

    public IReadOnlyList<Notice> Notices { get; }

    public Lags Lags { get; }

    public int Rows => Times.Length;

    /// <summary>The columns of each part as written, for these or other rows.</summary>
    public PartColumns[] Written(Table rows) => Array.ConvertAll(Codings, coding => new PartColumns(
        coding.Terms.Intercept != false, [.. coding.Columns.Select(column => column.Name)], coding.Evaluate(rows), coding.Offset(rows)));

    /// <summary>The lags between some of the rows, in order, as if the others had not been measured.</summary>
    public Lags LagsOf(int[] rows) =>
        new(Specification.Correlation, Array.ConvertAll(rows, row => Times[row]), Array.ConvertAll(rows, row => Patients[row]));

    /// <summary>"'day' 12", with the patient if there are several.</summary>
    public string Describe(int row) => $"{Text.Quote(TimeScale.Name)} {TimeScale.Label(Times[row])}"
        + (Specification.Patient is { } patient ? $" for {Text.Quote(patient)} {Text.Quote(Table[patient].Label(row)!)}" : "");

    private Coding Learn(TermList terms) => Coding.Learn(terms, Table, impliedIntercept: terms.Intercept != false);

    private void RefuseRepeatedTimes()
    {
        for (var row = 1; row < Rows; row++)
        {
            if (Times[row] == Times[row - 1] && Patients[row] == Patients[row - 1])
            {
                throw new InputException($"The time {Describe(row)} is repeated, at {Table.Locate(row - 1)} and {Table.Locate(row)}. "
                    + "Keep one outcome for each time"
                    + (Specification.Patient is null ? ", or name the column of patients with --patient." : "."));
            }
        }
    }
}

/// <summary>The columns of one linear predictor. Nothing may write to them.</summary>
internal sealed record PartColumns(bool Intercept, string[] Names, double[][] Columns, double[]? Offset);
