using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Notices a layer whose columns put its rows elsewhere than its shapes do, as where people live in a tract.</summary>
internal static class OwnCentres
{
    // Columns are often a rounded copy of the centroid.
    private const double ShareOfShape = 0.05;
    private const double LeastKm = 0.02;

    public static void Compare(PlaceTable places)
    {
        var table = places.Table;
        if (
            table.Candidates("longitude") is not [var east]
            || table.Candidates("latitude") is not [var north]
            || IsInternalPoint(table.Headers[east])
            || places.System is null
            || Unprojection.Of(places.System) is not { } toDegrees
        )
        {
            return;
        }

        bool IsElsewhere(GridRow row, int index)
        {
            if (
                places.Points[index] is not { } centre
                || places.Shapes[index]?.EnvelopeInternal is not { } box
                || Degrees(row[east]) is not { } x
                || Degrees(row[north]) is not { } y
            )
            {
                return false;
            }

            var size = StraightLine.Kilometres(
                toDegrees(new Point(box.MinX, box.MinY)),
                toDegrees(new Point(box.MaxX, box.MaxY))
            );
            return StraightLine.Kilometres(toDegrees(centre), new Point(x, y)) > Math.Max(LeastKm, ShareOfShape * size);
        }

        var count = table.Rows.Where(IsElsewhere).Count();
        if (count > 0)
        {
            table.AskAbout(
                east,
                $"and the latitude put {Wording.Count(count, "row")} elsewhere than the centroid of its shape",
                new Remedy("they are the places", $"{table.Name}.longitude", table.Headers[east].Text)
            );
        }
    }

    // The US census's point only lies inside a shape, and says no more of where people live than the centroid.
    private static bool IsInternalPoint(Header header) =>
        header.Text.StartsWith("intpt", StringComparison.OrdinalIgnoreCase);

    private static double? Degrees(Cell cell) =>
        cell.Number ?? (NumberText.Readings(cell.Text) is var (point, comma) ? point ?? comma : null);
}
