using Cohilp.Common;
using Cohilp.Core.Markets;
using Cohilp.Core.Support;
using Cohilp.Formats;
using Cohilp.Model;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// The stores that customers have today, of both chains in one list, as a market in which they are all competitors.
/// </summary>
internal sealed class StoreSet
{
    private readonly Dictionary<StoreKey, int> _numbers;

    public StoreSet(Instance instance)
    {
        Instance = instance;
        int[] open =
        [
            .. Enumerable.Range(0, instance.Sites.Length).Where(site => instance.Sites[site].Open is not null),
        ];
        Keys =
        [
            .. open.Select(site => new StoreKey(true, site)),
            .. instance.Competitors.Select((_, rival) => new StoreKey(false, rival)),
        ];
        Stores = [.. open.Select(site => AsStore(instance.Sites[site])), .. instance.Competitors];
        _numbers = Keys.Index().ToDictionary(key => key.Item, key => key.Index);
        if (Stores.Length < 2)
        {
            throw new InputException("a fit needs at least two stores: sites that are open, or competitors");
        }

        var given = instance.Distances;
        var distances =
            given.Metric != Metric.Matrix
                ? given
                : Distances.Matrix(
                    instance.Customers.Select(_ => Enumerable.Empty<double>()),
                    given.ToSites.Select(
                        (row, j) =>
                            open.Select(site => row[site])
                                .Concat(given.ToCompetitors.IsEmpty ? [] : given.ToCompetitors[j])
                    ),
                    given.IsGeographic
                );
        Market = new Market(
            new Instance(
                new InstanceParts([.. instance.Levels.Select(_ => new Level(0, 1))], instance.Customers)
                {
                    Sites = [],
                    Competitors = [.. Stores.Select((store, n) => store with { Id = Invariant($"{n}") })],
                    Distances = distances,
                    Hierarchy = instance.Hierarchy,
                    Choice = ChoiceRule.Huff,
                }
            )
        );
        Offering = [.. Enumerable.Range(0, Market.Levels).Select(service => ChoiceOrder.Theirs(Market, service))];
        Slots = new int[instance.Customers.Length];
        for (var slot = 0; slot < Slots.Length; slot++)
        {
            Slots[Market.Blocks.Customer(slot / Simd.Width, slot % Simd.Width)] = slot;
        }
    }

    public Instance Instance { get; }

    public Market Market { get; }

    public StoreKey[] Keys { get; }

    public Competitor[] Stores { get; }

    /// <summary>By service, the stores that offer it.</summary>
    public int[][] Offering { get; }

    /// <summary>By customer, its block times the width, plus its lane.</summary>
    public int[] Slots { get; }

    public int? NumberOf(StoreKey key) => _numbers.TryGetValue(key, out var number) ? number : null;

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
            Appeal = site.Appeal,
        };
    }
}
