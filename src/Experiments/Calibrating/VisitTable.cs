using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Checked visits, sorted by row.</summary>
internal sealed class VisitTable
{
    private readonly StoreSet _stores;
    private readonly Weighing _weighing;
    private readonly List<(int Position, int Lane, double Count)>?[] _byRow;

    // By slot, the customer's number among those with visits.
    private readonly int[] _unit;

    public VisitTable(StoreSet stores, Observations observed, bool hasPole)
    {
        var market = stores.Market;
        _stores = stores;
        _weighing = new Weighing(market.Competitors);
        _byRow = new List<(int, int, double)>?[market.Demand.Length];
        _unit = [.. Enumerable.Repeat(-1, market.Blocks.Count * Simd.Width)];
        ByStore = [.. stores.Stores.Select((_, store) => stores.IsSeen(store) ? 0 : double.NaN)];
        var positions = Array.ConvertAll(stores.Offering, offering =>
            offering.Index().ToDictionary(store => store.Item, store => store.Index)
        );
        var onTheSpot = hasPole ? OnTheSpot(stores) : null;
        foreach (var (index, visits) in observed.Visits.Index())
        {
            if (Fault(visits, onTheSpot) is { } fault)
            {
                throw new InputException($"{observed.Place(index)}: {fault}");
            }

            if (visits.Count > 0 && stores.NumberOf(visits.Store) is { } store)
            {
                var slot = stores.Slots[visits.Customer];
                var row = market.Row(slot / Simd.Width, visits.Service);
                (_byRow[row] ??= []).Add((positions[visits.Service][store], slot % Simd.Width, visits.Count));
                _unit[slot] = _unit[slot] < 0 ? Customers++ : _unit[slot];
                ByStore[store] += visits.Count;
            }
        }

        if (Customers == 0)
        {
            throw new InputException("the observations have no visits");
        }
    }

    /// <summary>How many have any visits.</summary>
    public int Customers { get; }

    public double[] ByStore { get; }

    /// <summary>
    /// Fills in a row's visits by the position of the store among those that offer the service, and returns each
    /// customer's total.
    /// </summary>
    public Lanes Spread(int row, Func<int, bool> takesCustomer, Lanes[] byPosition)
    {
        if (_byRow[row] is not { } visits)
        {
            return Lanes.Zero;
        }

        Array.Clear(byPosition);
        Span<double> totals = stackalloc double[Simd.Width];
        var counts = byPosition.AsDoubles();
        foreach (var (position, lane, count) in visits)
        {
            if (takesCustomer(_unit[_stores.Market.BlockOf(row) * Simd.Width + lane]))
            {
                counts[position * Simd.Width + lane] += count;
                totals[lane] += count;
            }
        }

        return Vector512.Create<double>(totals);
    }

    // By row, the lanes that have a store at their own place.
    private static Lanes[] OnTheSpot(StoreSet stores)
    {
        var market = stores.Market;
        var lanes = new Lanes[market.Demand.Length];
        for (var row = 0; row < lanes.Length; row++)
        {
            var block = market.BlockOf(row);
            foreach (
                var store in stores
                    .Offering[market.ServiceOf(row)]
                    .Where(store => stores.IsSeen(store) && market.Competitors.IsWithin(block, store, 0))
            )
            {
                lanes[row] |= Vector512.Equals(market.Competitors.QuickDistance(block, store), Lanes.Zero);
            }
        }

        return lanes;
    }

    private bool IsWeighed(int row, int lane, int store)
    {
        if (!_stores.Instance.Rules.HasFlag(ModelRules.Together))
        {
            return true;
        }

        _stores.Weigh(row, _weighing);
        return _weighing.Places.IndexOf(store) is >= 0 and var n && _weighing.Mask(n)[lane] != 0;
    }

    private string? Fault(Visits visits, Lanes[]? onTheSpot)
    {
        var market = _stores.Market;
        var isKnown = (uint)visits.Customer < _stores.Slots.Length && (uint)visits.Service < market.Levels;
        if (!isKnown || _stores.NumberOf(visits.Store) is not { } number)
        {
            return "its customer, service or store is not one of the market's today";
        }

        if (visits.Count is not (>= 0 and <= Limits.Magnitude))
        {
            return Invariant($"visits must be a number that is not negative, but are {visits.Count}");
        }

        var store = _stores.Stores[number];
        var (block, lane) = Math.DivRem(_stores.Slots[visits.Customer], Simd.Width);
        var distance = market.Competitors.QuickDistance(block, number)[lane];
        var isShutOut =
            distance > 0 && onTheSpot is not null && onTheSpot[market.Row(block, visits.Service)][lane] != 0;
        var hasReach = market.Instance.Rules.HasFlag(ModelRules.MaxDistance);
        var cause =
            visits.Count == 0 ? null
            : !_stores.IsSeen(number) ? "--stores ours takes only visits to our own stores"
            : !market.Offers(store.Level - 1, visits.Service) ? $"it does not offer service {visits.Service + 1}"
            : double.IsInfinity(distance)
                ? $"it is unreachable from there{(hasReach ? ", or beyond choice.maxDistance" : "")}"
            : !IsWeighed(market.Row(block, visits.Service), lane, number)
                ? "it is not among the nearest stores that choice.together allows"
            : store.Attractiveness == 0 ? "its attractiveness is 0"
            : isShutOut
                ? "another store is at a distance of 0, and takes everything; give decay.offset a positive value"
            : null;
        return cause is null
            ? null
            : $"{Wording.Quote(_stores.Instance.Customers[visits.Customer].Id)} visits "
                + $"{Wording.Quote(store.Id)}, but {cause}";
    }
}
