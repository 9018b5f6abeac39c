using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// The stores that customers have today, of both chains in one list, as a market in which they are all competitors.
/// </summary>
internal sealed class StoreSet
{
    private readonly Dictionary<StoreKey, int> _numbers;
    private readonly Lanes[] _together;

    public StoreSet(Instance instance, ObservedStores observed)
    {
        Instance = instance;
        Observed = observed;
        int[] open =
        [
            .. Enumerable.Range(0, instance.Sites.Length).Where(site => instance.Sites[site].Open is not null),
        ];
        int[] rivals =
        [
            .. Enumerable
                .Range(0, instance.Competitors.Length)
                .Where(rival => IsToday(instance.Competitors[rival].Futures, instance.Competitors[rival].Opens)),
        ];
        Keys =
        [
            .. open.Select(site => new StoreKey(true, site)),
            .. rivals.Select(rival => new StoreKey(false, rival)),
        ];
        Stores =
        [
            .. open.Select(site => AsStore(instance.Sites[site])),
            .. rivals.Select(rival => instance.Competitors[rival] with { Futures = null }),
        ];
        _numbers = Keys.Index().ToDictionary(key => key.Item, key => key.Index);
        if (Stores.Length < 2)
        {
            throw new InputException("a fit needs at least two stores: sites that are open, or competitors");
        }

        if (observed == ObservedStores.Ours && open.Length < 2)
        {
            throw new InputException(
                "a choice among our own stores needs at least two that are open. "
                    + "If customers truly never visit a competitor, add --stores all"
            );
        }

        var given = instance.Distances;
        var distances =
            given.Metric != Metric.Matrix
                ? given
                : Distances.Matrix(
                    instance.Customers.Select(_ => Enumerable.Empty<double>()),
                    given.ToSites.Select(
                        (row, j) =>
                            open.Select(site => row[site]).Concat(rivals.Select(rival => given.ToCompetitors[j][rival]))
                    ),
                    given.IsGeographic
                );
        Market = new Market(
            new Instance(
                new InstanceParts(
                    [.. instance.Levels.Select(_ => new Level(0, 1))],
                    [.. instance.Customers.Select(AsToday)]
                )
                {
                    Sites = [],
                    Competitors = [.. Stores.Select((store, n) => store with { Id = Invariant($"{n}") })],
                    Distances = distances,
                    Hierarchy = instance.Hierarchy,
                    AttributeWeights = instance.AttributeWeights,
                    Choice = ChoiceRule.Huff with { MaxDistance = instance.Choice.MaxDistance },
                }
            )
        );
        Offering =
        [
            .. Enumerable.Range(0, Market.Levels).Select(service => InOrderOfTies(ChoiceOrder.Theirs(Market, service))),
        ];
        _together = Market.Blocks.Gather(customer => instance.TogetherOf(instance.Customers[customer]));
        FollowsDecay = Array.ConvertAll(
            Market.Blocks.Gather(customer => instance.Customers[customer].DecayExponent ?? double.NaN),
            Vector512.IsNaN
        );
        OwnOutside = Market.Blocks.Gather(customer => instance.Customers[customer].Choice.Outside ?? double.NaN);
        Slots = new int[instance.Customers.Length];
        for (var slot = 0; slot < Slots.Length; slot++)
        {
            Slots[Market.Blocks.Customer(slot / Simd.Width, slot % Simd.Width)] = slot;
        }
    }

    public Instance Instance { get; }

    public ObservedStores Observed { get; }

    /// <summary>The stores that a survey did not ask about.</summary>
    public StoreKey[] Unsurveyed { get; init; } = [];

    public Market Market { get; }

    public StoreKey[] Keys { get; }

    public Competitor[] Stores { get; }

    /// <summary>By service, the stores that offer it.</summary>
    public int[][] Offering { get; }

    /// <summary>By customer, its block times the width, plus its lane.</summary>
    public int[] Slots { get; }

    /// <summary>By block, each customer's own outside pull, or NaN.</summary>
    public Lanes[] OwnOutside { get; }

    /// <summary>By block, the lanes whose customers have no decay exponent of their own.</summary>
    public Lanes[] FollowsDecay { get; }

    /// <summary>Finds the stores that a row weighs: all in reach, or the nearest few under choice.together.</summary>
    public void Weigh(int row, Weighing weighing) =>
        weighing.Weigh(Market.BlockOf(row), Offering[Market.ServiceOf(row)], _together[Market.BlockOf(row)]);

    /// <summary>Whether visits to a store would have been seen. One that is unseen still takes its place among the nearest.</summary>
    public bool IsSeen(int store) =>
        (Observed == ObservedStores.All || Keys[store].IsOurs) && !Unsurveyed.Contains(Keys[store]);

    /// <summary>The logarithm of the appeal that one of our stores has, over the one that it would have as a new store.</summary>
    public double LogOwnAppeal(int store) =>
        Math.Log(Stores[store].Appeal / Instance.Levels[Stores[store].Level - 1].Appeal);

    public int? NumberOf(StoreKey key) => _numbers.TryGetValue(key, out var number) ? number : null;

    // The competitor's come first, as they are, and then ours by level and site.
    private int[] InOrderOfTies(int[] stores) =>
        [.. stores.OrderBy(store => Keys[store].IsOurs ? (1, -Stores[store].Level, store) : default)];

    // Observations are of the first year, and of the places that are there whichever future comes.
    private bool IsToday(ImmutableArray<string>? futures, int opens) =>
        opens == 1 && Instance.Futures.All(future => futures?.Contains(future.Name) != false);

    private Customer AsToday(Customer customer) =>
        customer with
        {
            Futures = null,
            Opens = 1,
            Demand = IsToday(customer.Futures, customer.Opens)
                ? customer.Demand
                : [.. customer.Demand.Select(_ => 0.0)],
        };

    private Competitor AsStore(Site site)
    {
        var level = Instance.Levels[site.Open.GetValueOrDefault() - 1];
        var size = site.Attractiveness
            ?? (level.MinAttractiveness == level.MaxAttractiveness ? level.MinAttractiveness : (double?)null);
        return new Competitor(
            site.Id,
            site.Location,
            site.Open.GetValueOrDefault(),
            size
                ?? throw new InputException(
                    $"site {Wording.Quote(site.Id)} is open, so a fit needs its attractiveness; give it one of its own"
                )
        )
        {
            Appeal = site.StatedAppeal ?? level.Appeal,
            Attributes = level.Attributes.SetItems(site.Attributes),
        };
    }
}
