using System.Runtime.InteropServices;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>The distances read so far, in the arrays that the instance will own. A pair without one is NaN.</summary>
internal sealed class DistanceMatrix(PlaceIds ids)
{
    private readonly double[][] _toSites = Empty(ids.Customers.Ids.Length, ids.Sites.Ids.Length);
    private readonly double[][] _toCompetitors = Empty(ids.Customers.Ids.Length, ids.Competitors.Ids.Length);

    // By competitor, the site that an id named together with it.
    private readonly int?[] _twin = new int?[ids.Competitors.Ids.Length];

    /// <summary>The sites, and then the competitors.</summary>
    public int Facilities => ids.Sites.Ids.Length + ids.Competitors.Ids.Length;

    public int Customers => _toSites.Length;

    /// <summary>A cell by the facility's number among all <see cref="Facilities"/>.</summary>
    public ref double this[int customer, int facility] =>
        ref facility < _toSites[customer].Length
            ? ref _toSites[customer][facility]
            : ref _toCompetitors[customer][facility - _toSites[customer].Length];

    public void Clear()
    {
        Array.ForEach([.. _toSites, .. _toCompetitors], row => Array.Fill(row, double.NaN));
        Array.Clear(_twin);
    }

    /// <summary>
    /// The pair's cell. An id that names a site and a competitor has the site's, until <see cref="ShareTwins"/>.
    /// </summary>
    public ref double Cell(int customer, NamedPlace facility)
    {
        if (facility.Site < 0)
        {
            return ref _toCompetitors[customer][facility.Competitor];
        }

        if (facility.Competitor >= 0)
        {
            _twin[facility.Competitor] = facility.Site;
        }

        return ref _toSites[customer][facility.Site];
    }

    /// <summary>
    /// Gives each competitor that was never named apart the distances of the site with its id. Returns those pairs.
    /// </summary>
    public List<(int Site, int Competitor)> ShareTwins()
    {
        var shared = new List<(int, int)>();
        for (var competitor = 0; competitor < _twin.Length; competitor++)
        {
            if (_twin[competitor] is { } site && IsAbsent(_toCompetitors, competitor))
            {
                shared.Add((site, competitor));
                for (var customer = 0; customer < _toSites.Length; customer++)
                {
                    _toCompetitors[customer][competitor] = _toSites[customer][site];
                }
            }
        }

        return shared;
    }

    /// <summary>Gives each replacement at the same place that was never named the distances of its store.</summary>
    public void ShareWithReplacements()
    {
        foreach (var (site, replaced) in ids.InPlaceOf.Index())
        {
            if (replaced is { } store && IsAbsent(_toSites, site))
            {
                Array.ForEach(_toSites, row => row[site] = row[store]);
            }
        }
    }

    /// <summary>The ids of the places that have no distance at all, not even an infinite one.</summary>
    public IEnumerable<string> NeverMentioned() =>
        ids
            .Sites.Ids.Where((_, site) => IsAbsent(_toSites, site))
            .Concat(ids.Competitors.Ids.Where((_, competitor) => IsAbsent(_toCompetitors, competitor)))
            .Concat(
                ids.Customers.Ids.Where(
                    (_, customer) => _toSites[customer].Concat(_toCompetitors[customer]).All(double.IsNaN)
                )
            );

    public long CountUnreachable() =>
        _toSites
            .Concat(_toCompetitors)
            .Sum(row => (long)row.AsSpan().Count(double.NaN) + row.AsSpan().Count(double.PositiveInfinity));

    /// <summary>Hands the arrays over without a copy. The matrix is not to be used again.</summary>
    public Distances Finish(bool geographic)
    {
        static IEnumerable<double> Frozen(double[] row)
        {
            row.AsSpan().Replace(double.NaN, double.PositiveInfinity);
            return ImmutableCollectionsMarshal.AsImmutableArray(row);
        }

        return Distances.Matrix(_toSites.Select(Frozen), _toCompetitors.Select(Frozen), geographic);
    }

    private static bool IsAbsent(double[][] rows, int column) =>
        Array.TrueForAll(rows, row => double.IsNaN(row[column]));

    private static double[][] Empty(int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(_ => Enumerable.Repeat(double.NaN, columns).ToArray())];
}
