using System.IO.Compression;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Formats.Tables.Sources.Workbooks;

namespace Cohilp.Tests;

/// <summary>
/// Sheets as scripts and spreadsheets store them. Each test's workbook stands for the table of sites.
/// </summary>
public sealed class WorkbookTests : ShopWorkspace
{
    [Theory]
    [InlineData("<c><f>1000*3</f><v></v></c>", 3000)]
    [InlineData("<c><f>ROUND(B2*2,0)</f></c>", 23)]
    [InlineData("<c><f>ROUND(SUM(1,0.005),2)+LEN(\"ROUND(,\")</f></c>", 8.01)]
    [InlineData("<c><f>IFERROR(B2*2,0)</f></c>", 23)]
    [InlineData("<c><f>VLOOKUP(A2,'other sheet'!A:B,2,FALSE)*rate</f></c>", 49)]
    [InlineData("<c><f>1000*3</f><v>12</v></c>", 12)]
    public void AFormulaGivesItsStoredValueOrIsWorkedOut(string cell, double expected)
    {
        Sites(Site("dock", cell));
        Assert.Equal(expected, Read().Sites[0].FixedCost!.Value[0]);
    }

    [Fact]
    public void AFormulaFilledDownMovesWithItsRow()
    {
        Sites(
            Site("dock", """<c><f t="shared" si="0" ref="D2:D3">LEN(A2)+LEN($A$2)</f></c>""")
                + Site("harbour", """<c><f t="shared" si="0"/></c>""")
        );
        Assert.Equal([8, 11], Read().Sites.Select(site => site.FixedCost!.Value[0]));
    }

    [Fact]
    public void AZeroThatOnlyHoldsAFormulasPlaceIsNotBelieved()
    {
        Sites(Site("dock", "<c><f>6*7</f><v>0</v></c>"), settings: """<calcPr fullCalcOnLoad="1"/>""");
        Assert.Equal(42, Read().Sites[0].FixedCost!.Value[0]);
    }

    [Theory]
    [InlineData("<f>SUMPRODUCT(F1:XFD1048576)</f>", "too many cells")]
    [InlineData("<f>D2+1</f>", "has no value")]
    [InlineData("<f>INDIRECT(\"B2\")</f>", "INDIRECT")]
    [InlineData("<f>NOSUCH(1)</f>", "formula")]
    [InlineData("<f>IFERROR(_xlfn.XLOOKUP(A2,A2:A3,B2:B3),0)</f>", "XLOOKUP")]
    [InlineData("<f>IFERROR(VLOOKUP(\"do*\",A2:B2,2,FALSE),0)</f>", "formula")]
    [InlineData("<f>SUBTOTAL(9,B2:C2)</f>", "SUBTOTAL")]
    [InlineData("<f>ROUNDUP(1.1*100,0)</f>", "ROUNDUP")]
    [InlineData("<f>SUMIF(A2:A3,\"dock\",B2)</f>", "SUMIF")]
    [InlineData("<f t=\"array\" ref=\"D2:D9\">B2:B9</f>", "array")]
    public void AFormulaThatCannotBeWorkedOutIsRefusedByCellWhereItIsNeeded(string formula, string cause)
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
    public void AnotherSheetIsNotReadBeyondItsFirstRows()
    {
        var damagedLater = string.Concat(Enumerable.Repeat("<row><c><v>1</v></c></row>", 2000)) + "<row><c r=\"!\">";
        Sites(
            Site("dock", ""),
            after: """<hyperlinks><hyperlink ref="A1:Z1048576"/></hyperlinks>""",
            other: damagedLater
        );
        Check.Mentions(Open().Summary[^1], "ignored", "other sheet");
    }

    [Theory]
    [InlineData("[h]:mm", 1.5, "36:00:00")]
    [InlineData("mm:ss", 210.0 / 86400, "0:03:30")]
    [InlineData("d-mmm-yy", 45000, "2023-03-15")]
    [InlineData("00000", 607, "00607")]
    [InlineData("#,##0 \"hours\";[Red]-0", 607, "607")]
    public void AFormatTellsTimesDatesAndPaddedIdsFromNumbers(string format, double number, string text) =>
        Assert.Equal(text, NumberFormats.ReaderOf(format)(Cell.Of(number)).Text);

    [Fact]
    public void ASheetsOwnNameComesBeforeTheWorkbooks()
    {
        Sites(
            Site("dock", "<c><f>rate*2</f></c>"),
            settings: """<definedName name="rate" localSheetId="1">5</definedName>"""
        );
        Assert.Equal(10, Read().Sites[0].FixedCost!.Value[0]);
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

    private void Sites(string rows, string after = "", string settings = "", string? other = null)
    {
        static string Relation(string id) => $"""<Relationship Id="{id}" Type="x/worksheet" Target="{id}.xml"/>""";
        var header = $"<row>{Text("id")}{Text("lon")}{Text("lat")}{Text("fixed_cost1")}</row>";
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"""
                <workbook xmlns:r="r">
                  <sheets><sheet name="other sheet" r:id="b"/><sheet name="sites" r:id="a"/></sheets>
                  <definedNames><definedName name="rate">'other sheet'!$B$1</definedName></definedNames>{settings}
                </workbook>
                """,
            ["xl/_rels/workbook.xml.rels"] = $"<Relationships>{Relation("a")}{Relation("b")}</Relationships>",
            ["xl/a.xml"] = $"<worksheet><sheetData>{header}{rows}</sheetData>{after}</worksheet>",
            ["xl/b.xml"] =
                $"<worksheet><sheetData>{other ?? $"<row>{Text("dock")}<c><v>7</v></c></row>"}</sheetData></worksheet>",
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
