using System.Globalization;
using System.Text;
using static Cutpoint.Tests.Data.Files;

namespace Cutpoint.Tests.Data;

public class CellValueTests
{
    [Fact]
    public void Missing_marks_are_missing_and_None_is_a_level()
    {
        var table = Read("x,f\nNA,None\n,N/A\n1,.\nN/A,\nNaN,a\n.,NA\n");
        Assert.Equal([null, null, "1", null, null, null], Labels(table["x"]));
        Assert.Equal(["None", null, null, null, "a", null], Labels(table["f"]));
    }

    [Fact]
    public void Marks_can_be_added_and_taken_away()
    {
        var table = Read("x,f\n-99.0,NA\n2,-99\n?,EU\n", "missing=-99, ?", "not-missing=NA");
        Assert.Equal([double.NaN, 2, double.NaN], table.Numbers("x"));
        Assert.Equal(["NA", null, "EU"], Labels(table["f"]));
    }

    [Theory]
    [InlineData("abc")]
    [InlineData("Inf")]
    [InlineData("1e999")]
    [InlineData("-")]
    [InlineData("#DIV/0!")]
    [InlineData("1.2.3")]
    public void A_stray_word_stops_only_the_use_of_its_column(string word)
    {
        var table = Read($"x,y\n1.50,1\n\n2.5,2\n{word},3\n4,4\n");
        Assert.Contains($"line 5 of the file holds '{word}'", Refusal(() => table.Numbers("x")));
        Assert.NotNull(((TextColumn)table["x"]).Doubt);
        Assert.Equal(["1.50", "2.5", word, "4"], Labels(table["x"]));
        Assert.Equal([1.0, 2, 3, 4], table.Numbers("y"));
    }

    [Theory]
    [InlineData("{0} kg", true)]
    [InlineData("${0}", true)]
    [InlineData("{0}%", true)]
    [InlineData("Site {0}", false)]
    [InlineData("2020-01-{0}", false)]
    public void Many_numbers_with_a_unit_are_not_taken_for_a_factor(string pattern, bool doubted)
    {
        var cells = Enumerable.Range(10, 15).Select(i => string.Format(CultureInfo.InvariantCulture, pattern, i) + ",1\n");
        Assert.Equal(doubted, ((TextColumn)Read("x,y\n" + string.Concat(cells))["x"]).Doubt is not null);
    }

    [Fact]
    public void Numbers_among_many_undeclared_gaps_are_doubted() =>
        Assert.Contains("--missing 'NULL'", ((TextColumn)Read("x\nNULL\nNULL\n0\nNULL\n1\n")["x"]).Doubt);

    [Fact]
    public void Classes_and_declared_text_are_not_doubted()
    {
        var table = Read("visits,code\n0,1.1\n0,1.10\n0,007\n1-2,7\n3+,x\n", "as-text=code");
        Assert.All(table.Columns, column => Assert.Null(((TextColumn)column).Doubt));
        Assert.Equal(["1.1", "1.10", "007", "7", "x"], Labels(table["code"]));
    }

    [Theory]
    [InlineData("x,y\n1.234,1\n", 1.234)]
    [InlineData("x,y\n\"1,234.5\",1\n", 1234.5)]
    [InlineData("x,y\n\"1,234\",0.5\n", 1234)]
    [InlineData("x;y\n1.234,5;1\n", 1234.5)]
    [InlineData("x;y\n1\u202f234,5;1\n", 1234.5)]
    [InlineData("x;y\n1'234.5;1\n", 1234.5)]
    [InlineData("x;y\n1.234;0,5\n", 1234)]
    [InlineData("x;y\n1,234;0,5\n", 1.234)]
    [InlineData("x;y\n1.234;0.5\n", 1.234)]
    [InlineData("x;y\n-0,125;1\n", -0.125)]
    [InlineData("x;y\n1,5e-3;1\n", 0.0015)]
    [InlineData("x;y\n1.234;1\n", 1234, "decimal=comma")]
    [InlineData("x;y\n1.234;1\n", 1.234, "decimal=.")]
    public void The_file_settles_what_a_mark_means(string text, double expected, params string[] options) =>
        Assert.Equal([expected], Read(text, options).Numbers("x"));

    [Theory]
    [InlineData("x;y\n1.234;1\n950;2\n")]
    [InlineData("x\ty\n1,234\t1\n950\t2\n")]
    [InlineData("x,y\n\"1,234\",1\n950,2\n")]
    [InlineData("x,y\n1.752,\"1,2\"\n1.803,3\n")]
    [InlineData("x;y\n1.5;1\n2,5;2\n3,5;2\n")]
    public void An_ambiguous_mark_names_the_option(string text) => Assert.Contains("--decimal", Refusal(() => Read(text).Numbers("x")));

