using System.Runtime.CompilerServices;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// What multiplies the pull of each of some stores: its appeal, and e to the power of its weighted attributes. The weights that
/// all customers share give a <i>common</i> factor, and the others a <i>personal</i> one. Safe to share between threads.
/// </summary>
public sealed class Appeals
{
    private readonly double[] _common;

    // By store, its values of the personal attributes, each with the customers' weights by block. It is null if no store has one.
    private readonly (double Value, Lanes[] Weights)[][]? _personal;

    private Appeals(Market market, (double Appeal, ImmutableDictionary<string, double> Attributes)[] stores)
    {
        _common = Array.ConvertAll(stores, store => store.Appeal);
        if (!market.Instance.Rules.HasFlag(ModelRules.Attributes))
        {
            return;
        }

        var customers = market.Instance.Customers;
        double Usual(string name) => market.Instance.AttributeWeights.GetValueOrDefault(name);
        var weights = customers
            .SelectMany(customer => customer.AttributeWeights.Keys)
            .Distinct()
            .ToDictionary(
                name => name,
                name =>
                    market.Blocks.Gather(customer =>
                        customers[customer].AttributeWeights.GetValueOrDefault(name, Usual(name))
                    )
            );
        var personal = new (double, Lanes[])[stores.Length][];
        foreach (var (number, store) in stores.Index())
        {
            // A dictionary's order differs between processes, and would change the last digit of a sum.
            var values = store
                .Attributes.Where(pair => pair.Value != 0)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal);
            var byKind = values.ToLookup(pair => weights.ContainsKey(pair.Key));
            _common[number] *= Math.Exp(byKind[false].Sum(pair => Usual(pair.Key) * pair.Value));
            personal[number] = [.. byKind[true].Select(pair => (pair.Value, weights[pair.Key]))];
        }

        _personal = Array.Exists(personal, values => values.Length > 0) ? personal : null;
    }

    private Appeals(double[] common, (double, Lanes[])[][] personal) => (_common, _personal) = (common, personal);

    /// <summary>Whether customers differ on some store's appeal.</summary>
    public bool ArePersonal => _personal is not null;

    public double Common(int store) => _common[store];

    /// <summary>Both factors together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Of(int block, int store) =>
        _personal is null ? Simd.All(_common[store]) : Personal(block, store) * _common[store];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public Lanes Personal(int block, int store) =>
        _personal?[store] is [_, ..] ? Vector512.Exp(LogPersonal(block, store)) : Lanes.One;

    public Lanes LogPersonal(int block, int store)
    {
        var sum = Lanes.Zero;
        foreach (var (value, weights) in _personal?[store] ?? [])
        {
            sum += weights[block] * value;
        }

        return sum;
    }

    /// <summary>The same with further personal factors, for a fit.</summary>
    /// <param name="terms">Each has a value by store, and the customers' weights by block.</param>
    public Appeals With(IReadOnlyList<(double[] Values, Lanes[] Weights)> terms)
    {
        (double, Lanes[])[] OfStore(int store) =>
            [
                .. _personal?[store] ?? [],
                .. terms.Where(term => term.Values[store] != 0).Select(term => (term.Values[store], term.Weights)),
            ];
        return terms.Count == 0 ? this : new Appeals(_common, [.. Enumerable.Range(0, _common.Length).Select(OfStore)]);
    }

    internal static Appeals OfSites(Market market) =>
        new(market, [.. market.Instance.Sites.Select(site => (site.Appeal, site.Attributes))]);

    internal static Appeals OfCompetitors(Market market) =>
        new(market, [.. market.Instance.Competitors.Select(rival => (rival.Appeal, rival.Attributes))]);
}
