using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;

namespace Cohilp.Checker.Nodes;

/// <summary>What is decided about a column.</summary>
internal enum Decision : byte
{
    Free,
    Open,
    Closed,
}

/// <summary>The allowed plans that keep some decisions and whose best sizes lie in a region, with a bound on their profit.</summary>
internal sealed class Node
{
    private readonly Market _market;
    private readonly Rules _rules;
    private readonly Decision[] _decisions;

    /// <summary>A root. Its plans earn at most the demand that any of their columns can reach.</summary>
    public Node(Market market, Rules rules, Region region)
    {
        _market = market;
        _rules = rules;
        Region = region;
        _decisions = Array.ConvertAll(market.Columns, column =>
            column.IsAllowed && region.Uses(column.Level) ? Decision.Free : Decision.Closed
        );
        var mayGo = rules.Successions.SelectMany(succession => succession.Sites).ToHashSet();
        foreach (
            var column in market.Columns.Where(column =>
                column.IsAllowed && !column.IsNew && !mayGo.Contains(column.Site)
            )
        )
        {
            Decide(column, Decision.Open);
        }

        var reached = market.Demands.Where(demand => demand.Offers.Any(offer => IsLive(offer.Column)));
        Tighten(reached.Aggregate<Demand, Interval>(0, (sum, demand) => sum + demand.Amount).High);
    }

    /// <summary>A copy within another region.</summary>
    public Node(Node parent, Region region)
    {
        _market = parent._market;
        _rules = parent._rules;
        _decisions = [.. parent._decisions];
        Region = region;
        Bound = parent.Bound;
    }

    public Region Region { get; }

    /// <summary>Minus infinity once it is known to hold no plan.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    public bool IsEmpty => double.IsNegativeInfinity(Bound);

    public int Changes { get; private set; }

    public Decision this[Column column] => _decisions[column.Number];

    public bool IsLive(Column column) => this[column] != Decision.Closed;

    /// <summary>A value that is not a number changes nothing.</summary>
    public void Tighten(double bound) => Bound = bound < Bound ? bound : Bound;

    public void MarkEmpty() => Bound = double.NegativeInfinity;

    /// <summary>A site takes one level, so opening a column closes the others there.</summary>
    public void Decide(Column column, Decision decision)
    {
        if (this[column] == Decision.Free)
        {
            _decisions
                .AsSpan(column.Site * _market.Levels, decision == Decision.Open ? _market.Levels : 0)
                .Fill(Decision.Closed);
            _decisions[column.Number] = decision;
            Changes++;
        }
        else if (this[column] != decision)
        {
            MarkEmpty();
        }
    }

    /// <summary>The sizes that a column can have here. Low is above High if it has none.</summary>
    public Interval SizesOf(Column column) =>
        column.IsShared
            ? new Interval(
                Math.Max(column.Least, Region.Sizes[column.Level].Low),
                Math.Min(column.Most, Region.Sizes[column.Level].High)
            )
            : new Interval(column.Least, Region.Ceiling(_market, _rules, column));

    /// <summary>A row's range here.</summary>
    public (double Least, double Most) RangeOf(int row)
    {
        var (_, _, least, most) = _rules.Rows[row];
        return row >= _market.Levels ? (least, most)
            : !Region.Uses(row) ? (least, 0)
            : (Math.Max(least, Region.NeedsStoreAt(row) ? 1 : 0), Math.Min(most, _market.Sites.Length));
    }

    /// <summary>How many of a demand's offers can be weighed: none behind as many open ones as there is room for.</summary>
    public int Visible(Demand demand)
    {
        var open = 0;
        for (var place = 0; place < demand.Offers.Length; place++)
        {
            if (open >= demand.Offers[place].Room)
            {
                return place;
            }

            open += this[demand.Offers[place].Column] == Decision.Open ? 1 : 0;
        }

        return demand.Offers.Length;
    }
}
