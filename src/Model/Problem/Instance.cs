using System.ComponentModel;
using Cohilp.Model.Problem;

namespace Cohilp.Model;

/// <summary>A market to enter. Immutable, and valid if it exists.</summary>
public sealed partial class Instance
{
    /// <summary>Builds an instance and checks it.</summary>
    /// <param name="levels">One to four levels, lowest first.</param>
    /// <param name="customers">At least one customer.</param>
    /// <param name="sites">Null makes each customer's place a site with the same id.</param>
    /// <param name="competitors">Null for none.</param>
    /// <param name="distances">Null for Euclidean.</param>
    /// <param name="decay">Null for power decay with exponent 2 and offset 1.</param>
    /// <param name="hierarchy">Which services each level offers.</param>
    /// <param name="name">A name for results and reports.</param>
    /// <exception cref="InputException">The data break a rule of the model or a size limit.</exception>
    public Instance(
        IEnumerable<Level> levels,
        IEnumerable<Customer> customers,
        IEnumerable<Site>? sites = null,
        IEnumerable<Competitor>? competitors = null,
        Distances? distances = null,
        Decay? decay = null,
        Hierarchy hierarchy = Hierarchy.Inclusive,
        string name = "instance"
    )
        : this(
            new InstanceParts([.. levels], [.. customers])
            {
                Sites = sites?.ToImmutableArray(),
                Competitors = [.. competitors ?? []],
                Distances = distances ?? Distances.Euclidean,
                Decay = decay ?? new Decay(),
                Hierarchy = hierarchy,
                Name = name,
            }
        )
    {
        // The other constructor checks the parts.
    }

    /// <summary>Builds an instance with any rule of the model, and checks it.</summary>
    /// <exception cref="InputException">The data break a rule of the model or a size limit.</exception>
    public Instance(InstanceParts parts)
    {
        Parts = parts;
        Sites = Replacements.Completed(parts.Sites)
            ?? [.. parts.Customers.Select(customer => new Site(customer.Id, customer.Location))];
        if (!parts.IsDerived)
        {
            InstanceValidator.Check(this);
        }

        Rules = ModelRuleBook.UsedBy(this);
    }

    /// <summary>What it is made of. <c>new Instance(instance.Parts with { ... })</c> is a changed copy.</summary>
    public InstanceParts Parts { get; }

    /// <summary>The rules that it uses, of those that not every solver takes.</summary>
    public ModelRules Rules { get; }

    /// <summary>A name for results and reports.</summary>
    public string Name => Parts.Name;

    /// <summary>The levels, lowest first. Level number h is <c>Levels[h - 1]</c>.</summary>
    public ImmutableArray<Level> Levels => Parts.Levels;

    /// <summary>The points of demand.</summary>
    public ImmutableArray<Customer> Customers => Parts.Customers;

    /// <summary>The places where a facility may open.</summary>
    public ImmutableArray<Site> Sites { get; }

    /// <summary>The competitor's facilities.</summary>
    public ImmutableArray<Competitor> Competitors => Parts.Competitors;

    /// <summary>How distance is measured.</summary>
    public Distances Distances => Parts.Distances;

    /// <summary>How pull falls with distance.</summary>
    public Decay Decay => Parts.Decay;

    /// <summary>Which services each level offers.</summary>
    public Hierarchy Hierarchy => Parts.Hierarchy;

    /// <summary>How customers divide their demand.</summary>
    public ChoiceRule Choice => Parts.Choice;

    /// <summary>Whether the facilities of a level share one attractiveness.</summary>
    public Sizing Sizing => Parts.Sizing;

    /// <summary>The most new stores, or null for no limit. Replacements do not count.</summary>
    public int? MaxNew => Parts.MaxNew;

    /// <summary>The most that new stores and replacements may take in investment, or null for no limit.</summary>
    public double? Budget => Parts.Budget;

    /// <summary>The fewest new stores, or null for no limit. Replacements do not count.</summary>
    public int? MinNew => Parts.MinNew;

    /// <summary>The most stores that close without a replacement, or null for no limit.</summary>
    public int? MaxClosed => Parts.MaxClosed;

    /// <summary>The least straight distance between two of our stores, in km for degrees, or null for none.</summary>
    public double? Spacing => Parts.Spacing;

    /// <summary>The largest share of its revenue that a store of today may lose if it stays, or null for no limit.</summary>
    public double? MaxLoss => Parts.MaxLoss;

    /// <summary>Limits on weighted counts of the stores.</summary>
    public ImmutableArray<StoreRule> StoreRules => Parts.StoreRules;

