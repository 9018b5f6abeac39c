using System.IO.Compression;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;

namespace Cohilp.Tests;

/// <summary>Files that open without a fault, and yet do not hold what they seem to.</summary>
public sealed class DamagedFileTests : ShopWorkspace
{
    private const string Catalogue = """
        CREATE TABLE gpkg_contents (table_name, data_type);
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization_coordsys_id, definition);
        CREATE TABLE sites (id, geom);
        INSERT INTO gpkg_contents VALUES ('sites', 'features');
        INSERT INTO gpkg_geometry_columns VALUES ('sites', 'geom', 99999);
        INSERT INTO gpkg_spatial_ref_sys VALUES (99999, 99999, 'LOCAL_CS["Undefined SRS",UNIT["unknown",0]]');
        """;

    [Fact]
    public void AZipWithAChangedDigitIsRefused()
    {
        var zip = At("shop.zip");
        ZipFile.CreateFromDirectory(Market, zip, CompressionLevel.NoCompression, includeBaseDirectory: false);
        var bytes = File.ReadAllBytes(zip);
        bytes[bytes.AsSpan().IndexOf(",420"u8) + 1] = (byte)'9';
        File.WriteAllBytes(zip, bytes);
        Check.Refused(() => InstanceFile.Read(zip), "customers.csv", "checksum");
    }

    [Fact]
    public void AZippedGeoPackageKeepsTheEditsInItsLog()
    {
        using var database = Sites(At("sites.gpkg"), "PRAGMA journal_mode = WAL;", Point());
        using (var zip = ZipFile.Open(At("shop/sites.zip"), ZipArchiveMode.Create))
        {
            foreach (var name in new[] { "sites.gpkg", "sites.gpkg-wal" })
            {
                using var open = new FileStream(At(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                using var entry = zip.CreateEntry(name).Open();
                open.CopyTo(entry);
            }
        }

        Assert.Equal("dock", Assert.Single(Read("crs=EPSG:4326").Sites).Id);
    }

    [Fact]
    public void AnUndefinedSystemMustBeNamed()
    {
        Sites(At("shop/sites.gpkg"), "", Point()).Dispose();
        Check.Refused(() => Read(), "without a coordinate system", "sites.crs");
        Assert.Equal(new Point(11.5, 48.1), Read("sites.crs=EPSG:4326").Sites[0].Location);
    }

    [Fact]
    public void ACurvedShapeIsRefused()
    {
        byte[] emptyMultiSurface = [1, 12, 0, 0, 0, 0, 0, 0, 0];
        Sites(At("shop/sites.gpkg"), "", emptyMultiSurface).Dispose();
        Check.Refused(() => Read("crs=EPSG:4326"), "feature 1", "curve");
    }

    private static byte[] Point() => new WKBWriter().Write(new NetTopologySuite.Geometries.Point(11.5, 48.1));

    private SqliteConnection Sites(string path, string pragma, byte[] shape)
    {
        Remove("sites.csv");
        var database = new SqliteConnection($"Data Source={path};Pooling=false");
        database.Open();
        using var command = new SqliteCommand(
            $"{pragma} {Catalogue} INSERT INTO sites VALUES ('dock', $shape)",
            database
        );
        command.Parameters.AddWithValue("$shape", (byte[])[(byte)'G', (byte)'P', 0, 1, 0, 0, 0, 0, .. shape]);
        command.ExecuteNonQuery();
        return database;
    }
}
