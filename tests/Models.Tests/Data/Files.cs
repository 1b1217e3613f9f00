using System.IO.Compression;
using System.Security;
using System.Text;

namespace Cutpoint.Tests.Data;

/// <summary>Makes and reads small files in memory.</summary>
internal static class Files
{
    /// <summary>Options are written "key=value".</summary>
    public static Table Read(byte[] bytes, params string[] options) => Table.Read(
        new MemoryStream(bytes),
        options.Select(option => option.Split('=', 2)).Aggregate(new ReadOptions(), (all, pair) => all.WithOption(pair[0], pair[1])),
        "the file");

    public static Table Read(string text, params string[] options) => Read(Encoding.UTF8.GetBytes(text), options);

    public static string Csv(Table table)
    {
        using var writer = new StringWriter();
        table.WriteCsv(writer);
        return writer.ToString();
    }

    public static string[] Labels(Column column) => [.. Enumerable.Range(0, column.Length).Select(column.Label)];

    public static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;

    public static byte[] Gzipped(byte[] bytes)
    {
        var output = new MemoryStream();
        using (var gzip = new GZipStream(output, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }
        return output.ToArray();
    }

    /// <summary>A sheet's XML. A cell is null, text, a number, or raw XML that starts with "&lt;c ".</summary>
    public static string Sheet(params object[][] rows) => "<sheetData>" + string.Concat(rows.Select((row, r) =>
        $"<row r='{r + 1}'>" + string.Concat(row.Select((cell, c) => cell switch
        {
            null => "",
            string raw when raw.StartsWith("<c ", StringComparison.Ordinal) => raw.Insert(3, $"r='{(char)('A' + c)}{r + 1}' "),
            string text => $"<c r='{(char)('A' + c)}{r + 1}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            _ => FormattableString.Invariant($"<c r='{(char)('A' + c)}{r + 1}'><v>{cell}</v></c>"),
        })) + "</row>")) + "</sheetData>";

    /// <summary>A workbook whose cell style 1 is a date and whose style 2 shows two decimals.</summary>
    public static byte[] Xlsx(params (string Name, string Xml)[] sheets)
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Links = $"{Schemas}/officeDocument/2006/relationships";
        var output = new MemoryStream();
        using (var zip = new ZipArchive(output, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(path).Open());
                writer.Write(xml);
            }
            var listed = sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>");
            var links = sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>");
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>{string.Concat(listed)}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>{string.Concat(links)}"
                + $"<Relationship Id='styles' Type='{Links}/styles' Target='styles.xml'/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/>"
                + "<xf numFmtId='2' applyNumberFormat='1'/></cellXfs></styleSheet>");
            foreach (var (i, sheet) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet {Main}>{sheet.Xml}</worksheet>");
            }
        }
        return output.ToArray();
    }
}
