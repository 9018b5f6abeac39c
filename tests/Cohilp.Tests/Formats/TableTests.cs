using System.Text;
using ClosedXML.Excel;
using Cohilp.Formats.Files;

namespace Cohilp.Tests;

public sealed class TableTests : TableWorkspace
{
    private static readonly Dictionary<string, Func<string, string>> Ways = new()
    {
        ["CRLF"] = text => text.ReplaceLineEndings("\r\n"),
        ["CR"] = text => text.ReplaceLineEndings("\r"),
        ["tabs"] = text => Rewrite(text, "\t", number => $"{number}"),
        ["semicolons and decimal commas"] = text =>
            Rewrite(text, ";", number => Invariant($"{number}").Replace('.', ',')),
        ["German thousands"] = text =>
            Rewrite(text, ";", number => number.ToString("#,0.####", CultureInfo.GetCultureInfo("de-DE"))),
        ["French thousands"] = text =>
            Rewrite(text, ";", number => number.ToString("#,0.####", CultureInfo.GetCultureInfo("fr-FR"))),
        ["English thousands"] = text => Rewrite(text, ",", number => Invariant($"\"{number:#,0.####}\"")),
        ["currency"] = text =>
            Rewrite(text, ",", number => number > 100 ? Invariant($"\"${number:#,0.##}\"") : Invariant($"{number}")),
        ["full-width digits"] = text =>
            Rewrite(text, ",", number => string.Concat(Invariant($"{number}").Select(c => (char)(c + 0xFEE0)))),
        ["sep line"] = text => "sep=;\n" + Rewrite(text, ";", number => Invariant($"{number}")),
        ["title and empty rows"] = text =>
            "Market survey, spring\n,,\n\n" + text.Replace("\n", "\n\n,,\n", StringComparison.Ordinal),
        ["stray spaces"] = text =>
            text.Replace(",", " , ", StringComparison.Ordinal).Replace("\n", "\u00a0\n ", StringComparison.Ordinal),
        ["shouted headers"] = text =>
            text[..text.IndexOf('\n')].ToUpperInvariant().Replace('_', ' ') + text[text.IndexOf('\n')..],
        ["other columns"] = text =>
            string.Concat(
                text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select((line, n) => $"\"note\n{n}\",{line},\n")
            ),
    };

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    [Fact]
    public void CleanTablesMeanWhatTheySay()
    {
        var instance = InstanceFile.Read(Folder(), warn: Warnings.Add);
        Assert.Equal(
            ("shore", 500, "0607.10", 1, 2, true),
            (
                instance.Name,
                instance.Decay.Offset,
                instance.Customers[0].Id,
                instance.Sites[1].Open,
                instance.Competitors[0].Level,
                instance.Distances.IsGeographic
            )
        );
        Assert.Equal(
            [1500.5, 7000, 6400, 6400, 3100],
            instance.Distances.ToSites[0].Concat(instance.Distances.ToCompetitors[0])
        );
        Assert.Empty(Warnings);
        Assert.Equal(
            Metric.GreatCircle,
            InstanceFile.Read(Folder((name, text) => name == "distances" ? null : text)).Distances.Metric
        );
    }

