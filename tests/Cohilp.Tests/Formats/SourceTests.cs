using System.IO.Compression;
using Cohilp.Formats.Files;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Features;
using NetTopologySuite.IO;

namespace Cohilp.Tests;

/// <summary>Files as they come.</summary>
public sealed class SourceTests : ShopWorkspace
{
    private const long LongId = 9_007_199_254_740_993;
    private static readonly (string, AttributesTable) Rival = (
        "POINT (11.51 48.11)",
        new() { { "id", "Süd" }, { "attractive", 4.5 } }
    );
    private static readonly Competitor Expected = new("Süd", new Point(11.51, 48.11), 1, 4.5);

    [Fact]
    public void AShapefileMayHaveItsOwnFolder()
    {
        Shapes("competitors/competitors.shp", Wgs84, Rival);
        Assert.Equal(Expected, Read().Competitors.Single());
    }

    [Fact]
    public void AZippedShapefileIsReadWithoutBeingUnpacked()
    {
        Shapes("../loose/competitors.shp", Wgs84, Rival);
        using (var zip = ZipFile.Open(At("shop/competitors.zip"), ZipArchiveMode.Create))
        {
            foreach (var file in Directory.GetFiles(At("loose")))
            {
                zip.CreateEntryFromFile(file, $"../../escaped/export{Path.GetExtension(file)}");
            }
        }

        Assert.Equal(Expected, Read().Competitors.Single());
        Assert.Empty(Directory.GetFileSystemEntries(At(""), "export.*", SearchOption.AllDirectories));
    }

