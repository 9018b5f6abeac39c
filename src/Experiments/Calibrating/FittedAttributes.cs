using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Puts the attributes of a fit into a market, and its weights afterwards.</summary>
internal static class FittedAttributes
{
    /// <summary>The market with the values of a table of attributes.</summary>
    public static Instance Merged(Instance instance, StoreAttributes? attributes)
    {
        if (attributes is null)
        {
            return instance;
        }

        if (
            attributes.Values.Values.Any(values =>
                values.Length != attributes.Names.Length || !values.All(double.IsFinite)
            )
        )
        {
            throw new InputException("every store that is listed needs a finite value of each attribute");
        }

        ImmutableDictionary<string, double> Of(StoreKey store, ImmutableDictionary<string, double> known) =>
            attributes.Values.TryGetValue(store, out var values)
                ? known.SetItems(attributes.Names.Zip(values, KeyValuePair.Create))
                : known;

        return new Instance(
            instance.Parts with
            {
                Sites =
                [
                    .. instance.Sites.Select((site, n) => site with { Attributes = Of(new(true, n), site.Attributes) }),
                ],
                Competitors =
                [
                    .. instance.Competitors.Select(
                        (rival, n) => rival with { Attributes = Of(new(false, n), rival.Attributes) }
                    ),
                ],
            }
        );
    }

    /// <summary>The attributes that some keys and a table ask to fit.</summary>
    public static string[] Named(StoreSet stores, CalibrationOptions options)
    {
        var known = WeightSettings.NamesOf(stores.Instance.Parts);
        string[] Meant(string typed) =>
            Spelling.Find(typed, known) is { } name ? [name]
            : Array.FindAll(known, name => Spelling.Key(AttributeColumn.Of(name)) == Spelling.Key(typed))
                is [_, ..] values
                ? WithoutBaseline(stores, values)
            : throw new InputException(
                $"{Wording.Quote(typed)} cannot be fitted, since no store has a column or an attribute of that name"
            );

        var ofKeys = options.Keys.Select(WeightSettings.NameIn).OfType<string>().SelectMany(Meant);
        var ofTable = (options.Attributes?.Names ?? [])
            .GroupBy(AttributeColumn.Of)
            .SelectMany(column => WithoutBaseline(stores, [.. column]));
        return [.. ofKeys.Union(ofTable)];
    }

    /// <summary>Adds to one attribute's weight, for the market and for each customer.</summary>
    /// <param name="parts">The market.</param>
    /// <param name="name">The attribute.</param>
    /// <param name="common">What all customers add.</param>
    /// <param name="personal">What one customer adds beyond that.</param>
    public static InstanceParts Reweighed(InstanceParts parts, string name, double common, Func<int, double> personal)
    {
        var usual = parts.AttributeWeights.GetValueOrDefault(name);
        Customer Changed(Customer customer, int number) =>
            personal(number) == 0 && !customer.AttributeWeights.ContainsKey(name)
                ? customer
                : customer with
                {
                    AttributeWeights = customer.AttributeWeights.SetItem(
                        name,
                        customer.AttributeWeights.GetValueOrDefault(name, usual) + common + personal(number)
                    ),
                };

        return parts with
        {
            AttributeWeights = parts.AttributeWeights.SetItem(name, usual + common),
            Customers = [.. parts.Customers.Select(Changed)],
        };
    }

    /// <summary>
    /// Gives each level that states no value of an attribute the mean of our stores', so that a new store is a usual one. Today's
    /// stores keep the values that they were fitted with.
    /// </summary>
    public static InstanceParts WithUsualValue(InstanceParts parts, StoreSet stores, string name)
    {
        Competitor[] ours = [.. stores.Stores.Where((_, store) => stores.Keys[store].IsOurs)];
        double ValueOf(Competitor store) => store.Attributes.GetValueOrDefault(name);
        if (parts.Sites is not { } sites || ours.All(store => ValueOf(store) == 0))
        {
            return parts;
        }

        Level Usual(Level level, int index)
        {
            var alike = Array.FindAll(ours, store => store.Level == index + 1) is [_, ..] ofLevel ? ofLevel : ours;
            return level with
            {
                Attributes = level.Attributes.SetItem(
                    name,
                    level.Attributes.GetValueOrDefault(name, alike.Average(ValueOf))
                ),
            };
        }

        Site AsFitted(Site site, int index) =>
            stores.NumberOf(new StoreKey(true, index)) is { } store
                ? site with
                {
                    Attributes = site.Attributes.SetItem(name, ValueOf(stores.Stores[store])),
                }
                : site;

        return parts with
        {
            Levels = [.. parts.Levels.Select(Usual)],
            Sites = [.. sites.Select(AsFitted)],
        };
    }

    // Where every store has one of a text column's values, only their differences show. So our own usual one keeps its weight.
    private static string[] WithoutBaseline(StoreSet stores, string[] values)
    {
        int[] seen = [.. Enumerable.Range(0, stores.Stores.Length).Where(stores.IsSeen)];
        bool Has(int store, string value) => stores.Stores[store].Attributes.GetValueOrDefault(value) != 0;
        if (values.Length < 2 || !seen.All(store => values.Any(value => Has(store, value))))
        {
            return values;
        }

        var baseline = values.MaxBy(value =>
            (
                seen.Count(store => stores.Keys[store].IsOurs && Has(store, value)),
                seen.Count(store => Has(store, value))
            )
        );
        return Array.FindAll(values, value => value != baseline);
    }
}
