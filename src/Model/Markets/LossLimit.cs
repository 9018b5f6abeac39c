using System.Collections.Concurrent;
using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// maxLoss: each store of today that stays keeps most of its revenue. No row says that for all plans, so each node gets a
/// cut for each store in danger. docs/bounds/rules.md has the proof. Safe to share between threads.
/// </summary>
internal sealed class LossLimit : PlanConstraint
{
    // A loss of exactly the limit is allowed, whatever it rounds to.
    private const double Slack = 1e-9;

    // A ceiling is added up in another order than a plan's revenue, which has the last word.
    private const double CeilingMargin = 1e-11;

    private readonly Market _market;
    private readonly double _maxLoss;
    private readonly ConcurrentDictionary<Column, double> _strains = [];

    /// <param name="market">The market without constraints or a reply. Its sizes are fixed.</param>
    /// <param name="maxLoss">A share of a store's revenue today.</param>
    public LossLimit(Market market, double maxLoss)
    {
        _market = market;
        _maxLoss = maxLoss;
        market.Pulls.Remember();
        var today = market.Rules.Today();
        var revenues = Revenues(today);
        Stores =
        [
            .. Layouts
                .OpenColumns(today)
                .Select(store => new ProtectedStore(
                    store,
                    revenues[store.Site],
                    (1 - maxLoss - Slack) * revenues[store.Site]
                ))
                .Where(store => store.LeastRevenue > 0),
        ];
        Rows = Array.ConvertAll(Stores, _ => new LinearRow(
            "loss",
            [],
            [],
            double.NegativeInfinity,
            double.PositiveInfinity
        ));
    }

    public ProtectedStore[] Stores { get; }

    /// <summary>An empty one for each store, which holds the place of its cut.</summary>
    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => Invariant($"maxLoss is {_maxLoss}");

    public override string Name => "maxLoss";

    public override bool IsLinear => false;

    public override InstanceParts Lift(InstanceParts parts) => parts with { MaxLoss = null };

    public override bool IsKeptBy(ReadOnlySpan<int> layout)
    {
        int[] plan = [.. layout];
        return Stores.Length == 0 || !Hurt(plan, Revenues(plan)).Any();
    }

    public override string Explain(int[] layout)
    {
        var revenues = Revenues(layout);
        var losses = Hurt(layout, revenues)
            .Select(store =>
                $"{Wording.Quote(_market.Instance.Sites[store.Column.Site].Id)} loses "
                + Invariant($"{100 * (1 - revenues[store.Column.Site] / store.Revenue):G4}%")
            );
        return $"store {string.Join(" and store ", losses)} of its revenue, but {Description}";
    }

    /// <summary>Squared, since much from one store is more in the way than a little from many.</summary>
    public override double Strain(Column column) => _strains.GetOrAdd(column, StrainOf);

    private double StrainOf(Column column)
    {
        var layout = _market.Rules.Today();
        layout[column.Site] = column.Level;
        var revenues = Revenues(layout);
        double Used(ProtectedStore store) =>
            (store.Revenue - revenues[store.Column.Site]) / (store.Revenue - store.LeastRevenue);

        return Stores.Sum(store => Math.Pow(Used(store), 2));
    }

    /// <summary>A store that the decided ones already hurt too much cannot stay.</summary>
    public override bool Propagate(Domain domain)
    {
        var ceiling = new RevenueCeiling(_market, domain.Layout());
        foreach (var store in Stores.Where(store => domain[store.Column] != Decision.Closed))
        {
            if (IsTooLow(ceiling.Begin(store.Column), store))
            {
                if (domain[store.Column] == Decision.Open)
                {
                    return false;
                }

                domain.Decide(domain.Numbers.Of(store.Column), Decision.Closed);
            }
        }

        return true;
    }