    [Fact]
    public void Evidence_far_down_a_column_counts()
    {
        var text = "x;y\n" + string.Concat(Enumerable.Repeat("1.234;1\n", 1000)) + "2,5;1\n";
        Assert.Equal(1234, Read(text).Numbers("x")[0]);
    }

    [Fact]
    public void Long_identifiers_are_not_merged_by_rounding()
    {
        var table = Read("id,big\n1234567890123456781,100000000000000000000\n1234567890123456782,200000000000000000000\n");
        Assert.Equal(2, ((TextColumn)table["id"]).Labels.Length);
        Assert.Equal([1e20, 2e20], table.Numbers("big"));
    }

    [Fact]
    public void Numbers_agree_with_the_framework_to_the_last_bit()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var digits = random.NextInt64((long)Math.Pow(10, random.Next(1, 19))).ToString(CultureInfo.InvariantCulture);
            var text = (i % 2 == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".") + (i % 7 == 0 ? "e-12" : "");
            Assert.True(NumberText.TryPlain(Encoding.UTF8.GetBytes(text), (byte)'.', out var value), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
            Assert.Equal(value, NumberText.Read(text.Replace('.', ','), ','));
        }
    }

    [Fact]
    public void A_repeated_name_stops_only_its_own_use()
    {
        var table = Read("x,y,x\n1,2,3\n");
        Assert.Equal([2.0], table.Numbers("y"));
        Assert.Contains("Columns 1 and 3", Refusal(() => table["x"]));
        Assert.Equal("unread-column", Assert.Single(table.Notices).Code);
    }

    [Fact]
    public void Columns_that_are_not_wanted_are_not_kept_but_still_suggested()
    {
        var table = Table.Read(Repository.DataPath("wine.csv"), new ReadOptions { Columns = ["rating", "tmep"] });
        Assert.Equal("rating", Assert.Single(table.Columns).Name);
        Assert.Equal(72, table.RowCount);
        Assert.Contains("Did you mean 'temp'?", Refusal(() => table["tmep"]));
    }

    [Fact]
    public void Files_past_a_limit_are_refused()
    {
        Assert.Contains("limit of 1 MB", Refusal(() => Read($"x,y\n{new string('a', ReadLimits.CellBytes + 1)},1\n")));
        Assert.Contains("limit of 16 MB", Refusal(() => Read($"x,y\n\"{new string('a', 3 * ReadLimits.RowBytes)}", "delimiter=,")));
        Assert.Contains("100,000 columns", Refusal(() => Read(string.Join(',', Enumerable.Repeat("x", ReadLimits.Columns + 1)))));
        var megabyte = Gzipped(new byte[1 << 20]);
        Assert.Contains("expands to over 256 MB", Refusal(() => Read([.. Enumerable.Repeat(megabyte, 2000).SelectMany(bytes => bytes)])));
    }

    [Fact]
    public void Reading_allocates_little_beyond_the_columns()
    {
        const int Rows = 200_000;
        var bytes = Encoding.UTF8.GetBytes("x,f\n" + string.Concat(Enumerable.Range(0, Rows).Select(i => $"{i},level{i % 3}\n")));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(Rows, Read(bytes).RowCount);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Rows * (sizeof(double) + sizeof(int)) + 1_000_000);
    }

    [Fact]
    public void Threads_that_share_a_large_file_keep_every_cell_in_place()
    {
        const int Rows = 180_000, Columns = 12;
        var text = new StringBuilder(string.Join(',', Enumerable.Range(0, Columns).Select(c => $"x{c}")) + "\n\n");
        for (var row = 0; row < Rows; row++)
        {
            text.AppendJoin(',', Enumerable.Range(row % 100, Columns)).Append('\n');
        }
        Numerics.Threads.Limit = 3;
        var table = Read(text.Insert(text.Length - 1, '?').ToString());
        Assert.All(Enumerable.Range(0, Columns - 1), c =>
            Assert.True(table.Numbers($"x{c}").SequenceEqual(Enumerable.Range(0, Rows).Select(row => (double)(row % 100 + c)))));
        Assert.Contains("line 180002 of the file holds '110?'", Refusal(() => table.Numbers("x11")));
    }

    [Fact]
    public void Reading_can_be_cancelled() => Assert.Throws<OperationCanceledException>(() =>
        Table.Read(Repository.DataPath("wine.csv"), cancellation: new CancellationToken(canceled: true)));
}
