using Cohilp.Model.Markets;
using Cohilp.Model.Plans;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Model;

/// <summary>What one customer spends at one store, on all services.</summary>
/// <param name="IsOurs">Whether the store is ours.</param>
/// <param name="Store">An index into the instance's sites, or else into <see cref="Spending.Competitors"/>.</param>
/// <param name="Amount">In the unit of demand.</param>
public readonly record struct Purchase(bool IsOurs, int Store, double Amount);

/// <summary>Where the demand goes, under a plan or today. Its amounts are over all futures and years, as those of an
/// <see cref="Evaluation"/> are. Not for two threads at once.</summary>
public sealed class Spending
{
    // Trade areas are found for so many pairs of store and customer in one pass.
    private const int PairsAtOnce = 1 << 22;

    private readonly Market _market;
    private readonly LayoutScorer _scorer;
    private readonly int[] _layout;
    private readonly double[] _sizes;
    private readonly Lazy<Lanes[]> _shares;
    private readonly Lazy<ImmutableArray<ImmutableArray<double>>> _demand;

    internal Spending(Market market, int[] layout, double[] sizes)
    {
        // One of its own, since a scorer remembers the last plan that it saw.
        var evaluator = new Evaluator(market);
        _market = market;
        _scorer = evaluator.Scorer;
        _layout = layout;
        _sizes = sizes;
        _demand = new(() => [.. market.Instance.Customers.Select(market.SalesOf)]);
        _shares = new(() => new PlanTakings(evaluator, layout, sizes).Shares());
    }

    /// <summary>The competitor's stores, with those of any reply.</summary>
    public ImmutableArray<Competitor> Competitors => _market.Instance.Competitors;

    /// <summary>By customer and service, all that it spends anywhere. Without futures or years, this is its stated demand.</summary>
    public ImmutableArray<ImmutableArray<double>> Demand => _demand.Value;

    private Lanes[] CompetitorParts => field ??= _scorer.CompetitorParts(_layout);

    private Lanes[] StoresWeighed => field ??= _scorer.StoresWeighed(_layout);

    /// <summary>By customer, what it spends with us.</summary>
    public ImmutableArray<double> WithUs()
    {
        var amounts = new double[_market.Instance.Customers.Length];
        for (var row = 0; row < _market.Demand.Length; row++)
        {
            AddByCustomer(amounts, row, _shares.Value[row]);
        }

        return [.. amounts];
    }

    /// <summary>Where the demand goes in one future, in one year, or both. A year's amounts are its own, and not discounted.</summary>
    /// <param name="future">Its name, or null to leave that as it is here.</param>
    /// <param name="year">Counted from 1, or null for all.</param>
    /// <exception cref="InputException">The market has no such future or year.</exception>
    public Spending In(string? future, int? year)
    {
        if (future is not null && !_market.Instance.Futures.Any(known => known.Name == future))
        {
            throw new InputException($"there is no future {Wording.Quote(future)}");
        }

        if (year < 1 || year > (_market.Instance.Horizon?.Years ?? 1))
        {
            throw new InputException(Invariant($"the horizon has no year {year}"));
        }

        var market = _market.InFuture(future);
        return new Spending(year is { } only ? market.InYear(only) : market, _layout, _sizes);
    }

    /// <summary>By site of the instance, the revenue of our store there.</summary>
    public ImmutableArray<double> OurRevenues()
    {
        var bySite = _scorer.SumTakings(_layout, _sizes, _layout.Length, sums => (row, sites, shares) =>
            {
                for (var n = 0; n < sites.Length; n++)
                {
                    sums[sites[n]] += _market.Sales[row] * shares[n];
                }
            });
        return [.. _market.Rules.Sites.Places.Select(blueprints => blueprints.Sum(site => bySite[site]))];
    }

    /// <summary>The revenue of each of <see cref="Competitors"/>.</summary>
    public ImmutableArray<double> CompetitorRevenues()
    {
        var revenues = new double[Competitors.Length];
        VisitCompetitors(0.._market.Demand.Length, (rival, amounts) => revenues[rival] += Vector512.Sum(amounts));
        return [.. revenues];
    }

    /// <summary>Where one customer shops, the largest amount first. The rest of its demand goes to neither chain.</summary>
    /// <param name="customer">An index into the instance's customers.</param>
    public ImmutableArray<Purchase> Of(int customer)
    {
        var slot = Enumerable
            .Range(0, _market.CustomerCount)
            .First(slot => _market.Blocks.Customer(slot / Simd.Width, slot % Simd.Width) == customer);
        var (block, lane) = Math.DivRem(slot, Simd.Width);
        return [.. PurchasesOf(ByStore(block..(block + 1)).Single(), lane, least: 0)];
    }