    public override bool Separate(CutRequest request, Span<Cut?> cuts)
    {
        var ceiling = new RevenueCeiling(_market, request.Domain.Layout());
        for (var n = 0; n < Stores.Length; n++)
        {
            request.CheckStop();
            var store = Stores[n];
            if (request.Domain[store.Column] == Decision.Closed)
            {
                cuts[n] = null;
            }
            else if (CutFor(store, ceiling, request) is { } cut)
            {
                cuts[n] = cuts[n]?.Toward(cut, request.Share) ?? cut;
            }
        }

        return true;
    }

    private static bool IsTooLow(double ceiling, ProtectedStore store) =>
        ceiling < store.LeastRevenue * (1 - CeilingMargin);

    // Each column is charged what it takes from the store once all before it are open. In a plan with fewer of those it
    // takes more (Edmonds' greedy inequality). Null if the fractional plan keeps that.
    private Cut? CutFor(ProtectedStore store, RevenueCeiling ceiling, CutRequest request)
    {
        var domain = request.Domain;
        var own = domain.Numbers.Of(store.Column);
        var revenue = ceiling.Begin(store.Column);
        var room = revenue - store.LeastRevenue * (1 - CeilingMargin) + CeilingMargin * revenue;
        int[] rivals = Array.FindAll(request.Ranked, column =>
            domain[column] == Decision.Free && CanStandBeside(column, store)
        );
        int[] inUse = Array.FindAll(rivals, column => request.Open[column] > 0);
        foreach (var column in domain[own] == Decision.Open ? inUse : [])
        {
            if (IsTooLow(ceiling.With(domain.Numbers[column]), store))
            {
                domain.Decide(column, Decision.Closed);
            }
        }

        var losses = new double[domain.Numbers.Count];
        void Charge(IEnumerable<int> columns)
        {
            foreach (var column in columns.Where(column => domain[column] == Decision.Free))
            {
                losses[column] = revenue - ceiling.Add(domain.Numbers[column]);
                revenue -= losses[column];
            }
        }

        Charge(inUse);
        if (inUse.Sum(column => losses[column] * request.Open[column]) <= room)
        {
            return null;
        }

        Charge(rivals.Skip(inUse.Length));

        if (domain[own] == Decision.Open)
        {
            return new Cut(losses, room);
        }

        // A store that goes protects nothing, so the limit is all that the others could take, and the store's own
        // column uses up what exceeds its room. The limit is never made from that difference, which can lose all its digits.
        var most = Math.Max(room, losses.Sum() * (1 + CeilingMargin));
        losses[own] = (most - room) * (1 - CeilingMargin);
        return new Cut(losses, most);
    }

    private bool CanStandBeside(int column, ProtectedStore store)
    {
        var site = _market.Columns[column].Site;
        return site != store.Column.Site && _market.Rules.Sites.ReplacedBy(site) != store.Column.Site;
    }

    private IEnumerable<ProtectedStore> Hurt(int[] layout, double[] revenues) =>
        Stores.Where(store =>
            layout[store.Column.Site] != Layouts.Closed && revenues[store.Column.Site] < store.LeastRevenue
        );

    private double[] Revenues(int[] layout)
    {
        double[] sizes =
        [
            .. layout.Select((level, site) => level == Layouts.Closed ? 0 : _market.Sizes.Least(site, level)),
        ];
        var shares = new RowShares(_market, layout, sizes);
        var revenues = new Lanes[layout.Length];
        for (var row = 0; row < _market.Demand.Length; row++)
        {
            shares.MoveTo(row);
            var sites = shares.Sites;
            var taken = shares.Shares;
            for (var n = 0; n < sites.Length; n++)
            {
                revenues[sites[n]] += _market.Demand[row] * taken[n];
            }
        }

        return Array.ConvertAll(revenues, Vector512.Sum);
    }
}

/// <summary>A store of today, with its revenue today and the least that it must keep.</summary>
internal sealed record ProtectedStore(Column Column, double Revenue, double LeastRevenue);
