namespace Cutpoint;

/// <summary>Arithmetic on a table's columns. Its text is in R's standard spacing, whatever was typed.</summary>
internal abstract record Expression
{
    /// <summary>The columns that it reads.</summary>
    public abstract IEnumerable<string> Columns { get; }

    /// <summary>Text that parses back to this expression.</summary>
    public abstract string Source { get; }

    /// <summary>A value for each row. A plain column gives its own storage, so nothing may write to the result.</summary>
    public abstract double[] Evaluate(Table table);

    /// <summary>As <see cref="Evaluate"/>, refusing values that are not finite unless an input is missing.</summary>
    public double[] EvaluateFinite(Table table)
    {
        var values = Evaluate(table);
        if (double.IsFinite(Numerics.Lanes.Dot(values, values)))
        {
            return values;
        }
        var inputs = Columns.Distinct().Select(name => table[name]).ToArray();
        for (var row = 0; row < values.Length; row++)
        {
            if (!double.IsFinite(values[row]) && !Array.Exists(inputs, input => input.IsMissing(row)))
            {
                var cells = string.Join(", ", inputs.Select(input => $"{Text.Quote(input.Name)} is {input.Label(row)}"));
                throw new InputException($"{Text.Quote(Source)} is not a finite number at {table.Locate(row)}"
                    + $"{(cells.Length > 0 ? ", where " + cells : "")}. Correct or remove that row, or change the term.");
            }
        }
        return values;
    }
}

internal sealed record ColumnName(string Name) : Expression
{
    public override IEnumerable<string> Columns => [Name];

    public override string Source => FormulaLexer.IsPlainName(Name) ? Name : $"`{Name.Replace("`", "``", StringComparison.Ordinal)}`";

    public override double[] Evaluate(Table table) => table.Numeric(Name).Array;
}

internal sealed record Constant(double Value) : Expression
{
    public override IEnumerable<string> Columns => [];

    public override string Source => Text.Number(Value);

    public override double[] Evaluate(Table table) => [.. Enumerable.Repeat(Value, table.RowCount)];
}

/// <summary>A function of one argument. The name is empty for parentheses and "-" for negation.</summary>
internal sealed record Call(string Function, Expression Argument) : Expression
{
    public static readonly string[] Functions = ["log", "log2", "log10", "log1p", "exp", "sqrt", "abs", "I"];

    public override IEnumerable<string> Columns => Argument.Columns;

    public override string Source => Function == "-" ? $"-{Argument.Source}" : $"{Function}({Argument.Source})";

    public override double[] Evaluate(Table table) => Array.ConvertAll<double, double>(Argument.Evaluate(table), Function switch
    {
        "log" => Math.Log,
        "log2" => Math.Log2,
        "log10" => Math.Log10,
        "log1p" => Numerics.LogMath.Log1P,
        "exp" => Math.Exp,
        "sqrt" => Math.Sqrt,
        "abs" => Math.Abs,
        "-" => x => -x,
        _ => x => x,
    });
}

internal sealed record Operation(Expression Left, char Operator, Expression Right) : Expression
{
    public override IEnumerable<string> Columns => Left.Columns.Concat(Right.Columns);

    public override string Source =>
        Operator is '/' or '^' ? $"{Left.Source}{Operator}{Right.Source}" : $"{Left.Source} {Operator} {Right.Source}";

    public override double[] Evaluate(Table table)
    {
        double[] left = Left.Evaluate(table), right = Right.Evaluate(table), result = new double[table.RowCount];
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = Operator switch
            {
                '+' => left[i] + right[i],
                '-' => left[i] - right[i],
                '*' => left[i] * right[i],
                '/' => left[i] / right[i],
                _ => double.IsNaN(left[i] + right[i]) ? double.NaN : Math.Pow(left[i], right[i]),
            };
        }
        return result;
    }
}
