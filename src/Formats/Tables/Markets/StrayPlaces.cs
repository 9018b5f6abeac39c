using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Model.Problem;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Finds the places that lie far from the market, with the likely cause.</summary>
internal sealed class StrayPlaces
{
    // A market thins out gradually. A place this many times as far out as all before it is not a part of it.
    private const double Leap = 8;
    private const double LeastLeapKm = 30;

    // More customers than this beyond a leap are a second region, and not a slip.
    private const double MostStrayShare = 0.25;

    private const string Uncovered =
        "The list of stores seems not to cover that area, so a new one would have it all to itself.";

    private readonly bool _inDegrees;
    private readonly Point _centre;
    private readonly double _radius;

    private StrayPlaces(Point[] customers, Point[] all, bool inDegrees)
    {
        _inDegrees = inDegrees;
        _centre = Globe.Middle(customers, inDegrees);
        double[] ofCustomers = [.. customers.Select(Distance).Order()];
        var mostStray = Math.Max(customers.Length > 2 ? 1 : 0, (int)(MostStrayShare * customers.Length));
        _radius = ofCustomers[^(1 + mostStray)];
        foreach (var distance in all.Select(Distance).Order())
        {
            var isLeap = distance > Leap * _radius && (inDegrees ? distance > _radius + LeastLeapKm : _radius > 0);
            if (isLeap)
            {
                break;
            }

            _radius = Math.Max(_radius, distance);
        }
    }

    /// <summary>Returns whether a table has lost rows.</summary>
    public static bool Screen(MarketPlaces places)
    {
        Point[] customers = [.. places.Customers.Points.OfType<Point>()];
        if (customers.Length == 0)
        {
            return false;
        }

        var inDegrees = places.Frame.IsGeographic;
        var market = new StrayPlaces(
            customers,
            [.. places.All.SelectMany(table => table.Points).OfType<Point>()],
            inDegrees
        );
        var coverage = new Coverage(places.Stores, inDegrees);
        return places.All.Any(table => market.Screen(table, table == places.Customers ? coverage : null));
    }

    /// <summary>
    /// Asks about x and y that are probably degrees: a small patch, far from the origin, of numbers that degrees could
    /// be.
    /// </summary>
    public static void AskAboutDegrees(PlaceTable[] tables)
    {
        Point[] places = [.. tables.SelectMany(table => table.Points).OfType<Point>()];
        if (
            tables.Any(table => table.System != CoordinateSystem.Plane)
            || places.Length == 0
            || !places.All(CouldBeDegrees)
        )
        {
            return;
        }

        var extent = Math.Max(
            places.Max(place => place.X) - places.Min(place => place.X),
            places.Max(place => place.Y) - places.Min(place => place.Y)
        );
        var isAwayFromOrigin = places.Min(place => double.Hypot(place.X, place.Y)) > extent / 2;
        var hasFractions =
            places.Count(place => !double.IsInteger(place.X) && !double.IsInteger(place.Y)) > places.Length / 2;
        if (isAwayFromOrigin && hasFractions)
        {
            tables[0]
                .Table.Set.Account.Ask(
                    $"{tables[0].Table.Label}: x and y look like degrees of longitude and latitude.",
                    new Remedy("they are", "metric", Spelling.Of(Metric.GreatCircle)),
                    new Remedy("they lie on a plane", "metric", Spelling.Of(Metric.Euclidean))
                );
        }
    }

    private static bool CouldBeDegrees(Point place) => Math.Abs(place.X) <= 180 && Math.Abs(place.Y) <= 90;

    private double Distance(Point place) => StraightLine.Distance(_centre, place, _inDegrees);

    private bool IsNear(double x, double y) =>
        Distance(new Point(x, y)) <= Math.Max(3 * _radius, _inDegrees ? LeastLeapKm : 0);

    private bool Screen(PlaceTable table, Coverage? coverage)
    {
        int[] placed = [.. Enumerable.Range(0, table.Points.Length).Where(row => table.Points[row] is not null)];
        int[] far = [.. placed.Where(row => Distance(table.Points[row].GetValueOrDefault()) > _radius)];
        var isWholeTable = far.Length == placed.Length;
        if (far.Length > 0 && isWholeTable && far.All(row => table.Points[row] is var (x, y) && IsNear(y, x)))
        {
            var axes = _inDegrees ? "longitude and latitude" : "x and y";
            throw table.Table.Fault(
                table.Table.Rows[far[0]],
                table.Fields?.X.Index,
                $"these places lie far from the customers, but among them if {axes} are swapped; "
                    + "one of the two tables has them the wrong way round"
            );
        }

        var isOdd = far.Length <= Math.Max(1, MostStrayShare * placed.Length);
        string? CauseOf(int row)
        {
            var place = table.Points[row].GetValueOrDefault();
            var slip = Distance(place) > _radius ? Slip(place, isWholeTable) : null;
            return slip
                ?? (
                    coverage?.Misses(place) == true ? Uncovered
                    : isOdd && Distance(place) > _radius ? "Check its coordinates."
                    : null
                );
        }

        // A list of the whole country has many stores that are far away. They draw next to nobody, which is right.
        int[] doubtful = [.. placed.Where(row => CauseOf(row) is not null)];
        if (far.Except(doubtful).ToArray() is [var first, ..] remote)
        {
            table.Table.Set.Account.Warn(
                $"{table.Table.Place(table.Table.Rows[first], null)}: {Describe(table, remote, null)}"
            );
        }

        return DoubtfulRows.Settle(table.Table, Suspicion.Far, [.. doubtful.Select(row => table.Table.Rows[row])], () =>
            string.Join(
                " Also ",
                doubtful
                    .GroupBy(CauseOf)
                    .Select(rows => $"{Describe(table, [.. rows], rows.Key == Uncovered ? coverage : null)} {rows.Key}")
            )
        );
    }

    private string Describe(PlaceTable table, int[] rows, Coverage? stores)
    {
        var who = rows.Length == table.Points.Length ? $"all {table.Table.Name} " : "";
        var first = table.Points[rows[0]].GetValueOrDefault();
        var distance = Invariant($"{stores?.DistanceTo(first) ?? Distance(first):N0}{(_inDegrees ? " km" : "")}");
        return $"far from {(stores is null ? "the market" : "every store")}, by {distance}: {who}{Account.SomeQuoted(rows.Select(row => table.Ids[row]))}.";
    }

    // Null where nothing shows that the place is wrong.
    private string? Slip(Point place, bool isWholeTable) =>
        place switch
        {
            (0, 0) => "It stands at 0, 0, which is what a failed geocoding leaves.",
            var (x, y) when IsNear(y, x) => "Its two coordinates are probably swapped.",
            var (x, y) when IsNear(-x, y) || IsNear(x, -y) || IsNear(-x, -y) =>
                "A coordinate has probably lost or gained a minus sign.",
            _ when !_inDegrees && CouldBeDegrees(place) && !CouldBeDegrees(_centre) =>
                "Its x and y are probably degrees, while the market is in a projection.",
            _ when !_inDegrees && isWholeTable =>
                "The table is probably in another projection or unit; the settings TABLE.crs name each table's.",
            _ when isWholeTable => "The table is probably of another market.",
            _ => null,
        };
}
