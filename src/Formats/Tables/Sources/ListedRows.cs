using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Geography;
using NetTopologySuite.Geometries;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>
/// A cursor over a reader that makes whole rows. Whatever that reader throws becomes a message that names the source.
/// </summary>
internal sealed class ListedRows(string label, string expected, IEnumerable<GridRow> rows) : RowCursor
{
    private readonly IEnumerator<GridRow> _rows = rows.GetEnumerator();
    private GridRow _row;

    public bool IsLayer { get; init; }

    public CoordinateSystem? LayerSystem { get; init; }

    public override bool HasFixedHeader => IsLayer;

    public override CoordinateSystem? System => LayerSystem;

    public override Geometry? Geometry => _row.Geometry;

    public override bool MoveNext()
    {
        while (FileFaults.Foreign(label, expected, _rows.MoveNext))
        {
            _row = _rows.Current;
            if (LayerSystem is not null || !Array.TrueForAll(_row.Cells, cell => cell.IsBlank))
            {
                Number = _row.Number;
                Count = _row.Cells.Length;
                return true;
            }
        }

        return false;
    }

    public override Cell CellAt(int column) => _row[column];

    public override void Dispose() => _rows.Dispose();
}
