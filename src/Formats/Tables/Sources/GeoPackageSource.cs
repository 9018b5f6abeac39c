using System.Buffers.Binary;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Model.Support;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>The layers and attribute tables of a GeoPackage.</summary>
/// <param name="file">The file.</param>
/// <param name="log">Its write-ahead log, which holds the latest edits while a GIS has it open.</param>
internal sealed class GeoPackageSource(StoredFile file, StoredFile? log)
{
    private const string Expected = "a GeoPackage";

    // A view can run any query, for any time, so the catalogue is read only where it is plain tables.
    private const string CatalogueViews =
        "SELECT count(*) FROM sqlite_master WHERE type = 'view' AND name LIKE 'gpkg%'";
    private const string Layers = """
        SELECT contents.table_name, master.type
        FROM gpkg_contents AS contents JOIN sqlite_master AS master ON master.name = contents.table_name COLLATE NOCASE
        WHERE contents.data_type IN ('features', 'attributes', 'aspatial') AND master.type IN ('table', 'view')
        """;
    private const string GeometryColumns = """
        SELECT geometry.table_name, geometry.column_name, system.srs_id, system.organization_coordsys_id, system.definition
        FROM gpkg_geometry_columns AS geometry LEFT JOIN gpkg_spatial_ref_sys AS system USING (srs_id)
        """;

    public TableSource[] Sources()
    {
        file.CheckSize(InputFile.MaxStreamedBytes);
        return FileFaults.Foreign(file.Label, Expected, () =>
        {
            using var database = new Database(file, log);
            if (database.Query(CatalogueViews).Single()[0] is not 0L)
            {
                throw new InvalidDataException("its catalogue has views");
            }

            var hasGeometry = database.Query("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").Any();
            var geometries = hasGeometry ? database.Query(GeometryColumns).ToArray() : [];
            return database
                .Query(Layers)
                .Select(layer =>
                    Source(
                        (string)layer[0],
                        isView: layer[1] is "view",
                        Array.Find(geometries, row => row[0].Equals(layer[0]))
                    )
                )
                .ToArray();
        });
    }

    // The standard reserves the numbers -1 and 0 for systems that are not defined. GDAL also writes "Undefined SRS".
    private static CoordinateSystem SystemOf(object[] geometry) =>
        geometry[2..] switch
        {
            [_, _, string local] when local.Contains("[\"Undefined", StringComparison.OrdinalIgnoreCase) =>
                CoordinateSystem.Undeclared("without a coordinate system"),
            [long and > 0, _, string definition] when definition.Contains('[') => CoordinateSystem.FromWkt(definition),
            [long and > 0, long code, _] => CoordinateSystem.FromName(Invariant($"EPSG:{code}")),
            _ => CoordinateSystem.Undeclared("without a coordinate system"),
        };

    // The geometry library knows only the seven straight types, and misreads the others.
    private static byte[] WithoutCurves(byte[] blob, int feature)
    {
        const int HeaderBytes = 8;
        const int LastStraightType = 7;
        int[] envelopeBytes = [0, 32, 48, 48, 64];
        var shape = blob.AsSpan(HeaderBytes + envelopeBytes[(blob[3] >> 1) & 7]);
        var type =
            shape[0] == 1
                ? BinaryPrimitives.ReadUInt32LittleEndian(shape[1..])
                : BinaryPrimitives.ReadUInt32BigEndian(shape[1..]);

        // Thousands, or the highest bits, mark heights and measures.
        return (type & 0xFFFF) % 1000 <= LastStraightType
            ? blob
            : throw new InvalidDataException(
                Invariant($"feature {feature} is a curve or a curved surface; export the layer as polygons")
            );
    }

    private static Cell ToCell(object value) =>
        value switch
        {
            long whole => new Cell(whole.ToString(CultureInfo.InvariantCulture), whole),
            double number => Cell.Of(number),
            string text => new Cell(text),
            DBNull => Cell.Blank,
            _ => new Cell("(binary)") { Fault = "it holds binary data" },
        };

    private TableSource Source(string table, bool isView, object[]? geometry)
    {
        var label = $"{file.Label}, layer {Wording.Quote(table)}";
        RowCursor Open(ReadOptions options) =>
            isView
                ? throw new InputException($"{label}: it is a view, which is not run; export it as a layer of its own")
                : new ListedRows(label, Expected, Rows(table, geometry?[1] as string))
                {
                    IsLayer = true,
                    LayerSystem = geometry is null ? null : SystemOf(geometry),
                };
        return new TableSource(table, label, file, Open) { IsGeodata = geometry is not null };
    }

    private IEnumerable<GridRow> Rows(string table, string? geometryColumn)
    {
        using var database = new Database(file, log);
        using var reader = database.Read($"SELECT * FROM \"{table.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
        var shapeColumn = geometryColumn is null ? -1 : reader.GetOrdinal(geometryColumn);
        int[] columns = [.. Enumerable.Range(0, reader.FieldCount).Where(column => column != shapeColumn)];
        yield return new GridRow(0, Array.ConvertAll(columns, column => new Cell(reader.GetName(column))));

        var shapes = new GeoPackageGeoReader();
        for (var number = 1; reader.Read(); number++)
        {
            yield return new GridRow(number, Array.ConvertAll(columns, column => ToCell(reader.GetValue(column))))
            {
                Geometry =
                    shapeColumn >= 0 && reader.GetValue(shapeColumn) is byte[] blob
                        ? shapes.Read(WithoutCurves(blob, number))
                        : null,
            };
        }
    }

    private sealed class Database : IDisposable
    {
        private readonly TemporaryFolder? _unpacked;
        private readonly SqliteConnection _connection;

        public Database(StoredFile file, StoredFile? log)
        {
            // SQLite needs a real file, so one from a zip is unpacked under a name of our own.
            _unpacked = file.DiskPath is null ? new TemporaryFolder() : null;
            var path = Path.GetFullPath(_unpacked?.File("layers.gpkg") ?? file.Label);
            var settings = new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = SqliteOpenMode.ReadOnly,
                Pooling = false,
            };
            _connection = new SqliteConnection(settings.ConnectionString);
            try
            {
                if (_unpacked is not null)
                {
                    Unpack(file, path);
                    Unpack(log, $"{path}-wal");
                }

                _connection.Open();
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        private static void Unpack(StoredFile? file, string path)
        {
            if (file is not null)
            {
                file.CheckSize(InputFile.MaxStreamedBytes);
                using var packed = file.Open();
                using var copy = File.Create(path);
                packed.CopyTo(copy);
            }
        }

        public SqliteDataReader Read(string query) => new SqliteCommand(query, _connection).ExecuteReader();

        public IEnumerable<object[]> Query(string query)
        {
            using var reader = Read(query);
            while (reader.Read())
            {
                var values = new object[reader.FieldCount];
                reader.GetValues(values);
                yield return values;
            }
        }

        public void Dispose()
        {
            _connection.Dispose();
            _unpacked?.Dispose();
        }
    }
}
