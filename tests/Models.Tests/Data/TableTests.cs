using static Cutpoint.Tests.Data.Files;

namespace Cutpoint.Tests.Data;

public class TableTests
{
    private const string Wide = "days,Stage 1,Stage 2,Stage 10\n58,16,0,0\n107,23,7,1\n";

    private enum Pain { Better = -1, Same = 0, Worse = 1 }

    private sealed record Visit(int Age, decimal? Dose, bool Treated, string Site, DateOnly Day, Pain? Pain, int[] Other);

    [Fact]
    public void Records_become_columns_and_enums_keep_their_order()
    {
        var table = Table.FromRecords<Visit>(
            [new(30, 1.5m, true, "a", new(2024, 1, 2), Pain.Worse, []), new(41, null, false, null, new(2024, 3, 4), null, [])]);
        Assert.Equal("Age,Dose,Treated,Site,Day,Pain\n30,1.5,true,a,2024-01-02,Worse\n41,NA,false,NA,2024-03-04,NA\n", Csv(table));
        var pain = (TextColumn)table["Pain"];
        Assert.True(pain.IsOrdered);
        Assert.Equal(["Better", "Same", "Worse"], pain.Labels);
    }

    [Fact]
    public void Anonymous_types_work_and_bare_values_are_refused()
    {
        Assert.Equal("x,y\n1,a\n", Csv(Table.FromRecords([new { x = 1L, y = 'a' }])));
        Assert.Contains("no public property", Refusal(() => Table.FromRecords([1.0, 2.0])));
    }

    [Fact]
    public void Written_formulas_stay_text_and_numbers_stay_numbers()
    {
        var table = new Table(
            Column.Of("=name", ["=1+1", "-1.50", "@a,\"b\"", "-x"]), Column.Of("x", [-1.5, 1e-300, 0.1 + 0.2, double.NaN]));
        var csv = Csv(table);
        Assert.Equal("'=name,x\n'=1+1,-1.5\n-1.50,1E-300\n\"'@a,\"\"b\"\"\",0.30000000000000004\n'-x,NA\n", csv);
        Assert.Equal(Labels(table["=name"]), Labels(Read(csv)["=name"]));
        Assert.Equal(table.Numbers("x"), Read(csv).Numbers("x"));
    }

    [Fact]
    public void Wide_counts_stack_into_an_ordered_response_and_its_weights()
    {
        var table = Read(Wide, "counts=Stage 1, Stage 2, Stage 10", "counts-as=stage");
        Assert.Equal(
            "days,stage,count\n58,Stage 1,16\n58,Stage 2,0\n58,Stage 10,0\n107,Stage 1,23\n107,Stage 2,7\n107,Stage 10,1\n", Csv(table));
        Assert.True(((TextColumn)table["stage"]).IsOrdered);
        Assert.Equal("count", table.Rows([0]).With(Column.Of("z", [1])).CountColumn);
        Assert.Equal("line 3 of the file", table.Locate(3));
    }

    [Theory]
    [InlineData(Wide, "two or more different columns", "counts=Stage 1")]
    [InlineData(Wide, "no column 'Stage 3'", "counts=Stage 1,Stage 3")]
    [InlineData(Wide, "--counts-as", "counts=Stage 1,Stage 2", "counts-as=days")]
    [InlineData("x,a,b\n1,2,-3\n", "line 2 of the file holds -3", "counts=a,b")]
    [InlineData("x,a,b\n1,2,3\n2,,4\n", "line 3 of the file has none", "counts=a,b")]
    public void Bad_counts_are_refused(string text, string expected, params string[] options) =>
        Assert.Contains(expected, Refusal(() => Read(text, options)));
}
