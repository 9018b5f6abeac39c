using System.Numerics;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>The revenue of every move that opens one site, from one pass over the customers within its reach.</summary>
internal sealed class OpeningScan(Market market, TwoNearest ranks, double[] attractiveness)
{
    private readonly double[] _won = new double[market.Levels];

    // By open site and new level, as a column.
    private readonly double[] _regained = new double[market.Columns.Count];
    private readonly bool[] _isNeighbour = new bool[market.SiteCount];

    public List<int> Neighbours { get; } = [];

    /// <summary>
    /// The revenue that the site adds at a level. It is negative where it keeps customers from a stronger facility.
    /// </summary>
    public double Won(int level) => _won[level];

    /// <summary>The part of an open site's loss that the new facility would make good.</summary>
    public double Regained(int open, int level) => _regained[market.Columns.Of(open, level)];

    public void Scan(int site, ReadOnlySpan<int> blocks)
    {
        Clear();
        foreach (var block in blocks)
        {
            var distance = market.Sites.QuickDistance(block, site);
            for (var segment = 0; segment < market.Segments; segment++)
            {
                var row = market.Row(block, segment);
                if (Vector512.LessThanOrEqualAny(distance, ranks.Second.Distance[row]))
                {
                    ScanRow(row, segment, distance);
                }
            }
        }
    }

    private void Clear()
    {
        foreach (var neighbour in Neighbours)
        {
            _isNeighbour[neighbour] = false;
            for (var level = 0; level < market.Levels; level++)
            {
                _regained[market.Columns.Of(neighbour, level)] = 0;
            }
        }

        Neighbours.Clear();
        Array.Clear(_won);
    }

    private void ScanRow(int row, int segment, Lanes distance)
    {
        var first = ranks.First;
        var second = ranks.Second;
        var breakEven = market.Pulls.BreakEven(row, distance);
        foreach (var level in market.LevelsOffering(segment))
        {
            var value = market.Demand[row] * Response.Share(Simd.All(attractiveness[level]), breakEven);
            var takes = first.IsBeatenBy(row, distance, level);
            _won[level] += Vector512.Sum((value - first.Value[row]) & takes);

            // Customers of one block mostly share a facility, so they are booked together.
            var regained = Simd.Choose(takes, first.Value[row], value) - second.Value[row];
            var pending =
                second.IsBeatenBy(row, distance, level) & Vector512.GreaterThanOrEqual(first.Site[row], Lanes.Zero);
            while (Simd.Any(pending))
            {
                var lane = BitOperations.TrailingZeroCount(pending.ExtractMostSignificantBits());
                var owner = first.Site.AsDoubles()[row * Simd.Width + lane];
                var theirs = Vector512.Equals(first.Site[row], Simd.All(owner));
                var neighbour = double.ConvertToIntegerNative<int>(owner);
                _regained[market.Columns.Of(neighbour, level)] += Vector512.Sum(regained & theirs & pending);
                pending = Vector512.AndNot(pending, theirs);
                if (!_isNeighbour[neighbour])
                {
                    _isNeighbour[neighbour] = true;
                    Neighbours.Add(neighbour);
                }
            }
        }
    }
}