    [Fact]
    public void TheSizeLimitHoldsInsideAZip()
    {
        Remove("competitors.csv");
        using (var zip = ZipFile.Open(At("shop/competitors.zip"), ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("competitors.csv", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1 << 20];
            for (var written = 0L; written <= InputFile.MaxBytes; written += megabyte.Length)
            {
                entry.Write(megabyte);
            }
        }

        Check.Refused(() => Read(), "competitors.zip", "unpacked", "256 MB");
    }

    [Fact]
    public void AWholeMarketMayBeAZip()
    {
        ZipFile.CreateFromDirectory(Market, At("shop.zip"), CompressionLevel.Fastest, includeBaseDirectory: true);
        Assert.Equal(InstanceFile.ToJson(Read()), InstanceFile.ToJson(InstanceFile.Read(At("shop.zip"))));
    }

    [Fact]
    public void GeoJsonMayBeNamedJson()
    {
        Table("competitors.json", GeoJson(null, ("\"id\":\"Süd\",\"attractiveness\":4.5", "POINT (11.51 48.11)")));
        Assert.Equal(Expected, Read().Competitors.Single());
    }

    [Fact]
    public void AGeoPackagesLayerIsFoundByNameOrBySettingAndKeepsLongIds()
    {
        Remove("competitors.csv");
        GeoPackage("competitors.gpkg", "north", "south");
        Check.Refused(() => Read(), "\"north\", \"south\"", "competitors.sheet");
        Assert.Equal(Expected with { Id = $"{LongId}" }, Read("competitors.layer=south").Competitors.Single());
        Warned("north", "ignored");
        Assert.Single(Read("competitors.file=competitors.gpkg#north").Competitors);
    }

    [Fact]
    public void AGeoPackageMayBeZipped()
    {
        Remove("competitors.csv");
        GeoPackage("../rivals.gpkg", "north");
        using (var zip = ZipFile.Open(At("shop/competitors.zip"), ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(At("rivals.gpkg"), "rivals.gpkg");
        }

        Assert.Equal(Expected with { Id = $"{LongId}" }, Read().Competitors.Single());
    }

    [Fact]
    public void ADbfMayStandAloneAndHoldTruthValues()
    {
        static (string, AttributesTable) Site(string id, bool isOpen) =>
            (
                "POINT (0 0)",
                new()
                {
                    { "id", id },
                    { "lon", 11.5 },
                    { "lat", 48.1 },
                    { "open", isOpen },
                }
            );
        Shapes("sites.shp", null, Site("ours", true), Site("plot", false));
        Remove("sites.shp", "sites.shx", "sites.prj");
        Assert.Equal(
            [new Site("ours", new Point(11.5, 48.1)) { Open = 1 }, new Site("plot", new Point(11.5, 48.1))],
            Read().Sites.ToArray()
        );
    }

    [Fact]
    public void TwoFilesForOneTableAreRefusedUntilOneIsChosen()
    {
        Put("shop/competitors.tsv", "id\tlon\tlat\tattractiveness\nSüd\t11.51\t48.11\t4.5\n");
        Check.Refused(() => Read(), "competitors.tsv", "competitors.csv", "competitors.file");
        Assert.Equal(Expected, Read("competitors.file=competitors.tsv").Competitors.Single());
    }

    [Fact]
    public void ASettingPointsAtAnyFile()
    {
        File.Move(At("shop/customers.csv"), At("shop/Census 2021.txt"));
        Check.Refused(() => Read(), "no table \"customers\"", "Census 2021.txt", "customers.file");
        Assert.Equal(3, Read("customers.file=Census 2021.txt").Customers.Length);
        Check.Refused(() => Read("customers.file=census.csv"), "customers.file", "no file");
    }

    [Fact]
    public void APlainTableIsJoinedToItsShapesById()
    {
        Shapes(
            "customers.shp",
            Wgs84,
            ("POINT (11.5 48.1)", new() { { "id", 1.0 } }),
            ("POINT (11.6 48.2)", new() { { "id", 2.0 } })
        );
        Put("shop/customers.csv", "id,demand\n2,20\n1,10\n");
        Assert.Equal(
            [("2", 11.6, 20), ("1", 11.5, 10)],
            Read().Customers.Select(customer => (customer.Id, customer.Location!.Value.X, customer.Demand[0]))
        );

        Put("shop/customers.csv", "id,demand\n2,20\n3,10\n");
        Check.Refused(() => Read(), "customers.csv, row 3", "matches no feature");
        Put("shop/customers.csv", "id,demand\n2,20\n");
        Check.Refused(() => Read(), "feature 1", "no row in");
    }

    [Fact]
    public void AJoinNeverChoosesBetweenTwoValues()
    {
        Shapes("customers.shp", Wgs84, ("POINT (11.5 48.1)", new() { { "id", "a" }, { "demand", 5.0 } }));
        Put("shop/customers.csv", "id,demand\na,6\n");
        Check.Refused(() => Read(), "2 columns could be \"demand1\"");
    }

    [Theory]
    [InlineData("ANSI 1252", 0, 1252, "Süd", false)]
    [InlineData("88592", 0, 28592, "Łódź", false)]
    [InlineData(null, 201, 1251, "Юг", false)]
    [InlineData(null, 87, 1252, "Süd", false)]
    [InlineData(null, 87, 65001, "Süd", false)]
    [InlineData(null, 0, 1252, "Süd", true)]
    public void ADbfsTextFollowsItsCpgThenItsLanguageByte(
        string? cpg,
        byte language,
        int codePage,
        string name,
        bool warns
    )
    {
        Shapes("competitors.shp", Wgs84, ("POINT (11.5 48.1)", new() { { "id", "########" }, { "attractive", 1.0 } }));
        var dbf = File.ReadAllBytes(At("shop/competitors.dbf"));
        var field = dbf.AsSpan(dbf.AsSpan().IndexOf("########"u8), 8);
        field.Fill((byte)' ');
        TextEncodings.Find($"{codePage}")!.GetBytes(name).CopyTo(field);
        dbf[29] = language;
        File.WriteAllBytes(At("shop/competitors.dbf"), dbf);
        Remove("competitors.cpg");
        if (cpg is not null)
        {
            Put("shop/competitors.cpg", cpg);
        }

        Assert.Equal((name, warns), (Read().Competitors[0].Id, Warnings.Count > 0));
    }

    [Fact]
    public void ALongIdInADbfKeepsItsDigits()
    {
        Shapes("competitors.shp", Wgs84, ("POINT (11.5 48.1)", new() { { "id", LongId }, { "attractive", 1.0 } }));
        Assert.Equal($"{LongId}", Read().Competitors[0].Id);
    }

    [Fact]
    public void AnOldWorkbookIsReadWithItsMergesFormatsAndErrors()
    {
        var path = Repository("tests/fixtures/saved/market.xls");
        var instance = InstanceFile.Read(path, new Dictionary<string, string> { ["competitors.file"] = "none" });
        Assert.Equal(["Süd", "007"], instance.Customers.Select(customer => customer.Id));
        Assert.Equal([90, 90], instance.Sites.Select(site => site.FixedCost!.Value[0]));
        Check.Refused(
            () => InstanceFile.Read(path, new Dictionary<string, string> { ["sites.file"] = "broken" }),
            "row 2",
            "#N/A"
        );
    }

    private void GeoPackage(string file, params string[] layers)
    {
        using var database = new SqliteConnection($"Data Source={At($"shop/{file}")};Pooling=false");
        database.Open();
        var script = $"""
            CREATE TABLE gpkg_contents (table_name, data_type);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (4326, 4326, '{Wgs84}');
            """;
        var shape = Convert.ToHexString(new GeoPackageGeoWriter().Write(new WKTReader().Read("POINT (11.51 48.11)")));
        script += string.Concat(
            layers.Select(layer =>
                $"""
                    INSERT INTO gpkg_contents VALUES ('{layer}', 'features');
                    INSERT INTO gpkg_geometry_columns VALUES ('{layer}', 'geom', 4326);
                    CREATE TABLE {layer} (geom, id, attractiveness);
                    INSERT INTO {layer} VALUES (x'{shape}', {LongId}, 4.5);
                    """
            )
        );
        using var command = new SqliteCommand(script, database);
        command.ExecuteNonQuery();
    }
}
