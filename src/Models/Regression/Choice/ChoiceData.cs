namespace Cutpoint;

/// <summary>The cases that a choice model can use, each with its one chosen row.</summary>
/// <param name="Sets">Of a table that holds only their rows.</param>
/// <param name="Alternatives">Those in the model.</param>
/// <param name="LeftOut">Those that were offered but never chosen.</param>
/// <param name="AlternativeOfRow">Each row's index among <paramref name="Alternatives"/>.</param>
/// <param name="IsChosen">For each row.</param>
/// <param name="Weights">For each row, its case's weight; or null.</param>
/// <param name="SourceRows">Each row's place in the user's table.</param>
/// <param name="Notices">What was left out.</param>
internal sealed record ChoiceData(
    ChoiceSets Sets, string[] Alternatives, string[] LeftOut, int[] AlternativeOfRow, bool[] IsChosen, double[]? Weights, int[] SourceRows,
    IReadOnlyList<Notice> Notices)
{
    public static ChoiceData Select(Table data, ModelSpecification model, Formula formula)
    {
        var (caseColumn, alternativeColumn) = (model.Case!, model.Alternative!);
        var frame = Frame.Select(data, [caseColumn, alternativeColumn, .. formula.Columns], model.Weights);
        var all = ChoiceSets.Group(data, caseColumn);
        RequireOneWeight(all, model.Weights ?? data.CountColumn);
        var notices = frame.Notices.ToList();
        var sourceRows = frame.SourceRows ?? [.. Enumerable.Range(0, data.RowCount)];
        var sets = frame.SourceRows is null ? all with { Table = frame.Table } : WholeCases(all, frame, notices);

        var offered = ChoiceSets.Levels(frame.Table, alternativeColumn);
        sets.RequireDistinct(offered.Codes, offered.Levels);
        var chosen = Chosen(formula.Response, sets);

        // The intercept of an alternative that nobody takes goes to minus infinity, which is the same as not offering it.
        var taken = sets.Cases.Where(rows => rows.Length > 1)
            .Select(rows => offered.Codes[Array.Find(rows, row => chosen[row])]).ToHashSet();
        bool Counts(int row) => formula.Right.Intercept == false || taken.Contains(offered.Codes[row]);
        var cases = sets.Cases.Select(rows => Array.FindAll(rows, Counts))
            .ToLookup(rows => rows.Length > 1);
        int[] kept = [.. cases[true].SelectMany(rows => rows)];
        if (kept.Length == 0)
        {
            throw new InputException(taken.Count == 1
                ? $"Every case chooses {Text.Quote(offered.Levels[taken.First()])}. A model needs at least two alternatives that "
                    + "are chosen."
                : $"No case of {Text.Quote(caseColumn)} has two alternatives to choose between. The data need a row for each case and "
                    + "alternative; with one row for each case, use 'cutpoint fit --ratio reference'.");
        }

        var table = frame.Table.Rows(kept);
        var used = ChoiceSets.Levels(table, alternativeColumn);
        if (used.Levels.Length > ModelLimits.Levels)
        {
            throw new InputException($"{Text.Quote(alternativeColumn)} has {Text.Count(used.Levels.Length, "alternative")}, and the limit "
                + $"is {ModelLimits.Levels}. Check that --case and --alternative are not swapped, or merge alternatives.");
        }
        string[] leftOut = [.. offered.Levels.Except(used.Levels)];
        if (leftOut.Length > 0)
        {
            notices.Add(
                new Notice(NoticeCodes.UnusedLevel, $"No case chooses {Text.List(leftOut)} over another, so the model leaves it out."));
        }
        if (cases[false].Count() is var alone and > 0)
        {
            notices.Add(new Notice(NoticeCodes.RowsDropped, $"Left out {Text.Count(alone, "case")} with only one alternative to choose."));
        }
        return new ChoiceData(
            ChoiceSets.Group(table, caseColumn), used.Levels, leftOut, used.Codes, Array.ConvertAll(kept, row => chosen[row]),
            frame.Weights is { } weights ? Array.ConvertAll(kept, row => weights[row]) : null,
            Array.ConvertAll(kept, row => sourceRows[row]), notices);
    }

    /// <summary>The user's table without the rows that <see cref="Select"/> leaves out. It carries the notices about them.</summary>
    public static Table UsableRows(Table data, ModelSpecification model, Formula formula)
    {
        ChoiceProblem.Check(model, formula);
        var usable = Select(data, model, formula);
        var rows = data.Rows(usable.SourceRows);
        return new Table(rows.Columns) { Notices = usable.Notices, Locate = rows.Locate, CountColumn = rows.CountColumn };
    }

    private static void RequireOneWeight(ChoiceSets sets, string? column)
    {
        var weights = column is null ? null : sets.Table.Numeric(column).Array;
        if (weights is not null
            && Array.Find(sets.Cases, rows => rows.Any(row => Math.Abs(weights[row] - weights[rows[0]]) > 0)) is { } mixed)
        {
            throw new InputException($"{sets.Name(mixed[0])} has different weights in {Text.Quote(column!)}, from "
                + $"{sets.Table.Locate(mixed[0])} on. A weight counts whole cases: repeat it on each of the case's rows.");
        }
    }

    // Keeping the rest of a case would quietly change what it had to choose from.
    private static ChoiceSets WholeCases(ChoiceSets all, Frame frame, List<Notice> notices)
    {
        var places = all.Cases.Select(rows => Array.ConvertAll(rows, row => Array.BinarySearch(frame.SourceRows!, row))).ToList();
        int[][] whole = [.. places.Where(rows => rows.All(place => place >= 0))];
        if (places.Count(rows => rows.Any(place => place >= 0)) - whole.Length is var broken and > 0)
        {
            var last = notices.FindLastIndex(notice => notice.Code == NoticeCodes.RowsDropped);
            var message = $"{notices[last].Message} The other rows of {Text.Count(broken, "case")} go with them. "
                + "If an alternative was not available, delete its row instead.";
            notices[last] = whole.Length > 0
                ? notices[last] with { Message = message }
                : throw new InputException($"No case is complete. {message}");
        }
        return new ChoiceSets(frame.Table, all.CaseColumn, whole);
    }

    private static bool[] Chosen(Variable response, ChoiceSets sets)
    {
        var (answers, name) = (Factor.Of(response with { IsFactor = true }, sets.Table), Text.Quote(response.Name));
        var meanings = answers.Levels.Select((label, level) => label.ToUpperInvariant() switch
        {
            "YES" or "TRUE" or "1" => true,
            "NO" or "FALSE" or "0" => false,
            _ => throw new InputException($"The response {name} is {Text.Quote(label)} at "
                + $"{sets.Table.Locate(Array.IndexOf(answers.Codes, level))}. It must read yes, true or 1 on the chosen row of each case, "
                + "and no, false or 0 on the others."),
        }).ToArray();
        var chosen = Array.ConvertAll(answers.Codes, code => meanings[code]);
        return Array.Find(sets.Cases, rows => rows.Count(row => chosen[row]) != 1) is { } odd && sets.Cases.Any(rows => rows.Length > 1)
            ? throw new InputException($"{sets.Name(odd[0])} has {Text.Count(odd.Count(row => chosen[row]), "chosen row")} in {name}, from "
                + $"{sets.Table.Locate(odd[0])} on. Mark exactly one, or remove the case.")
            : chosen;
    }
}