    /// <summary>Every customer's purchases, the largest first, with the customers in an order that keeps neighbours together.</summary>
    /// <param name="leastShare">A purchase of less than this share of its customer's demand is only counted in the rest.</param>
    public IEnumerable<(int Customer, ImmutableArray<Purchase> Purchases, double AtOtherStores)> OfAll(
        double leastShare
    )
    {
        foreach (var (block, amounts) in ByStore(0.._market.Blocks.Count).Index())
        {
            for (var lane = 0; lane < Simd.Width && !_market.Blocks.IsPadding(block, lane); lane++)
            {
                var customer = _market.Blocks.Customer(block, lane);
                var least = leastShare * Demand[customer].Sum();
                var rest = 0.0;
                foreach (var amount in amounts)
                {
                    rest += amount[lane] < least ? amount[lane] : 0;
                }

                yield return (customer, [.. PurchasesOf(amounts, lane, least)], rest);
            }
        }
    }

    private IEnumerable<Purchase> PurchasesOf(Lanes[] byStore, int lane, double least)
    {
        var purchases = new List<Purchase>();
        for (var store = 0; store < byStore.Length; store++)
        {
            if (byStore[store][lane] is > 0 and var amount && amount >= least)
            {
                var isOurs = store < _layout.Length;
                purchases.Add(new Purchase(isOurs, isOurs ? _market.PlaceOf(store) : store - _layout.Length, amount));
            }
        }

        return purchases.OrderByDescending(purchase => purchase.Amount);
    }

    // For each of some blocks, what it spends at each site and then at each competitor. An answer holds until the next.
    private IEnumerable<Lanes[]> ByStore(Range blocks)
    {
        var amounts = new Lanes[_layout.Length + Competitors.Length];
        var shares = new RowShares(_market, _layout, _sizes);
        for (var block = blocks.Start.Value; block < blocks.End.Value; block++)
        {
            Array.Clear(amounts);
            for (var row = _market.Row(block, 0); row < _market.Row(block + 1, 0); row++)
            {
                shares.MoveTo(row);
                for (var n = 0; n < shares.Sites.Length; n++)
                {
                    amounts[shares.Sites[n]] += _market.Sales[row] * shares.Shares[n];
                }
            }

            VisitCompetitors(_market.Row(block, 0).._market.Row(block + 1, 0), (rival, spent) =>
                amounts[_layout.Length + rival] += spent
            );
            yield return amounts;
        }
    }

    /// <summary>For each of some stores, its customers with what each spends there, the nearest first.</summary>
    /// <param name="sites">Indices into the instance's sites.</param>
    public IEnumerable<ImmutableArray<(int Customer, double Amount)>> CustomersOf(IEnumerable<int> sites)
    {
        int Built(int place) => _market.Rules.Sites.Places[place].MaxBy(site => _layout[site]);
        foreach (var batch in sites.Select(Built).Chunk(Math.Max(1, PairsAtOnce / _market.Instance.Customers.Length)))
        {
            var takings = Takings(batch);
            foreach (var site in batch)
            {
                var amounts = takings[site] ?? [];
                yield return [.. CustomersByDistance(site, amounts).Select(customer => (customer, amounts[customer]))];
            }
        }
    }

    // By site and customer; null for the other sites.
    private double[]?[] Takings(int[] wanted)
    {
        var takings = new double[]?[_layout.Length];
        Array.ForEach(wanted, site => takings[site] = new double[_market.Instance.Customers.Length]);

        // Two threads may have two services of one customer.
        var adding = new Lock();
        _scorer.SumTakings(_layout, _sizes, 0, _ => (row, sites, shares) =>
            {
                lock (adding)
                {
                    for (var n = 0; n < sites.Length; n++)
                    {
                        if (takings[sites[n]] is { } amounts)
                        {
                            AddByCustomer(amounts, row, shares[n]);
                        }
                    }
                }
            });
        return takings;
    }

    private int[] CustomersByDistance(int site, double[] amounts)
    {
        var distances = new double[amounts.Length];
        for (var block = 0; block < _market.Blocks.Count; block++)
        {
            var own = _market.Sites.QuickDistance(block, site);
            for (var lane = 0; lane < Simd.Width; lane++)
            {
                distances[_market.Blocks.Customer(block, lane)] = own[lane];
            }
        }

        return
        [
            .. Enumerable
                .Range(0, amounts.Length)
                .Where(customer => amounts[customer] > 0)
                .OrderBy(customer => distances[customer]),
        ];
    }

    private void AddByCustomer(double[] amounts, int row, Lanes shares)
    {
        var block = _market.BlockOf(row);
        for (var lane = 0; lane < Simd.Width && !_market.Blocks.IsPadding(block, lane); lane++)
        {
            amounts[_market.Blocks.Customer(block, lane)] += _market.Sales[row][lane] * shares[lane];
        }
    }

    private void VisitCompetitors(Range rows, Action<int, Lanes> take)
    {
        var parts = CompetitorParts;
        _market.Pulls.Others.Divide(rows, StoresWeighed, (row, weighing, split) =>
        {
            var theirs = _market.Sales[row] * (Lanes.One - _shares.Value[row]) * parts[row];
            for (var n = 0; n < weighing.Count; n++)
            {
                take(weighing.Place(n), theirs * split.Part(n));
            }
        });
    }
}
