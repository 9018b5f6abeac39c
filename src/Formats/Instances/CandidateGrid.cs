using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Instances;

/// <summary>Candidate sites on a square grid over where the demand is, for a user who has no list of them.</summary>
public sealed class CandidateGrid
{
    /// <summary>Every site of the grid is in this group.</summary>
    internal const string Group = "grid";

    // Each customer marks the points around it, which takes the square of this.
    private const int MostStepsOfReach = 20;

    // Polygons may leave few of the points, so more are looked at than a market may have sites.
    private const int MostPoints = 50 * Limits.Sites;

    // Farther out, a double no longer tells neighbouring points apart.
    private const double MostStepsFromOrigin = 1e9;

    private readonly Setting _stepSetting;
    private readonly double _step;
    private readonly double _reach;
    private readonly double? _attractiveness;

    private CandidateGrid(Setting step, Setting? reach, Setting? attractiveness)
    {
        _stepSetting = step;
        _step = step.Number() is > 0 and <= Limits.Magnitude and var length
            ? length
            : throw step.Fault("the step must be positive");
        _reach = reach?.Number() ?? _step;
        if (reach is not null && !(_reach > 0 && _reach <= MostStepsOfReach * _step))
        {
            throw reach.Fault($"the reach must be positive, and at most {MostStepsOfReach} steps");
        }

        _attractiveness = attractiveness?.Number();
        if (attractiveness is not null && _attractiveness is not (>= 0 and <= Limits.Magnitude))
        {
            throw attractiveness.Fault("it must be a finite number that is not negative");
        }
    }

    internal static string[] Keys { get; } = ["grid.step", "grid.reach", "grid.attractiveness"];

    internal static bool Takes(Setting setting) => Keys.Contains(Spelling.Key(setting.Key));

    /// <summary>Null if the settings ask for no grid.</summary>
    internal static CandidateGrid? From(IReadOnlyList<Setting> settings)
    {
        var given = Array.ConvertAll(Keys, key => settings.LastOrDefault(setting => Spelling.Key(setting.Key) == key));
        return given switch
        {
            [{ IsNone: true }, ..] or [null, null, null] => null,
            [{ } step, var reach, var attractiveness] => new CandidateGrid(step, reach, attractiveness),
            _ => throw given.OfType<Setting>().First().Fault("a grid needs grid.step too"),
        };
    }

    /// <summary>A site's column and row, if it is one of a grid's.</summary>
    public static (int Column, int Row)? CellOf(Site site) =>
        site.Groups.Contains(Group)
        && site.Id.Split('-') is [Group, var east, var north]
        && int.TryParse(east, CultureInfo.InvariantCulture, out var column)
        && int.TryParse(north, CultureInfo.InvariantCulture, out var row)
            ? (column, row)
            : null;

    /// <param name="parts">The market. Its own sites stay.</param>
    /// <param name="isAllowed">Whether a store may stand at a place.</param>
    internal InstanceParts AddTo(InstanceParts parts, Func<Point, bool> isAllowed)
    {
        if (parts.Distances is { Metric: Metric.Matrix, Router: null })
        {
            throw _stepSetting.Fault("the table of distances has none to the points of a grid");
        }

        if (parts.Sites?.Any(site => CellOf(site) is not null) == true)
        {
            throw _stepSetting.Fault("the market has a grid already");
        }

        Point[] demand =
        [
            .. parts
                .Customers.Where(customer => customer.Demand.Any(amount => amount > 0))
                .Select(customer => customer.Location)
                .OfType<Point>(),
        ];
        var (east, north) = Steps(demand, parts.Distances.IsGeographic);
        var cells = CellsNear(demand, east, north);
        var west = cells.Select(cell => cell.Column).DefaultIfEmpty().Min();
        var south = cells.Select(cell => cell.Row).DefaultIfEmpty().Min();
        Site SiteAt((int Row, int Column) cell) =>
            new(
                Invariant($"{Group}-{cell.Column - west + 1}-{cell.Row - south + 1}"),
                new Point(cell.Column * east, cell.Row * north)
            )
            {
                Attractiveness = _attractiveness,
                Groups = [Group],
            };

        bool IsUsable(Site site) =>
            site.Location is { } place
            && !(parts.Distances.IsGeographic && (Math.Abs(place.X) > 180 || Math.Abs(place.Y) > 90))
            && parts.Distances.Router?.Reaches(place) != false
            && isAllowed(place);

        Site[] sites = [.. cells.Order().Select(SiteAt).Where(IsUsable).Take(Limits.Sites + 1)];
        return sites.Length switch
        {
            0 => throw _stepSetting.Fault("no point of the grid is near any demand, and in an allowed place"),
            > Limits.Sites => throw TooFine(),
            _ => parts with { Sites = [.. parts.Sites ?? [], .. sites], Distances = DistancesWith(parts, sites) },
        };
    }

    private Distances DistancesWith(InstanceParts parts, Site[] added)
    {
        var kept = parts.Sites?.Length ?? 0;
        var firstRival = parts.Sites?.Length ?? parts.Customers.Length;
        var rivals = parts.Competitors.Length;
        if (
            parts.Distances.Router is not null
            && (long)parts.Customers.Length * (kept + added.Length + rivals) > Limits.RoadCells
        )
        {
            throw _stepSetting.Fault(
                Invariant($"its travel times are past the limit of {Limits.RoadCells:N0}; take a longer step")
            );
        }

        return parts.Distances.Regrouped(
            [.. Enumerable.Range(0, kept), .. Enumerable.Range(firstRival + rivals, added.Length)],
            [.. Enumerable.Range(firstRival, rivals)],
            [.. added.Select(site => site.Location).OfType<Point>()]
        );
    }

    private InputException TooFine() =>
        _stepSetting.Fault(Invariant($"the grid is past the limit of {Limits.Sites:N0} sites; take a longer step"));

    // In degrees, the cells are square at the market's middle latitude.
    private (double East, double North) Steps(Point[] demand, bool inDegrees)
    {
        if (!inDegrees || demand.Length == 0)
        {
            return (_step, _step);
        }

        var north = double.RadiansToDegrees(_step / StraightLine.EarthRadius);
        var middle = (demand.Min(place => place.Y) + demand.Max(place => place.Y)) / 2;
        return (north / Math.Cos(double.DegreesToRadians(middle)), north);
    }

    private HashSet<(int Row, int Column)> CellsNear(Point[] demand, double east, double north)
    {
        var cells = new HashSet<(int Row, int Column)>();
        var reach = _reach / _step;
        foreach (var (x, y) in demand.Select(place => (place.X / east, place.Y / north)))
        {
            if (cells.Count > MostPoints || !(Math.Abs(x) + Math.Abs(y) < MostStepsFromOrigin))
            {
                throw TooFine();
            }

            for (var row = (int)Math.Ceiling(y - reach); row <= y + reach; row++)
            {
                var width = Math.Sqrt(Math.Max(0, reach * reach - (row - y) * (row - y)));
                for (var column = (int)Math.Ceiling(x - width); column <= x + width; column++)
                {
                    cells.Add((row, column));
                }
            }
        }

        return cells;
    }
}
