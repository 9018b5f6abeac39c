using System.IO.Compression;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Formats.Tables.Sources.Workbooks;

namespace Cohilp.Tests;

/// <summary>
/// Sheets as scripts and spreadsheets store them. Each test's workbook stands for the table of sites.
/// </summary>
public sealed class WorkbookTests : ShopWorkspace
{
    [Theory]
    [InlineData("<c><f>1000*3</f><v>12</v></c>", 12)]
    [InlineData("<c><f>B2-B2</f><v>0</v></c>", 0)]
    public void AFormulaGivesItsStoredValue(string cell, double expected)
    {
        Sites(Site("dock", cell));
        Assert.Equal(expected, Read().Sites[0].FixedCost!.Value[0]);
    }

    [Fact]
    public void AZeroThatOnlyHoldsAFormulasPlaceIsNotBelieved()
    {
        Sites(Site("dock", "<c><f>6*7</f><v>0</v></c>"), settings: """<calcPr fullCalcOnLoad="1"/>""");
        Check.Refused(() => Read(), "row 2", "no stored value");
    }

    [Theory]
    [InlineData("<f>1000*3</f><v></v>", "=1000*3")]
    [InlineData("<f>IFERROR(B2*2,0)</f>", "IFERROR")]
    [InlineData("<f t=\"shared\" si=\"0\"/>", "save it")]
    [InlineData("<f t=\"array\" ref=\"D2:D9\">B2:B9</f>", "=B2:B9")]
    public void AFormulaWithoutAStoredValueIsRefusedByCellWhereItIsNeeded(string formula, string cause)
    {
        Sites(Site("dock", $"<c>{formula}</c>"));
        Check.Refused(() => Read(), "row 2, column \"fixed_cost1\"", "no stored value", cause);
        Assert.Null(Read("sites.ignore=fixed_cost1").Sites[0].FixedCost);
    }

    [Fact]
    public void AMergedCellHoldsForEveryRowThatItSpans()
    {
        Sites(
            Site("dock", "<c><v>90</v></c>") + Site("yard", ""),
            after: """<mergeCells><mergeCell ref="D2:D3"/></mergeCells>"""
        );
        Assert.Equal([90, 90], Read().Sites.Select(site => site.FixedCost!.Value[0]));
    }

    [Fact]
    public void ALongIdKeepsItsDigits()
    {
        Sites("<row><c><v>12345678901234567891</v></c><c><v>11.5</v></c><c><v>48.1</v></c></row>");
        Assert.Equal("12345678901234567891", Read().Sites[0].Id);
    }

    [Fact]
    public void AnErrorCellIsNotTakenForABlank()
    {
        Sites(Site("dock", """<c t="e"><f>NA()</f><v>#N/A</v></c>"""));
        Check.Refused(() => Read(), "row 2", "#N/A");
    }

    [Fact]
    public void ASheetThatIsNoTableIsIgnoredAndNamed()
    {
        Sites(Site("dock", ""), after: """<hyperlinks><hyperlink ref="A1:Z1048576"/></hyperlinks>""");
        Check.Mentions(Open().Summary[^1], "ignored", "other sheet");
    }

    [Theory]
    [InlineData("[h]:mm", 1.5, "36:00:00")]
    [InlineData("mm:ss", 210.0 / 86400, "0:03:30")]
    [InlineData("d-mmm-yy", 45000, "2023-03-15")]
    [InlineData("00000", 607, "00607")]
    [InlineData("#,##0 \"hours\";[Red]-0", 607, "607")]
    public void AFormatTellsTimesDatesAndPaddedIdsFromNumbers(string format, double number, string text)
    {
        using (var workbook = new ClosedXML.Excel.XLWorkbook())
        {
            workbook.AddWorksheet().Cell("A1").SetValue(number).Style.NumberFormat.Format = format;
            workbook.SaveAs(At("cell.xlsx"));
        }

        var sheet = new WorkbookSource(StoredFile.OnDisk(At("cell.xlsx"))).Sources().Single();
        using var rows = sheet.Open(new ReadOptions(_ => false, _ => { }));
        Assert.Equal(text, rows.Rest().Single()[0].Text);
    }

    [Fact]
    public void AHiddenRowIsReadWithAWarningOrSkipped()
    {
        Sites(Site("dock", "") + Site("yard", "").Replace("<row>", "<row hidden=\"1\">"));
        Assert.Equal(2, Read().Sites.Length);
        Warned("hidden rows", "3", "--set hidden=skip");
        Assert.Equal("dock", Assert.Single(Read("hidden=skip").Sites).Id);
        Assert.Empty(Warnings);
    }

    private static string Text(string text) => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";

    private static string Site(string id, string cost) =>
        $"<row>{Text(id)}<c><v>11.5</v></c><c><v>48.1</v></c>{cost}</row>";

    private void Sites(string rows, string after = "", string settings = "")
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\"";
        static string Relation(string id) =>
            $"""<Relationship Id="{id}" Type="{Schemas}/officeDocument/2006/relationships/worksheet" Target="{id}.xml"/>""";
        var header = $"<row>{Text("id")}{Text("lon")}{Text("lat")}{Text("fixed_cost1")}</row>";
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"""
                <workbook {Main} xmlns:r="{Schemas}/officeDocument/2006/relationships">
                  <sheets><sheet sheetId="1" name="other sheet" r:id="b"/><sheet sheetId="2" name="sites" r:id="a"/></sheets>
                  {settings}
                </workbook>
                """,
            ["xl/_rels/workbook.xml.rels"] =
                $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">{Relation("a")}{Relation("b")}</Relationships>",
            ["xl/a.xml"] = $"<worksheet {Main}><sheetData>{header}{rows}</sheetData>{after}</worksheet>",
            ["xl/b.xml"] =
                $"<worksheet {Main}><sheetData><row>{Text("dock")}<c><v>7</v></c></row></sheetData></worksheet>",
        };

        Remove("sites.csv");
        using var zip = ZipFile.Open(At("shop/sites.xlsm"), ZipArchiveMode.Create);
        foreach (var (name, xml) in parts)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }
    }
}
