using Cohilp.Formats;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// The numbers that a fit moves, and what they mean. The offset and the outside pull move as logarithms, which keeps
/// them positive. Attributes are divided by their range, so that all numbers are of one size.
/// </summary>
internal sealed class Parameters
{
    public const string Exponent = "decay.exponent";
    public const string Offset = "decay.offset";
    public const string SizeExponent = "choice.attractivenessExponent";
    public const string Outside = "choice.outside";

    private static readonly string[] Known = [Exponent, Offset, SizeExponent, Outside];

    private readonly StoreSet _stores;
    private readonly StoreAttributes? _attributes;
    private readonly double[] _ranges;
    private readonly int _firstAttribute;

    public Parameters(StoreSet stores, CalibrationOptions options)
    {
        _stores = stores;
        _attributes = options.Attributes;
        string[] keys = [.. options.Keys.Select(Canonical).Distinct()];
        _firstAttribute = keys.Length;
        Keys = [.. keys, .. _attributes?.Names ?? []];
        if (Keys.Length == 0 || Keys.Distinct().Count() < Keys.Length)
        {
            throw new InputException(
                Keys.Length == 0
                    ? "there is nothing to fit"
                    : "an attribute has the name of a key that is fitted; rename it"
            );
        }

        if (keys.Contains(Offset) && Instance.Decay.Function != DecayFunction.Power)
        {
            throw new InputException($"{Offset} has no effect under exponential decay, so it cannot be fitted");
        }

        _ranges = [.. Keys.Select((_, k) => k < _firstAttribute ? 1 : RangeOf(k))];
        StoreTerms = [.. Keys.Select((key, k) => key == SizeExponent || k >= _firstAttribute ? Terms(k) : null)];
    }

    public string[] Keys { get; }

    /// <summary>
    /// By parameter and store, how fast the logarithm of its pull rises; null for the decay and the outside.
    /// </summary>
    public double[]?[] StoreTerms { get; }

    private Instance Instance => _stores.Instance;

    public int IndexOf(string key) => Array.IndexOf(Keys, key, 0, _firstAttribute);

    /// <summary>The value, in the user's units, of one of the numbers.</summary>
    public double Value(int k, double number) => IsLogarithm(k) ? Math.Exp(number) : number / _ranges[k];

    public bool IsLogarithm(int k) => k < _firstAttribute && Keys[k] is Offset or Outside;

    /// <summary>The instance's own values, and no weight for any attribute.</summary>
    public double[] AsGiven() =>
        [
            .. Keys.Select(
                (key, k) =>
                    k >= _firstAttribute ? 0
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

    /// <summary>
    /// By store, the logarithm of appeal times strength. Null numbers stand for the instance as it was given.
    /// </summary>
    public double[] LogWeights(double[]? numbers)
    {
        var exponent = numbers is null ? Given(SizeExponent) : At(numbers, SizeExponent);
        double Of(StoreKey key, int store) =>
            Math.Log(
                numbers is null ? _stores.Stores[store].Appeal : AppealAt(numbers, key) ?? _stores.Stores[store].Appeal
            )
            + (
                _stores.Stores[store].Attractiveness > 0 && _stores.IsSeen(store)
                    ? exponent * Math.Log(_stores.Stores[store].Attractiveness)
                    : double.NegativeInfinity
            );
        return [.. _stores.Keys.Select(Of)];
    }

    /// <summary>The instance's parts with these values, not yet checked.</summary>
    public InstanceParts Applied(double[] numbers) =>
        Instance.Parts with
        {
            Decay = DecayAt(numbers),
            Choice = Instance.Choice with
            {
                AttractivenessExponent = At(numbers, SizeExponent),
                Outside = At(numbers, Outside),
            },
            Sites = _attributes is null
                ? Instance.Parts.Sites
                :
                [
                    .. Instance.Sites.Select(
                        (site, n) => site with { StatedAppeal = AppealAt(numbers, new(true, n)) ?? site.StatedAppeal }
                    ),
                ],
            Competitors =
            [
                .. Instance.Competitors.Select(
                    (rival, n) => rival with { Appeal = AppealAt(numbers, new(false, n)) ?? rival.Appeal }
                ),
            ],
        };

    private static string Canonical(string key) =>
        Array.Find(Known, known => Spelling.Key(known) == Spelling.Key(key))
        ?? throw new InputException($"{Wording.Quote(key)} cannot be fitted; the keys are {string.Join(", ", Known)}");

    private double Given(string key) =>
        key switch
        {
            Exponent => Instance.Decay.Exponent,
            Offset => Instance.Decay.Offset,
            SizeExponent => Instance.Choice.AttractivenessExponent,
            _ => Instance.Choice.Outside,
        };

    private double? AppealAt(double[] numbers, StoreKey store) =>
        _attributes?.Values.TryGetValue(store, out var values) == true
            ? Math.Exp(
                values.Select((value, n) => value * Value(_firstAttribute + n, numbers[_firstAttribute + n])).Sum()
            )
            : null;

    private double Attribute(int k, int store) =>
        _attributes?.Values.TryGetValue(_stores.Keys[store], out var values) == true ? values[k - _firstAttribute] : 0;

    private double RangeOf(int k)
    {
        double[] values = [.. _stores.Keys.Select((_, store) => Attribute(k, store))];
        return values.Max() > values.Min() ? values.Max() - values.Min() : 1;
    }

    private double[] Terms(int k) =>
        [
            .. _stores.Stores.Select(
                (store, n) =>
                    k >= _firstAttribute ? Attribute(k, n) / _ranges[k]
                    : store.Attractiveness > 0 ? Math.Log(store.Attractiveness)
                    : 0
            ),
        ];
}
