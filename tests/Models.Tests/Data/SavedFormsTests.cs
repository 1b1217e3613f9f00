using System.IO.Compression;
using System.Text;
using static Cutpoint.Tests.Data.Files;

namespace Cutpoint.Tests.Data;

/// <summary>However one table is saved, it reads as the clean file does, or is refused with the option that settles it.</summary>
public class SavedFormsTests
{
    private const string Clean = "dose,site,y\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\n";

    [Theory]
    [InlineData("dose,site,y\r\n1.5,Zürich,1\r\n-20,None,2\r\n0.25,Bern,3")]
    [InlineData("dose,site,y\r1.5,Zürich,1\r-20,None,2\r0.25,Bern,3\r")]
    [InlineData("dose,site,y\n1.5,Zürich,1\r-20,None,2\r0.25,Bern,3\r\n\u001a")]
    [InlineData("\n\ndose,site,y\n\n1.5,Zürich,1\n   \n-20,None,2\n,,\n0.25,Bern,3\n,,\n\n")]
    [InlineData("dose\tsite\ty\n1.5\tZürich\t1\n-20\tNone\t2\n0.25\tBern\t3\n")]
    [InlineData("dose|site|y\n1.5|Zürich|1\n-20|None|2\n0.25|Bern|3\n")]
    [InlineData("dose;site;y\n1,5;Zürich;1\n-20;None;2\n0,25;Bern;3\n")]
    [InlineData("dose,site,y\n\"1,5\",Zürich,1\n-20,None,2\n\"0,25\",Bern,3\n")]
    [InlineData("\ufeffsep=;\ndose;site;y\n1.5;Zürich;1\n-20;None;2\n0.25;Bern;3\n")]
    [InlineData("dose , site,y \n 1.5 , \" Zürich\" ,1\n-20\u00a0,None\u00a0,2\n0.25,Bern,\t3\n")]
    [InlineData("dose, site, y \n 1.5, Zürich, 1 \n-20 , None, 2 \n0.25, Bern,\t3 \n")]
    [InlineData("dose,site,y,\n1.5,Zürich,1,\n-20,None,2,\n0.25,Bern,3,\n")]
    [InlineData("dose,site,y\n1.5,Zürich,1,\n-20,None,2,\n0.25,Bern,3,\n")]
    [InlineData("dose,,site,y\n1.5,,Zürich,1\n-20,,None,2\n0.25,,Bern,3\n")]
    [InlineData("dose,site,y\n15E-1,Zürich,+1\n\u221220,None,2.0\n.25,Bern,３\n")]
    [InlineData("Trial 7\n\ndose,site,y\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\n")]
    [InlineData("Trial 7,,\ndose,site,y\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\n")]
    [InlineData("Doses, by site\ndose,site,y\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\n")]
    [InlineData("Doses, sites, effects\n\ndose,site,y\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\n")]
    [InlineData("Design,,Outcome\ndose,site,y\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\n")]
    [InlineData("\"\",\"dose\",\"site\",\"y\"\n\"1\",1.5,\"Zürich\",1\n\"2\",-20,\"None\",2\n\"3\",0.25,\"Bern\",3\n")]
    [InlineData("\"dose\",\"site\",\"y\"\n\"1\",1.5,\"Zürich\",1\n\"2\",-20,\"None\",2\n\"3\",0.25,\"Bern\",3\n")]
    [InlineData("\"dose\" \"site\" \"y\"\n\"9\" 1.5 \"Zürich\" 1\n\"2\" -20 \"None\" 2\n\"3\" 0.25 \"Bern\" 3\n")]
    [InlineData("dose\tsite\ty\na\t1,5\tZürich\t1\nb\t-20\tNone\t2\nc\t0,25\tBern\t3\n")]
    [InlineData("dose,site,y\nmg,,score\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\nSource: a trial\n", "first-line=3", "last-line=5")]
    [InlineData("a,b,c\n1,2,3\ndose,site,y\n1.5,Zürich,1\n-20,None,2\n0.25,Bern,3\n", "header-line=3")]
    [InlineData("dose:site:y\n1.5:Zürich:1\n-20:None:2\n0.25:Bern:3\n", "delimiter=:")]
    public void Layouts_give_the_clean_table(string text, params string[] options) => Assert.Equal(Clean, Csv(Read(text, options)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_are_detected_in_tables_and_in_whole_files(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder.PathOf("file"), bytes);

        Assert.Equal(Clean, Csv(Read(bytes)));
        Assert.Equal(Clean, Csv(Read(Gzipped(bytes))));
        Assert.Equal(Clean, TextFile.Read(folder.PathOf("file")));
    }

    [Fact]
    public void A_level_saved_in_two_encodings_is_one_level_and_the_guess_is_noted()
    {
        var table = Read([.. "x,y\n5 €,1\n5 "u8, 0x80, .. ",2\nfree,3\nné"u8, 0xe9, .. ",1\n"u8]);
        Assert.Equal(["5 €", "free", "néé"], ((TextColumn)table["x"]).Labels);
        Assert.Equal("guessed-encoding", Assert.Single(Read(Encoding.Latin1.GetBytes(Clean)).Notices).Code);
    }

    [Fact]
    public void Another_code_page_must_be_named()
    {
        byte[] bytes = [.. "city,y\n"u8, 0xca, 0xe8, 0xe5, 0xe2, .. ",1\n"u8];
        Assert.Contains("--encoding", ((TextColumn)Read(bytes)["city"]).Doubt);
        Assert.Equal("Киев", Read(bytes, "encoding=cp1251")["city"].Label(0));
        Assert.Contains("another encoding", Refusal(() => Read(bytes, "encoding=utf8")));
    }

    [Fact]
    public void A_stream_that_cannot_seek_is_read()
    {
        using var pipe = new GZipStream(new MemoryStream(Gzipped(Encoding.UTF8.GetBytes(Clean))), CompressionMode.Decompress);
        Assert.Equal(Clean, Csv(Table.Read(pipe)));
    }

    [Fact]
    public void Gzip_is_read_through_all_its_members_and_refused_if_cut_anywhere()
    {
        Assert.Equal([1.0, 2.0], Read([.. Gzipped([.. "y\n1\n"u8]), .. Gzipped([.. "2\n"u8])]).Numbers("y"));
        var whole = Gzipped(Encoding.UTF8.GetBytes(Clean));
        Assert.All(Enumerable.Range(2, whole.Length - 2), length => Assert.Contains("cut short", Refusal(() => Read(whole[..length]))));
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("1,2\n3,4\n", "--header-line 0")]
    [InlineData("x,y\n1,2\n3\n5,6\n", "1 cell on line 3")]
    [InlineData("x,y\n1,2\n3,4\nSource: a trial\n", "--last-line 3")]
    [InlineData("x,y\n1,2\n3,5,4\n5,6\n", "3 cells on line 3")]
    [InlineData("x,y,z\n1,2,3\n3,5,4,\n5,6,7\n", "4 cells on line 3")]
    [InlineData("x,y\n12,5,2\n3,1,4\n7,2,1\n", "decimal comma")]
    [InlineData("x,y\na,1\nb,\"2\nc,3\n", "quote on line 3")]
    [InlineData("x,y\na,1\n\"b,2\n\"c\",3\n", "quote on line 3")]
    [InlineData("x,y\na,1\nb,2\nTotal,3\n", "--last-line 3 to leave it out, or --last-line 4")]
    [InlineData("x,y\n\0\0\u0001", "not text")]
    [InlineData("x,y\n1,2\n", "not a workbook", "sheet=1")]
    [InlineData("x,y\n1,2\n", "no encoding 'klingon'", "encoding=klingon")]
    [InlineData("x,y\n1,2\n", "Did you mean 'delimiter'", "delimeter=,")]
    [InlineData("x,y\n1,2\n", "--decimal point", "decimal=;")]
    [InlineData("x,y\n1,2\n", "Check --header-line", "header-line=7")]
    [InlineData("x,y\n1,2\n", "no column 'z'", "as-text=z")]
    public void What_cannot_be_read_safely_is_refused(string text, string expected, params string[] options) =>
        Assert.Contains(expected, Refusal(() => Read(text, options)));

    [Fact]
    public void A_file_without_names_or_with_one_column_is_read()
    {
        Assert.Equal("V1,V2\n1,2\n3,4\n", Csv(Read("1,2\n3,4\n", "header-line=0")));
        Assert.Equal("y\nvery low\nhigh\n", Csv(Read("y\nvery low\nhigh\n")));
        Assert.Equal("y\n4\n5\n", Csv(Read("\"\",\"y\"\n\"1\",4\n\"2\",5\n")));
    }

    [Fact]
    public void Rows_are_located_by_their_line_in_the_file()
    {
        var table = Read("Title\n\nx,y\n\"two\nlines\",1\n\n5\" disk,2\nc,3\n");
        Assert.Equal(["line 4 of the file", "line 7 of the file", "line 8 of the file"], Enumerable.Range(0, 3).Select(table.Locate));
        Assert.Equal("line 8 of the file", table.Rows([2]).Locate(0));
    }

    [Fact]
    public void Cells_keep_the_digits_as_typed()
    {
        using var folder = new TemporaryFolder();
        var file = CellFile.Read(folder.Write("published.csv", "term;printed\n1|2; 5,470\n\nNA;-0,30\n"));
        Assert.Equal(["term", "printed"], file.Header);
        Assert.Equal(["2: 1|2 5,470", "4: NA -0,30"], file.Rows.Select(row => $"{row.Line}: {string.Join(' ', row.Cells)}"));
        Assert.Equal(',', file.DecimalMark);
    }

    [Fact]
    public void Damaged_files_give_a_table_or_our_own_error()
    {
        var random = new Random(9);
        byte[][] samples = [Encoding.UTF8.GetBytes(Clean), Gzipped(Encoding.UTF8.GetBytes(Clean)), Xlsx(("a", Sheet(["x", "y"], [1, 2])))];
        byte[] awkward = [.. "\",;\t|\r\n .-e0'"u8, 0, 0xa0, 0xff, 0xfe];
        for (var trial = 0; trial < 1000; trial++)
        {
            var bytes = samples[Math.Max(0, trial % 10 - 7)].ToArray();
            for (var edits = random.Next(1, 25); edits > 0; edits--)
            {
                bytes[random.Next(bytes.Length)] = awkward[random.Next(awkward.Length)];
            }
            var error = Record.Exception(() => Csv(Read(bytes)));
            Assert.True(error is null or InputException, $"{Convert.ToHexString(bytes)}: {error}");
        }
    }
}
