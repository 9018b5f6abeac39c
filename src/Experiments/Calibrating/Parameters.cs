using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// The numbers that a fit moves, and what they mean. The offset and the outside pull move as logarithms, which keeps
/// them positive. The number of a weight is what the fit adds to the market's own, times the range of its term, so that all
/// numbers are of one size.
/// </summary>
internal sealed class Parameters
{
    public const string Exponent = "decay.exponent";
    public const string Offset = "decay.offset";
    public const string SizeExponent = "choice.attractivenessExponent";
    public const string Outside = "choice.outside";

    // The work of a step grows with their square.
    private const int MostParameters = 100;

    private static readonly string[] Known = [Exponent, Offset, SizeExponent, Outside];

    private readonly StoreSet _stores;
    private readonly Weight[] _weights;
    private readonly double[] _ranges;
    private readonly int _firstWeight;

    public Parameters(StoreSet stores, CalibrationOptions options)
    {
        _stores = stores;
        string[] keys = [.. options.Keys.Where(key => WeightSettings.NameIn(key) is null).Select(Canonical).Distinct()];
        Attributes = FittedAttributes.Named(stores, options);
        _weights = [.. Attributes.SelectMany(attribute => WeightsOf(attribute, options.Traits))];
        _firstWeight = keys.Length;
        Keys = [.. keys, .. _weights.Select(weight => weight.Key)];
        if (FaultOf(options) is { } fault)
        {
            throw new InputException(fault);
        }

        _ranges = [.. keys.Select(_ => 1.0), .. _weights.Select(RangeOf)];
        StoreTerms = [.. Keys.Select((key, k) => key == SizeExponent || k >= _firstWeight ? Terms(k) : null)];
        CustomerTerms =
        [
            .. keys.Select(_ => (Lanes[]?)null),
            .. _weights.Select(weight =>
                weight.Trait is { } trait ? stores.Market.Blocks.Gather(customer => trait[customer]) : null
            ),
        ];
    }

    public string[] Keys { get; }

    /// <summary>Those whose weights are fitted.</summary>
    public string[] Attributes { get; }

    /// <summary>By parameter and store, how fast the logarithm of its pull rises; null for the decay and the outside.</summary>
    public double[]?[] StoreTerms { get; }

    /// <summary>By parameter and block, a factor on that for each customer; null where they are all alike.</summary>
    public Lanes[]?[] CustomerTerms { get; }

    private Instance Instance => _stores.Instance;

    public int IndexOf(string key) => Array.IndexOf(Keys, key, 0, _firstWeight);

    /// <summary>The value, in the user's units, of one of the numbers.</summary>
    public double Value(int k, double number) =>
        IsLogarithm(k) ? Math.Exp(number)
        : k >= _firstWeight && _weights[k - _firstWeight] is { Trait: null } weight
            ? Instance.AttributeWeights.GetValueOrDefault(weight.Attribute) + number / _ranges[k]
        : number / _ranges[k];

    /// <summary>How fast that value rises with the number.</summary>
    public double Slope(int k, double number) => IsLogarithm(k) ? Math.Exp(number) : 1 / _ranges[k];

    public bool IsLogarithm(int k) => k < _firstWeight && Keys[k] is Offset or Outside;

    /// <summary>The instance's own values.</summary>
    public double[] AsGiven() =>
        [
            .. Keys.Select(
                (key, k) =>
                    k >= _firstWeight ? 0
                    : IsLogarithm(k) ? Math.Log(Given(key))
                    : Given(key)
            ),
        ];

    public Decay DecayAt(double[] numbers) =>
        Instance.Decay with
        {
            Exponent = At(numbers, Exponent),
            Offset = At(numbers, Offset),
        };

    public double At(double[] numbers, string key) =>
        IndexOf(key) is >= 0 and var k ? Value(k, numbers[k]) : Given(key);

    /// <summary>By store, the logarithm of its common appeal times its strength.</summary>
    public double[] LogWeights(double[] numbers)
    {
        var exponent = At(numbers, SizeExponent);
        int[] common = [.. Enumerable.Range(_firstWeight, _weights.Length).Where(k => CustomerTerms[k] is null)];
        double Of(Competitor store, int n) =>
            store.Attractiveness > 0 && _stores.IsSeen(n)
                ? Math.Log(_stores.Market.CompetitorAppeals.Common(n))
                    + common.Sum(k => numbers[k] * StoreTerms[k]?[n] ?? 0)
                    + exponent * Math.Log(store.Attractiveness)
                : double.NegativeInfinity;

        return [.. _stores.Stores.Select(Of)];
    }

