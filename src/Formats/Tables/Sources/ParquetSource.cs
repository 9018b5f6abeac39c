using System.Text.Json.Nodes;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Model.Support;
using NetTopologySuite.IO;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>
/// A Parquet or GeoParquet file as a table. A field of a struct is a column such as <c>names.primary</c>. Lists and maps, which
/// have several values in a row, are left out.
/// </summary>
internal static class ParquetSource
{
    private const string Expected = "a Parquet file";

    public static RowCursor Open(StoredFile file)
    {
        file.CheckSize(InputFile.MaxStreamedBytes);
        var shapes = FileFaults.Foreign(file.Label, Expected, () => ShapesOf(file));
        return new ListedRows(file.Label, Expected, Rows(file, shapes?.Column))
        {
            IsLayer = true,
            LayerSystem = shapes?.System,
        };
    }

    /// <summary>Whether it is GeoParquet. A file that cannot be read says why once it is opened.</summary>
    public static bool HasShapes(StoredFile file)
    {
        try
        {
            return FileFaults.Foreign(file.Label, Expected, () => ShapesOf(file)) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    // The reader must seek, which it cannot do in a zip.
    private static Stream Content(StoredFile file) =>
        file.DiskPath is null ? new MemoryStream(file.ReadBytes()) : file.Open();

    // It is null for a plain table.
    private static (string Column, CoordinateSystem System)? ShapesOf(StoredFile file)
    {
        using var stream = Content(file);
        var reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
        if (!reader.CustomMetadata.TryGetValue("geo", out var text) || JsonNode.Parse(text) is not { } geo)
        {
            return null;
        }

        var name = (string?)geo["primary_column"] ?? throw new InvalidDataException("it names no column of shapes");
        var column = geo["columns"]?[name]?.AsObject();
        if (column is null || (string?)column["encoding"] != "WKB")
        {
            throw new InvalidDataException("its shapes are not in WKB; save it with that encoding");
        }

        // GeoParquet is in degrees unless it has a "crs", which may be null for one that is not known.
        var system =
            !column.TryGetPropertyValue("crs", out var crs) ? CoordinateSystem.Degrees
            : (crs as JsonObject)?["id"] is { } id ? CoordinateSystem.FromName($"{id["authority"]}:{id["code"]}")
            : CoordinateSystem.Undeclared("without a coordinate system that has a code");
        return (name, system);
    }

    private static IEnumerable<GridRow> Rows(StoredFile file, string? shapeColumn)
    {
        using var stream = Content(file);
        var reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
        var byKind = reader
            .Schema.DataFields.Where(field => field.MaxRepetitionLevel == 0)
            .ToLookup(field => NameOf(field) == shapeColumn);
        DataField[] fields = [.. byKind[false]];
        yield return new GridRow(0, Array.ConvertAll(fields, field => new Cell(NameOf(field))));

        var shapes = new WKBReader();
        var number = 0;
        for (var group = 0; group < reader.RowGroupCount; group++)
        {
            using var rows = reader.OpenRowGroupReader(group);
            var columns = Array.ConvertAll(fields, field => Values(rows, field));
            var blobs = byKind[true].Select(field => Values(rows, field)).SingleOrDefault();
            for (var row = 0; row < rows.RowCount; row++)
            {
                number++;
                yield return new GridRow(number, Array.ConvertAll(columns, column => ToCell(column[row])))
                {
                    Geometry = blobs?[row] is byte[] blob ? shapes.Read(blob) : null,
                };
            }
        }
    }

    private static string NameOf(DataField field) => string.Join('.', field.Path.ToList());

    private static object?[] Values(ParquetRowGroupReader rows, DataField field)
    {
        if (rows.RowCount > Limits.MatrixCells)
        {
            throw new InvalidDataException(Invariant($"it has a group of more than {Limits.MatrixCells:N0} rows"));
        }

        using var column = rows.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult();
        return Spread((dynamic)column, field.MaxDefinitionLevel, (int)rows.RowCount);
    }

    // A column stores only the values that are there. A row has one if all that holds it is defined.
    private static object?[] Spread<T>(RawColumnData<T> column, int fullyDefined, int rows)
        where T : struct
    {
        var values = new object?[rows];
        var next = 0;
        for (var row = 0; row < rows; row++)
        {
            if (fullyDefined == 0 || column.DefinitionLevels[row] == fullyDefined)
            {
                // The library lends its buffers, so texts and bytes are copied.
                values[row] = column.Values[next] switch
                {
                    ReadOnlyMemory<char> text => text.ToString(),
                    ReadOnlyMemory<byte> bytes => bytes.ToArray(),
                    var other => other,
                };
                next++;
            }
        }

        return values;
    }

    private static Cell ToCell(object? value) =>
        value switch
        {
            null or double.NaN or float.NaN => Cell.Blank,
            string text => new Cell(text),
            byte[] => new Cell("(binary)") { Fault = "it holds binary data" },
            double number => Cell.Of(number),
            float or decimal or sbyte or byte or short or ushort or int or uint or long or ulong => Cell.OfDigits(
                Invariant($"{value}")
            ),
            _ => new Cell(Invariant($"{value}")),
        };
}
