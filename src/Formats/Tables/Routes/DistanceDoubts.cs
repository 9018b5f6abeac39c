using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>Looks at a table of distances as a whole: for one triangle, a missing diagonal, and codes for no route.</summary>
internal sealed class DistanceDoubts
{
    // The pairs of three places. One pair alone may as well be a one-way street.
    private const int SmallestTriangle = 3;

    // A time in whole minutes may round to 0 over a short way.
    private const double FarKm = 1;
    private const double FarShareOfFarthest = 0.1;

    // Two stores at one place are about as far from anyone.
    private const double UnlikeRatio = 1.25;
    private const int ComparedCustomers = 20;

    private readonly TableContext _context;
    private readonly PlaceIds _ids;
    private readonly DistanceMatrix _matrix;
    private readonly Action<string> _warn;
    private readonly string[] _facilityIds;
    private readonly Point?[] _facilityPoints;

    // By facility, the customer with its id.
    private readonly int?[] _namesake;

    public DistanceDoubts(TableContext context, PlaceIds ids, DistanceMatrix matrix, Action<string> warn)
    {
        _context = context;
        _ids = ids;
        _matrix = matrix;
        _warn = warn;
        _facilityIds = [.. ids.Sites.Ids, .. ids.Competitors.Ids];
        _facilityPoints = [.. ids.SitePoints, .. ids.CompetitorPoints];
        _namesake = Array.ConvertAll(_facilityIds, ids.Customers.Exact);
    }

    /// <summary>Fills in a table that gives each pair of places once, and blanks or zeros for the way back.</summary>
    /// <param name="readReversed">Reads the table in the other direction.</param>
    public void CompleteTriangle(Func<DistanceMatrix> readReversed)
    {
        var isStated = _context.Settings["distances.symmetric"]?.IsYes();
        if (
            isStated == false
            || _namesake.All(customer => customer is null)
            || !Pairs().Any(pair => !IsGiven(_matrix, pair))
        )
        {
            return;
        }

        var reversed = readReversed();
        bool IsMirrored((int Customer, int Facility) pair) => !IsGiven(_matrix, pair) && IsGiven(reversed, pair);
        var filled = Pairs().LongCount(IsMirrored);
        var isTriangle =
            filled >= SmallestTriangle && !Pairs().Any(pair => IsGiven(_matrix, pair) && IsGiven(reversed, pair));
        if (!(isStated ?? isTriangle))
        {
            return;
        }

        foreach (var (customer, facility) in Pairs().Where(IsMirrored))
        {
            _matrix[customer, facility] = reversed[customer, facility];
        }

        if (isStated is null)
        {
            _warn(
                $"it holds one triangle, so it is taken to be symmetric, which fills in {Wording.Count(filled, "pair")}; "
                    + "--set distances.symmetric=no reads it as it stands."
            );
        }
    }

    /// <summary>Many tools leave out the distance from a place to itself.</summary>
    public void CompleteDiagonal()
    {
        (int Customer, int Facility)[] own =
        [
            .. _namesake
                .Index()
                .Where(pair => pair.Item is not null)
                .Select(pair => (pair.Item.GetValueOrDefault(), pair.Index)),
        ];
        var gaps = Array.FindAll(own, pair => !double.IsFinite(_matrix[pair.Customer, pair.Facility]));
        var setting = _context.Settings["distances.diagonal"];
        if (setting is { IsNone: true } || (setting is null && (own.Length < 2 || gaps.Length < own.Length)))
        {
            return;
        }

        var distance = setting?.Number() ?? 0;
        if (setting is not null && distance is not (>= 0 and <= Limits.Magnitude))
        {
            throw setting.Fault("a distance lies between 0 and 1e30");
        }

        Array.ForEach(gaps, pair => _matrix[pair.Customer, pair.Facility] = distance);
        if (setting is null)
        {
            _warn(
                "it has no diagonal, so a customer is taken to be at 0 from a facility with the same id; "
                    + "--set distances.diagonal=VALUE gives another distance, and the value none no route."
            );
        }
    }

    /// <param name="label">The table.</param>
    /// <param name="inDegrees">Whether the places are longitudes and latitudes.</param>
    public void AskAboutCodes(string label, bool inDegrees)
    {
        var largest = new LargestValues();
        var zeros = new List<string>();
        for (var customer = 0; customer < _matrix.Customers; customer++)
        {
            var atZero = new List<int>();
            for (var facility = 0; facility < _matrix.Facilities; facility++)
            {
                largest.Add(_matrix[customer, facility]);
                if (_matrix[customer, facility] == 0)
                {
                    atZero.Add(facility);
                }
            }

            if (atZero.Count > 0 && DoubtfulZero(customer, atZero, inDegrees) is { } doubtful)
            {
                zeros.Add($"{Wording.Quote(_ids.Customers.Ids[customer])} to {Wording.Quote(_facilityIds[doubtful])}");
            }
        }

        List<string> codes = [.. largest.Codes(mayRepeat: false).Select(code => Invariant($"{code}"))];
        List<string> doubts =
            codes.Count > 0 ? [$"{string.Join(" and ", codes)} is far above all other distances"] : [];
        if (zeros.Count > 0)
        {
            codes.Add("0");
            doubts.Add($"the distance is 0 between places that seem to lie apart: {Account.Some(zeros)}");
        }

        if (codes.Count > 0)
        {
            _context.Account.Ask(
                $"{label}: {string.Join(", and ", doubts)}.",
                new Remedy("that means no route", "distances.missing", string.Join(';', codes)),
                new Remedy("it is a true distance", "distances.missing", "none")
            );
        }
    }

    private static bool IsGiven(DistanceMatrix matrix, (int Customer, int Facility) pair) =>
        matrix[pair.Customer, pair.Facility] is > 0 and < double.PositiveInfinity;

    // Every pair of two different places.
    private IEnumerable<(int Customer, int Facility)> Pairs()
    {
        for (var customer = 0; customer < _matrix.Customers; customer++)
        {
            for (var facility = 0; facility < _matrix.Facilities; facility++)
            {
                if (_namesake[facility] != customer)
                {
                    yield return (customer, facility);
                }
            }
        }
    }

    // Coordinates can show that a zero is wrong. Without them, so can other customers' distances to two such stores.
    private int? DoubtfulZero(int customer, List<int> atZero, bool inDegrees)
    {
        if (
            _ids.CustomerPoints[customer] is { } home
            && atZero.TrueForAll(facility => _facilityPoints[facility] is not null)
        )
        {
            double Straight(Point? place) => place is not { } there ? 0 : StraightLine.Distance(home, there, inDegrees);
            var farthest = atZero.MaxBy(facility => Straight(_facilityPoints[facility]));
            var length = Straight(_facilityPoints[farthest]);
            var isFar = inDegrees
                ? length > FarKm
                : length > 0 && length > FarShareOfFarthest * _facilityPoints.Max(Straight);
            return isFar ? farthest : null;
        }

        bool AreApart(int other, int facility)
        {
            var (first, second) = (_matrix[other, atZero[0]], _matrix[other, facility]);
            return double.IsFinite(first + second)
                && Math.Min(first, second) > 0
                && Math.Max(first, second) > UnlikeRatio * Math.Min(first, second);
        }

        var others = Enumerable.Range(0, Math.Min(_matrix.Customers, ComparedCustomers));
        return atZero
            .Cast<int?>()
            .FirstOrDefault(facility => others.Any(other => AreApart(other, facility.GetValueOrDefault())));
    }
}