    /// <summary>Only their personal factors are those at these numbers.</summary>
    public Appeals AppealsAt(double[] numbers) =>
        _stores.Market.CompetitorAppeals.With([
            .. from k in Enumerable.Range(0, Keys.Length)
            let traits = CustomerTerms[k]
            where traits is not null
            select (Array.ConvertAll(StoreTerms[k] ?? [], term => term * numbers[k]), traits),
        ]);

    /// <summary>The instance's parts with these values, not yet checked.</summary>
    public InstanceParts Applied(double[] numbers)
    {
        var parts = Instance.Parts with
        {
            Decay = DecayAt(numbers),
            Choice = Instance.Choice with
            {
                AttractivenessExponent = At(numbers, SizeExponent),
                Outside = At(numbers, Outside),
            },
        };
        var changes = _weights.Select(
            (weight, n) => (weight.Attribute, weight.Trait, By: numbers[_firstWeight + n] / _ranges[_firstWeight + n])
        );
        foreach (var attribute in changes.GroupBy(change => change.Attribute))
        {
            var common = attribute.Where(change => change.Trait is null).Sum(change => change.By);
            parts = FittedAttributes.Reweighed(parts, attribute.Key, common, customer =>
                attribute.Sum(change => change.By * change.Trait?[customer] ?? 0)
            );
            parts = FittedAttributes.WithUsualValue(parts, _stores, attribute.Key);
        }

        return parts;
    }

    private static string Canonical(string key) =>
        Array.Find(Known, known => Spelling.Key(known) == Spelling.Key(key))
        ?? throw new InputException(
            $"{Wording.Quote(key)} cannot be fitted; the keys are {string.Join(", ", Known)} and {WeightSettings.Prefix}NAME"
        );

    private static IEnumerable<Weight> WeightsOf(string attribute, CustomerTraits? traits) =>
        (traits?.Names ?? [])
            .Zip(traits?.Values ?? [], (name, values) => new Weight($"{attribute} by {name}", attribute, values))
            .Prepend(new Weight(attribute, attribute, null));

    private string? FaultOf(CalibrationOptions options) =>
        Keys.Length == 0 && !options.Anchor ? "there is nothing to fit"
        : Keys.Length > MostParameters ? $"there would be {Keys.Length} parameters, past the limit of {MostParameters}"
        : Keys.Distinct().Count() < Keys.Length ? "an attribute has the name of a key that is fitted; rename it"
        : IndexOf(Offset) >= 0 && Instance.Decay.Function != DecayFunction.Power
            ? $"{Offset} has no effect under exponential decay, so it cannot be fitted"
        : options.Traits is not null && Attributes.Length == 0
            ? "weights can differ by customer only where an attribute is fitted"
        : options.Traits?.Values.Any(values =>
            values.Length != Instance.Customers.Length || !values.All(double.IsFinite)
        ) == true
            ? "each trait needs a finite value for every customer"
        : null;

    private double Given(string key) =>
        key switch
        {
            Exponent => Instance.Decay.Exponent,
            Offset => Instance.Decay.Offset,
            SizeExponent => Instance.Choice.AttractivenessExponent,
            _ => Instance.Choice.Outside,
        };

    private double RangeOf(Weight weight)
    {
        double[] values = [.. _stores.Stores.Select(store => store.Attributes.GetValueOrDefault(weight.Attribute))];
        var range = (values.Max() - values.Min()) * (weight.Trait?.Max(Math.Abs) ?? 1);
        return range > 0 ? range : 1;
    }

    private double[] Terms(int k) => Array.ConvertAll(_stores.Stores, store => k >= _firstWeight
                ? store.Attributes.GetValueOrDefault(_weights[k - _firstWeight].Attribute) / _ranges[k]
            : store.Attractiveness > 0 ? Math.Log(store.Attractiveness)
            : 0);

    /// <summary>A weight of an attribute: the common one, or what each unit of a trait, by customer, adds to that.</summary>
    private sealed record Weight(string Key, string Attribute, ImmutableArray<double>? Trait);
}