    [Theory]
    [MemberData(nameof(WayNames))]
    public void TablesAsPeopleSaveThemReadTheSame(string way) =>
        Assert.Equal(Canonical(Folder()), Canonical(Folder((_, text) => Ways[way](text))));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("windows-1252")]
    public void EncodingsReadTheSame(string encoding) =>
        Assert.Equal(Canonical(Folder()), Canonical(Folder(encoding: TextEncodings.Find(encoding))));

    [Fact]
    public void AnotherCodePageCanBeNamed()
    {
        var folder = Folder(
            (_, text) => text.Replace("c3", "Şişli", StringComparison.Ordinal),
            TextEncodings.Find("windows-1254")
        );
        Assert.Contains("Şişli", Canonical(folder, ("encoding", "windows-1254")), StringComparison.Ordinal);
        Assert.Empty(Warnings);
        Canonical(folder);
        Assert.Contains(Warnings, warning => warning.Contains("Windows-1252", StringComparison.Ordinal));
    }

    [Fact]
    public void WideDistancesAndOwnHeadersReadTheSame()
    {
        var expected = Canonical(Folder());
        Assert.Equal(
            expected,
            Canonical(
                Folder(
                    (name, text) =>
                        name == "distances"
                            ? "Drive times\n,R,a,B,C\nc3,12500,11000,13000,2750\n0607.10,3100,1500.5,7000,6400\nÜsküdar,5000,9000,2500,12000\n"
                            : text
                )
            )
        );
        Assert.Equal(
            expected,
            Canonical(
                FolderWith("customers", "id,lon,lat,demand1", "Tract,East,lat,POP 2000"),
                ("customers.id", "tract"),
                ("Customers.Lon", "east"),
                ("customers.demand1", "POP_2000")
            )
        );
    }

    [Fact]
    public void AWorkbookMayHaveTitlesFormulasAndNumbersForIds()
    {
        var expected = Canonical(Folder());
        using (var workbook = new XLWorkbook(Put("market.xlsx", InstanceFile.Read(Folder()))))
        {
            var customers = workbook.Worksheet("customers");
            customers.Cell("D2").FormulaA1 = "=41000+350";
            customers.Cell("A2").SetValue(607.1).Style.NumberFormat.Format = "0000.00";
            customers.Row(1).InsertRowsAbove(2);
            (customers.Cell("A1").Value, customers.Name) = ("Our customers", "Customers ");
            workbook.AddWorksheet("Notes").Cell("A1").Value = "anything";
            workbook.Save(new SaveOptions { EvaluateFormulasBeforeSaving = true });
        }

        Assert.Equal(expected, Canonical(At("market.xlsx")));
    }

    [Theory]
    [InlineData("customers", "987", "", "customers.csv, row 3, column \"demand1\"", "Headers found: \"id\", \"lon\"")]
    [InlineData("customers", "987", "lots", "row 3, column \"demand1\"", "\"lots\" is not a number")]
    [InlineData("customers", "640", "-640", "row 3, column \"demand2\"", "negative")]
    [InlineData("customers", "41350", "41,350", "row 2", "quotation marks")]
    [InlineData("customers", "demand2", "weekly", "no column \"demand2\"", "\"weekly\"")]
    [InlineData("customers", "demand2", "Demand 1", "row 1", "2 columns")]
    [InlineData("customers", "c3", "Üsküdar", "row 4, column \"id\"", "duplicate")]
    [InlineData("customers", "c3", "\"c3", "row 4", "never closed")]
    [InlineData("customers", "41.1", "141.1", "row 4, column \"lat\"", "swapped")]
    [InlineData("sites", "lon,lat", "lat,lon", "sites.csv", "swapped")]
    [InlineData("sites", "lon,lat", "x,y", "sites.csv", "cannot be mixed")]
    [InlineData("sites", "express", "kiosk", "row 3, column \"open\"", "1 or \"express\"")]
    [InlineData("levels", "60.5", "0", "levels.csv, row 2, column \"attractiveness_cost\"", "no optimum")]
    [InlineData("distances", "0607.10,B", "607.1,B", "row 3, column \"customer\"", "drops zeros")]
    [InlineData("distances", "c3,R", "c3,Q", "row 13, column \"facility\"", "matches no site or competitor")]
    [InlineData("distances", "c3,R", "c3,A", "row 13", "already have")]
    [InlineData("settings", "decay.offset", "decay.ofset", "settings.csv, row 3", "did you mean \"decay.offset\"")]
    [InlineData("settings", "500", "-1", "settings.csv, row 3", "negative")]
    public void SlipsAreRefusedWithTheirPlace(string table, string from, string to, string place, string cause) =>
        Check.Refused(() => Canonical(FolderWith(table, from, to)), place, cause);

    [Theory]
    [InlineData("distances", "c3,R,12500\n", "", "1 pair")]
    [InlineData("settings", "500", "1", "decay.offset 1 has almost no effect")]
    public void LikelySlipsAreWarnedOf(string table, string from, string to, string warning)
    {
        Canonical(FolderWith(table, from, to));
        Check.Mentions(Assert.Single(Warnings), warning);
    }

    [Fact]
    public void AnAmbiguousNumberIsNeverGuessed()
    {
        var folder = Folder(
            (name, text) =>
                name == "levels"
                    ? "name;fixed_cost;attractiveness_cost\nexpress;9.000;60\nsupermarket;40.000;200\n"
                    : text
        );
        Check.Refused(
            () => Canonical(folder),
            "levels.csv, row 2, column \"fixed_cost\"",
            "ambiguous",
            "decimal=comma"
        );
        Check.Mentions(Canonical(folder, ("decimal", "comma")), "\"fixedCost\":9000");
    }

    [Theory]
    [InlineData("copy.xlsx")]
    [InlineData("copy")]
    [InlineData("copy.json")]
    public void ConvertingLosesNothing(string name)
    {
        string[] ids =
        [
            "=1+1",
            "'=x",
            "'quoted",
            "007",
            " padded ",
            "a,b;\"c\"\nd",
            "1e5",
            "@x",
            "customer",
            "東京",
            "_x0041_",
        ];
        for (var seed = 0; seed < 40; seed++)
        {
            var plain = RandomInstances.Tiny(seed, mostCustomers: ids.Length);
            var instance = new Instance(
                plain.Levels.Select(
                    (level, h) => level with { Name = seed % 2 == 0 ? ids[h] : null, FixedCost = level.FixedCost / 7 }
                ),
                plain.Customers.Select(
                    (customer, j) =>
                        customer with
                        {
                            Id = ids[j],
                            Demand = [.. customer.Demand.Select(demand => demand / 3 + 0.125)],
                        }
                ),
                seed % 5 == 0 && plain.Distances.Metric != Metric.Matrix
                    ? null
                    : plain.Sites.Select((site, i) => site with { Id = ids[(i + seed) % ids.Length] }),
                plain.Competitors.Select((rival, c) => rival with { Id = ids[c] }),
                plain.Distances,
                plain.Decay,
                plain.Hierarchy,
                ids[seed % ids.Length]
            );
            Assert.Equal(InstanceFile.ToJson(instance), Canonical(Put($"{seed}/{name}", instance)));
        }
    }

    [Fact]
    public void InputPastALimitIsRefused()
    {
        using (var huge = File.Create(At("huge.json")))
        {
            huge.SetLength(InputFile.MaxBytes + 1);
        }

        using (
            var archive = System.IO.Compression.ZipFile.Open(
                At("packed.xlsx"),
                System.IO.Compression.ZipArchiveMode.Create
            )
        )
        {
            System.IO.Compression.ZipFileExtensions.CreateEntryFromFile(
                archive,
                At("huge.json"),
                "xl/sharedStrings.xml",
                System.IO.Compression.CompressionLevel.Fastest
            );
        }

        Check.Refused(() => Canonical(At("huge.json")), "limit of 256 MB");
        Check.Refused(() => Canonical(At("packed.xlsx")), "unpacked");
        Check.Refused(() => InstanceFile.Write(InstanceFile.Read(Folder()), At("market")), "not an empty folder");
    }

    // Ids are left alone, as a spreadsheet leaves text.
    private static string Rewrite(string text, string delimiter, Func<decimal, string> write) =>
        new StringBuilder()
            .AppendJoin(
                '\n',
                text.Split('\n')
                    .Select(line =>
                        string.Join(
                            delimiter,
                            line.Split(',')
                                .Select(
                                    (cell, column) =>
                                        column > 0
                                        && decimal.TryParse(cell, CultureInfo.InvariantCulture, out var number)
                                            ? write(number)
                                            : cell
                                )
                        )
                    )
            )
            .ToString();
}
