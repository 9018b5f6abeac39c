using System.ComponentModel;

namespace Cohilp.Formats;

/// <summary>A store of either chain.</summary>
/// <param name="IsOurs">Whether it is one of the instance's sites, and not a competitor.</param>
/// <param name="Index">Its index in that list.</param>
public readonly record struct StoreKey(bool IsOurs, int Index);

/// <summary>How often a customer went to a store. A pair that is not listed had no visits.</summary>
/// <param name="Customer">An index into the instance's customers.</param>
/// <param name="Store">An open site or a competitor.</param>
/// <param name="Count">Not negative. It need not be whole.</param>
/// <param name="Service">An index into the customer's demand.</param>
public readonly record struct Visits(int Customer, StoreKey Store, double Count, int Service = 0);

/// <summary>What a store sold.</summary>
/// <param name="Store">An open site or a competitor.</param>
/// <param name="Revenue">Positive, in the units of demand.</param>
public readonly record struct Sales(StoreKey Store, double Revenue);

/// <summary>What customers were seen to do: visits, or else stores' sales.</summary>
public sealed class Observations
{
    /// <summary>Visits, from a survey or loyalty cards. Those of one pair add up.</summary>
    public Observations(IEnumerable<Visits> visits) => Visits = [.. visits];

    /// <summary>The sales of some stores.</summary>
    public Observations(IEnumerable<Sales> sales) => Sales = [.. sales];

    /// <summary>Empty for sales.</summary>
    public ImmutableArray<Visits> Visits { get; } = [];

    /// <summary>Empty for visits.</summary>
    public ImmutableArray<Sales> Sales { get; } = [];

    /// <summary>Which file was read, and what was ignored.</summary>
    public ImmutableArray<string> Summary { get; internal init; } = [];

    /// <summary>Names an entry as its user would look for it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Func<int, string> Place { get; init; } = index => Invariant($"observation {index + 1}");
}

/// <summary>Numbers that may explain a store's appeal, such as its parking spaces.</summary>
/// <param name="Names">The attributes.</param>
/// <param name="Values">For any sites and competitors, a value of each.</param>
public sealed record StoreAttributes(
    ImmutableArray<string> Names,
    IReadOnlyDictionary<StoreKey, ImmutableArray<double>> Values
)
{
    /// <summary>Which file was read.</summary>
    public ImmutableArray<string> Summary { get; internal init; } = [];
}

/// <summary>Numbers by which customers may differ in how they weigh attributes, such as the share of households without a car.</summary>
/// <param name="Names">The traits.</param>
/// <param name="Values">For each of them, a value by customer.</param>
public sealed record CustomerTraits(ImmutableArray<string> Names, ImmutableArray<ImmutableArray<double>> Values);
