namespace Cutpoint;

/// <summary>Reads a source into a table: it finds the layout, streams the wanted columns, and gives each its type.</summary>
internal sealed class TableReader
{
    private readonly Source source;
    private readonly ReadOptions options;
    private readonly Layout layout;
    private readonly Survey survey;
    private readonly IProgress<WorkProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly HashSet<string> missing = new(StringComparer.Ordinal) { "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "." };
    private readonly Dictionary<string, string> absent = [];
    private readonly List<Notice> notices = [];

    private TableReader(Source source, ReadOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        options.Validate();
        source.Unpack(options, asShown: false, cancellation);
        (this.source, this.options, this.progress, this.cancellation) = (source, options, progress, cancellation);
        layout = new Layout(source, options);
        survey = new Survey(source, layout, cancellation);
        missing.UnionWith(options.Missing);
        missing.ExceptWith(options.NotMissing);
    }

    public static Table Read(Source source, ReadOptions? options, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        new TableReader(source, options ?? new ReadOptions(), progress, cancellation).Read();

    private Table Read()
    {
        var readers = Readers();
        var pass = new RowPass(source, layout, survey, cancellation);
        var lines = pass.Fill(readers, progress);
        if (Array.FindAll(readers, reader => reader.NeedsSecondPass) is { Length: > 0 } again)
        {
            Array.ForEach(again, reader => reader.StartText());
            pass.Fill(again, progress);
        }

        var locator = source.Locator();
        Func<int, string> locate = row => locator(lines.LineOf(row));
        var columns = Array.ConvertAll(readers, reader => Typed(reader, locate));
        var table = new Table(columns)
        {
            RowCount = lines.Count,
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
        ReadLimits.RequireMemory(survey.Rows, names.Length, $"Reading {source.Name}");
        return Array.ConvertAll(names, name =>
        {
            var reader = new ColumnReader(name, positions[name], layout.Marks.Likely, missing, (int)survey.Rows);
            if (options.KeepsText(name))
            {
                reader.StartText();
            }
            return reader;
        });
    }

    private Column Typed(ColumnReader reader, Func<int, string> locate)
    {
        var column = reader.ToColumn();
        if (column is TextColumn text && !options.KeepsText(text.Name))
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
