using System.ComponentModel;

namespace Cohilp.Model;

/// <summary>
/// Everything that an <see cref="Instance"/> is made of, not yet checked. A new rule of the model becomes a property
/// here, whose default keeps the model as it was, so no caller breaks and no copy can drop it.
/// </summary>
/// <param name="Levels">One to four levels, lowest first.</param>
/// <param name="Customers">At least one customer.</param>
public sealed record InstanceParts(ImmutableArray<Level> Levels, ImmutableArray<Customer> Customers)
{
    /// <summary>
    /// The places where a facility may open. Null makes each customer's place a site with the same id.
    /// </summary>
    public ImmutableArray<Site>? Sites { get; init; }

    /// <summary>The competitor's facilities.</summary>
    public ImmutableArray<Competitor> Competitors { get; init; } = [];

    /// <summary>How distance is measured.</summary>
    public Distances Distances { get; init; } = Distances.Euclidean;

    /// <summary>How pull falls with distance.</summary>
    public Decay Decay { get; init; } = new();

    /// <summary>Which services each level offers.</summary>
    public Hierarchy Hierarchy { get; init; }

    /// <summary>How customers divide their demand.</summary>
    public ChoiceRule Choice { get; init; } = new();

    /// <summary>Whether the facilities of a level share one attractiveness.</summary>
    public Sizing Sizing { get; init; }

    /// <summary>The most new stores, or null for no limit. Replacements do not count.</summary>
    public int? MaxNew { get; init; }

    /// <summary>The most that new stores and replacements may take in investment, or null for no limit.</summary>
    public double? Budget { get; init; }

    /// <summary>The fewest new stores, or null for no limit. Replacements do not count.</summary>
    public int? MinNew { get; init; }

    /// <summary>The most stores that close without a replacement, or null for no limit.</summary>
    public int? MaxClosed { get; init; }

    /// <summary>The least straight distance between two of our stores, in km for degrees, or null for none.</summary>
    public double? Spacing { get; init; }

    /// <summary>The largest share of its revenue that a store of today may lose if it stays, or null for no limit.</summary>
    public double? MaxLoss { get; init; }

    /// <summary>Limits on weighted counts of the stores.</summary>
    public ImmutableArray<StoreRule> StoreRules { get; init; } = [];

    /// <summary>How the competitor replies to a plan, or null if it stands still.</summary>
    public Reaction? Reaction { get; init; }

    /// <summary>The part of revenue that we keep: above 0, and at most 1.</summary>
    public double Margin { get; init; } = 1;

    /// <summary>By attribute, what each unit of it adds to the logarithm of a store's pull. A missing weight is 0.</summary>
    public ImmutableDictionary<string, double> AttributeWeights { get; init; } = [];

    /// <summary>The ways to build a store. Each that is not one of today's takes one, if its level has any.</summary>
    public ImmutableArray<Design> Designs { get; init; } = [];

    /// <summary>The ways in which the market may turn out. Without any, it is as it is stated.</summary>
    public ImmutableArray<Future> Futures { get; init; } = [];

    /// <summary>How the profits in those make one.</summary>
    public PlanObjective Objective { get; init; }

    /// <summary>The years over which a plan is judged, or null for one period.</summary>
    public Horizon? Horizon { get; init; }

    /// <summary>Where the sites are <see cref="Blueprints"/>: the instance that those were made of.</summary>
    internal Instance? Stated { get; init; }

    /// <summary>
    /// Made by Cohilp from a valid instance, whose sites and competitors together may be past the limits.
    /// </summary>
    internal bool IsDerived { get; init; }

    /// <summary>The market from the competitor's side. Its lists are in the order that breaks ties.</summary>
    internal bool IsMirrored { get; init; }

    /// <summary>How many competitors, at the end of their list, are the stores of a reply. Those lose ties with ours.</summary>
    internal int RepliedStores { get; init; }

    /// <summary>Where a what-if has changed the competitors: the market as it is today, with the same sites.</summary>
    internal InstanceParts? Today { get; init; }

    /// <summary>A name for results and reports.</summary>
    public string Name { get; init; } = "instance";

    /// <summary>The same market with no limit on which stores a plan has, but for what each site allows.</summary>
    internal InstanceParts WithoutConstraints() =>
        this with
        {
            Levels = [.. Levels.Select(level => level with { MinOpen = 0, MaxOpen = null })],
            MaxNew = null,
            Budget = null,
            MinNew = null,
            MaxClosed = null,
            Spacing = null,
            MaxLoss = null,
            StoreRules = [],
            Horizon = Horizon is null ? null : Horizon with { Phases = [.. Horizon.Phases.Select(_ => new Phase())] },
        };

    /// <summary>The same market with only some of its futures.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public InstanceParts WithOnlyFutures(IReadOnlyCollection<string> names)
    {
        ImmutableArray<string>? Kept(ImmutableArray<string>? futures) =>
            futures?.RemoveAll(name => !names.Contains(name));
        return this with
        {
            Futures = Futures.RemoveAll(future => !names.Contains(future.Name)),
            Customers = [.. Customers.Select(customer => customer with { Futures = Kept(customer.Futures) })],
            Competitors = [.. Competitors.Select(rival => rival with { Futures = Kept(rival.Futures) })],
        };
    }

    /// <summary>The same market with one phase changed. Years count from 1.</summary>
    internal InstanceParts WithPhase(int year, Func<Phase, Phase> change) =>
        Horizon is { Phases: var phases }
            ? this with
            {
                Horizon = Horizon with { Phases = phases.SetItem(year - 1, change(phases[year - 1])) },
            }
            : this;
}
