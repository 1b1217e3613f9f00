using static Cutpoint.Tests.Data.Files;

namespace Cutpoint.Tests.Data;

public class WorkbookTests
{
    private static readonly string First = Sheet(["x", "y"], [1.234, "a"], [2, "b"]);
    private static readonly string Second = Sheet(["z", "y"], [5, "c"], [6, "d"]);

    [Fact]
    public void Cells_keep_their_values_and_dates_become_ISO_text()
    {
        var table = Read(Xlsx(("Data", Sheet(
            ["A title"],
            [],
            [null, "x", "day", "ok", "note"],
            [null, 0.1 + 0.2, "<c s='1'><v>45000</v></c>", "<c t='b'><v>1</v></c>", "a, \"b\"\nc"],
            [null, "7", "<c s='1'><v>45000.5</v></c>", "<c t='b'><v>0</v></c>", null]))));
        Assert.Equal([0.1 + 0.2, 7], table.Numbers("x"));
        Assert.Equal(["2023-03-15", "2023-03-15T12:00:00"], Labels(table["day"]));
        Assert.Equal(["TRUE", "FALSE"], Labels(table["ok"]));
        Assert.Equal(["a, \"b\" c", null], Labels(table["note"]));
        Assert.Equal("row 5 of sheet 'Data' of the file", table.Locate(1));
    }

    [Fact]
    public void The_only_sheet_with_a_table_is_chosen() =>
        Assert.Equal([1.234, 2], Read(Xlsx(("Notes", Sheet(["Read me"], ["Please"])), ("Data", First), ("Empty", Sheet()))).Numbers("x"));

    [Fact]
    public void Two_tables_need_the_sheet_option()
    {
        var book = Xlsx(("Before", First), ("After", Second));
        Assert.Contains("'Before', 'After'. Choose one with --sheet", Refusal(() => Read(book)));
        Assert.Equal([5.0, 6], Read(book, "sheet=after").Numbers("z"));
        Assert.Equal([5.0, 6], Read(book, "sheet=2").Numbers("z"));
        Assert.Contains("Did you mean 'After'?", Refusal(() => Read(book, "sheet=Aftr")));
    }

    [Fact]
    public void A_cell_merged_down_gives_its_value_to_each_row()
    {
        var sheet = Sheet(["g", "y"], ["a", 1], [null, 2], [null, 3]) + "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>";
        Assert.Equal(["a", "a", null], Labels(Read(Xlsx(("Data", sheet)))["g"]));
    }

    [Fact]
    public void An_error_cell_is_a_stray_word()
    {
        var table = Read(Xlsx(("Data", Sheet(["x", "y"], [1, 1], ["<c t='e'><v>#DIV/0!</v></c>", 2], [3, 3]))));
        Assert.Contains("row 3 of sheet 'Data' of the file holds '#DIV/0!'", Refusal(() => table.Numbers("x")));
    }

    [Fact]
    public void Printed_numbers_keep_the_zeros_that_their_format_shows()
    {
        using var folder = new TemporaryFolder();
        var sheet = Sheet(["term", "printed"], ["a", "<c s='2'><v>5.4</v></c>"], ["b", "<c s='2'><v>5.471</v></c>"]);
        File.WriteAllBytes(folder.PathOf("published.xlsx"), Xlsx(("Data", sheet)));
        Assert.Equal(["5.40", "5.471"], CellFile.Read(folder.PathOf("published.xlsx")).Rows.Select(row => row.Cells[1]));
    }

    [Fact]
    public void A_huge_or_damaged_workbook_is_refused()
    {
        var corner = "<sheetData><row r='1048576'><c r='XFD1048576'><v>1</v></c></row></sheetData>";
        Assert.Contains("limit of 200,000,000 cells", Refusal(() => Read(Xlsx(("Data", corner)))));
        Assert.Contains("damaged", Refusal(() => Read(Xlsx(("Data", First))[..200])));
    }
}
