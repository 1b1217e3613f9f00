namespace Cutpoint;

/// <summary>Reads a source into a table: it finds the layout, streams the wanted columns, and gives each its type.</summary>
internal sealed class TableReader
{
    private const int RowsBetweenReports = 1 << 14;
    private readonly Source source;
    private readonly ReadOptions options;
    private readonly Layout layout;
    private readonly IProgress<WorkProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly HashSet<string> missing = new(StringComparer.Ordinal) { "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "." };
    private readonly Dictionary<string, string> absent = [];
    private readonly List<Notice> notices = [];
    private int capacity;

    private TableReader(Source source, ReadOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        options.Validate();
        source.Unpack(options, asShown: false, cancellation);
        (this.source, this.options, this.progress, this.cancellation) = (source, options, progress, cancellation);
        layout = new Layout(source, options);
        missing.UnionWith(options.Missing);
        missing.ExceptWith(options.NotMissing);
    }

    public static Table Read(Source source, ReadOptions? options, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        new TableReader(source, options ?? new ReadOptions(), progress, cancellation).Read();

    private Table Read()
    {
        var readers = Readers();
        var lines = Stream(readers);
        if (Array.FindAll(readers, reader => reader.NeedsSecondPass) is { Length: > 0 } again)
        {
            Array.ForEach(again, reader => reader.StartText());
            Stream(again);
        }

        var locator = source.Locator();
        Func<int, string> locate = row => locator(lines.LineOf(row));
        var columns = Array.ConvertAll(readers, reader => Typed(reader, locate));
        var table = new Table(columns)
        {
            RowCount = capacity,
            Notices = notices,
            Locate = locate,
            Absent = absent,
            Advice = layout.HeaderLine > 1 || layout.FewestCells == 1
                ? $" They were read from {source.Locate(layout.HeaderLine)}; if that went wrong, give --header-line or --delimiter."
                : "",
        };
        foreach (var name in options.AsText)
        {
            if (Array.IndexOf(layout.Names, name) < 0)
            {
                throw table.NoColumn(name);
            }
        }
        return options.Counts.Count > 0 ? table.StackCounts(options.Counts, options.CountsAs) : table;
    }

    /// <summary>A reader for each column that is wanted and has a name of its own.</summary>
    private ColumnReader[] Readers()
    {
        var wanted = options.Columns is null ? null : new HashSet<string>(options.Columns);
        wanted?.UnionWith(options.Counts);
        var positions = new Dictionary<string, int>();
        for (var i = 0; i < layout.Names.Length; i++)
        {
            var name = layout.Names[i];
            if (name.Length > 0 && !positions.TryAdd(name, i))
            {
                var repeated = $"Columns {Text.Number(positions[name] + 1)} and {Text.Number(i + 1)} of {source.Name} are both named "
                    + $"{Text.Quote(name)}, so neither can be used. Rename one of them.";
                if (absent.TryAdd(name, repeated) && wanted?.Contains(name) != false)
                {
                    notices.Add(new Notice(NoticeCodes.UnreadColumn, repeated));
                }
            }
        }
        foreach (var name in layout.Names)
        {
            if (name.Length > 0 && wanted?.Contains(name) == false)
            {
                absent.TryAdd(name, $"Column {Text.Quote(name)} of {source.Name} was not read. Add it to ReadOptions.Columns.");
            }
        }

        var names = Array.FindAll(layout.Names, name => name.Length > 0 && !absent.ContainsKey(name));
        var lines = Math.Max(0, Math.Min(source.CountLines(cancellation), layout.LastLine) - layout.FirstLine + 1);
        ReadLimits.RequireMemory(lines, names.Length, $"Reading {source.Name}");
        capacity = (int)lines;
        var asText = new HashSet<string>(options.AsText);
        return Array.ConvertAll(names, name =>
        {
            var reader = new ColumnReader(name, positions[name], layout.Marks.Likely, missing, capacity);
            if (asText.Contains(name))
            {
                reader.StartText();
            }
            return reader;
        });
    }

    /// <summary>One pass over the rows. It leaves the readers, and <see cref="capacity"/>, at the exact number of rows.</summary>
    private LineMap Stream(ColumnReader[] readers)
    {
        using var rows = new RowReader(source, layout);
        var lines = new LineMap();
        var (row, firstTotal) = (0, -1);
        for (; rows.Next(); row++)
        {
            if (row == capacity)
            {
                Resize(readers, row + 16L + row / 2); // Mixed line ends make the count of lines too low.
            }
            if (row % RowsBetweenReports == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(new WorkProgress("Reading rows", row, capacity));
            }
            lines.Add(row, rows.Line);
            firstTotal = firstTotal < 0 && rows.IsTotal() ? row : firstTotal;
            foreach (var reader in readers)
            {
                reader.Add(rows, row);
            }
        }

        if (row > 2 && firstTotal == row - 1 && options.LastLine is null)
        {
            throw new InputException($"The last row, {source.Locate(rows.Line)}, looks like totals. Give --last-line "
                + $"{Text.Number(rows.Line - 1)} to leave it out, or --last-line {Text.Number(rows.Line)} if it is data.");
        }
        Resize(readers, row);
        return lines;
    }

    private void Resize(ColumnReader[] readers, long rows)
    {
        ReadLimits.RequireMemory(rows, readers.Length, $"Reading {source.Name}");
        capacity = (int)rows;
        foreach (var reader in readers)
        {
            reader.Resize(capacity);
        }
    }

    private Column Typed(ColumnReader reader, Func<int, string> locate)
    {
        var column = reader.ToColumn();
        if (column is TextColumn text && !options.AsText.Contains(text.Name))
        {
            var typing = new ColumnTyping(text, layout.Marks, locate);
            column = reader.Guessed is { } garbled && Decoding.LooksGarbled(garbled)
                ? typing.InDoubt($"Column {Text.Quote(text.Name)} is neither UTF-8 nor Western text: "
                    + $"{typing.Holds(Array.IndexOf(text.Labels, garbled))}. Give its --encoding, such as windows-1251, gbk or shift_jis.")
                : typing.Judge();
        }
        if (column is TextColumn && reader.Guessed is { } guessed && !notices.Exists(notice => notice.Code == NoticeCodes.GuessedEncoding))
        {
            notices.Add(new Notice(NoticeCodes.GuessedEncoding, $"Text in {source.Name} that is not UTF-8 was read as Windows-1252, "
                + $"as in {Text.Quote(guessed)}. If that looks wrong, give --encoding."));
        }
        if (column is NumericColumn numbers)
        {
            foreach (var marker in options.Missing)
            {
                // By value, so that -99 also matches -99.0. The array is not shared yet.
                numbers.Array.AsSpan().Replace(NumberText.Read(marker, marker.Contains(',') ? ',' : '.'), double.NaN);
            }
        }
        return column;
    }
}
