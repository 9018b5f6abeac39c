using Cohilp.Formats.Tables.Geography;
using NetTopologySuite.Geometries;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>The rows of a file, sheet or layer, one at a time, so that a long table is never held as text.</summary>
public abstract class RowCursor : IDisposable
{
    /// <summary>The row's number as its user sees it. A layer's header is 0, and its features count from 1.</summary>
    public int Number { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Of a text file; otherwise empty.</summary>
    public virtual string Delimiter => "";

    /// <summary>Whether the first row is the header for certain, as in a database's table.</summary>
    public virtual bool HasFixedHeader => false;

    /// <summary>The system of the geometries; null for a plain table.</summary>
    public virtual CoordinateSystem? System => null;

    public virtual Geometry? Geometry => null;

    /// <summary>Moves to the next row that is not empty.</summary>
    public abstract bool MoveNext();

    /// <summary>Blank beyond the row's end.</summary>
    public abstract Cell CellAt(int column);

    /// <summary>A cell's text without making a string of it. It holds until the next row.</summary>
    public virtual ReadOnlySpan<char> TextAt(int column) => CellAt(column).Text;

    /// <summary>A cell's number, where the source has typed cells.</summary>
    public virtual double? NumberAt(int column) => CellAt(column).Number;

    internal GridRow Row()
    {
        var cells = new Cell[Count];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = CellAt(column);
        }

        return new GridRow(Number, cells) { Geometry = Geometry };
    }

    internal List<GridRow> Take(int rows) => [.. Rest().Take(rows)];

    /// <summary>The rows that have not been read yet.</summary>
    internal IEnumerable<GridRow> Rest()
    {
        while (MoveNext())
        {
            yield return Row();
        }
    }

    public abstract void Dispose();
}