    /// <summary>How the competitor replies to a plan, or null if it stands still.</summary>
    public Reaction? Reaction => Parts.Reaction;

    /// <summary>The part of revenue that we keep.</summary>
    public double Margin => Parts.Margin;

    /// <summary>By attribute, what each unit of it adds to the logarithm of a store's pull.</summary>
    public ImmutableDictionary<string, double> AttributeWeights => Parts.AttributeWeights;

    /// <summary>The ways to build a store.</summary>
    public ImmutableArray<Design> Designs => Parts.Designs;

    /// <summary>The ways in which the market may turn out.</summary>
    public ImmutableArray<Future> Futures => Parts.Futures;

    /// <summary>How the profits in those make one.</summary>
    public PlanObjective Objective => Parts.Objective;

    /// <summary>The years over which a plan is judged, or null for one period.</summary>
    public Horizon? Horizon => Parts.Horizon;

    /// <summary>Whether it has futures or years.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool HasOutlook => (Rules & ModelRuleBook.Outlook) != ModelRules.None;

    /// <summary>Those of its horizon.</summary>
    internal ImmutableArray<Phase> Phases => Horizon?.Phases ?? [];

    /// <summary>The same market with a site for each of its <see cref="Blueprints"/>.</summary>
    internal Instance InBlueprints => field ??= Blueprints.Of(this);

    /// <summary>The instance as its user gave it, if this one's sites are blueprints.</summary>
    internal Instance Stated => Parts.Stated ?? this;

    internal bool SitesAreCustomers => Parts.Sites is null;

    /// <summary>What we would keep of all demand, as it is stated for one period.</summary>
    internal double TotalDemand => Margin * Customers.Sum(customer => customer.Demand.Sum());

    /// <summary>The most stores of ours that a customer can weigh.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int OursOf(Customer customer) => Math.Min(ListedOursOf(customer), TogetherOf(customer));

    /// <summary>How many of the competitor's stores a customer weighs at most.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int TheirsOf(Customer customer) => Math.Min(ListedTheirsOf(customer), TogetherOf(customer));

    /// <summary>The count before <see cref="ChoiceRule.Together"/> applies.</summary>
    internal int ListedOursOf(Customer customer) => customer.Choice.Ours ?? Choice.StatedOurs ?? UsualCountOf(customer);

    internal int ListedTheirsOf(Customer customer) =>
        customer.Choice.Theirs ?? Choice.StatedTheirs ?? UsualCountOf(customer);

    /// <summary>How many stores of both chains a customer weighs at most.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int TogetherOf(Customer customer) => customer.Choice.Together ?? Choice.Together ?? ChoiceRule.All;

    internal double MaxDistanceOf(Customer customer) =>
        customer.Choice.MaxDistance ?? Choice.MaxDistance ?? double.PositiveInfinity;

    internal double ExponentOf(Customer customer) => customer.DecayExponent ?? Decay.Exponent;

    internal double OutsideOf(Customer customer, Future? future = null) =>
        customer.Choice.Outside ?? future?.Outside ?? Choice.Outside;

    internal double AttractivenessExponentIn(Future? future) =>
        future?.AttractivenessExponent ?? Choice.AttractivenessExponent;

    /// <summary>A level's own name, or else "level 2" and the like. Levels count from 1.</summary>
    public string LevelName(int level) => Levels[level - 1].Name ?? $"level {level}";

    /// <summary>
    /// The names of the designs among which a new store at a site must choose, at a level counted from 1. There are none where it
    /// takes no design, or cannot open.
    /// </summary>
    public ImmutableArray<string> DesignsAt(Site site, int level) =>
        [.. Blueprints.DesignsAt(this, site, level).OfType<Design>().Select(design => design.Name)];

    /// <summary>The years in which a store may open at a site, counted from 1.</summary>
    public ImmutableArray<int> YearsAt(Site site) => [.. Blueprints.YearsAt(this, site)];

    /// <summary>The rule of choice and the decay, in two sentences for a summary or a report.</summary>
    public string DescribeChoice() => ChoiceText.Of(this);

    /// <summary>
    /// The open sites whose attractiveness is neither stated nor fixed by their level. It is chosen like a new store's,
    /// also in the baseline, which may then earn more than those stores do today.
    /// </summary>
    public ImmutableArray<Site> FindUnsizedOpenSites() =>
        [
            .. Sites.Where(site =>
                site is { Open: { } level, Attractiveness: null }
                && Levels[level - 1].MinAttractiveness < Levels[level - 1].MaxAttractiveness
            ),
        ];

    private int UsualCountOf(Customer customer) =>
        (customer.Choice.Together ?? Choice.Together) is null ? 1 : ChoiceRule.All;
}
