using Cohilp.Formats.Json;
using Cohilp.Model;
using Cohilp.Model.Support;
using static Cohilp.Formats.Fields.Presence;
using static Cohilp.Formats.Fields.ValueKind;

namespace Cohilp.Formats.Fields;

/// <summary>
/// Every field of an instance. Its JSON, its column in a table, its setting and its part of the schema all follow from its
/// line here. Studies hash the JSON, so a new field must be left out at its default, and the others keep their order.
/// </summary>
internal static class InstanceFields
{
    /// <summary>Stands for a number of a reaction or a horizon that no setting has given yet.</summary>
    public const int NotGiven = int.MinValue;

    private const int Version2 = 2;
    private const int Version3 = 3;
    private const int Version4 = 4;

    private static readonly ValueKind Id = Text.ReadByTable() with { Schema = """{"type":"string","pattern":"\\S"}""" };
    private static readonly ValueKind Coordinate = Number.ReadByTable();
    private static readonly ValueKind Year = Count.ReadByTable() with
    {
        Schema = """{"type":"integer","minimum":1,"maximum":100}""",
    };
    private static readonly ValueKind Growth = Number with
    {
        Schema = """{"type":"number","minimum":-1,"maximum":1}""",
    };

    public static FieldTable<Level> Levels { get; } =
        new(new Level(0, 0))
        {
            {
                "name",
                Text with
                {
                    FromSetting = null,
                },
                level => level.Name,
                (level, value) => level with { Name = value }
            },
            {
                "fixedCost",
                Amount,
                Required,
                level => level.FixedCost,
                (level, value) => level with { FixedCost = value }
            },
            {
                "attractivenessCost",
                Amount,
                Required,
                level => level.AttractivenessCost,
                (level, value) => level with { AttractivenessCost = value }
            },
            {
                "minAttractiveness",
                Amount.AsLimit(),
                level => level.MinAttractiveness,
                (level, value) => level with { MinAttractiveness = value }
            },
            {
                "maxAttractiveness",
                Amount.AsLimit(),
                level => level.MaxAttractiveness,
                (level, value) => level with { MaxAttractiveness = value }
            },
            { "minOpen", Count.AsLimit(), level => level.MinOpen, (level, value) => level with { MinOpen = value } },
            { "maxOpen", Count.AsLimit(), level => level.MaxOpen, (level, value) => level with { MaxOpen = value } },
            {
                "investment",
                Amount,
                level => level.Investment,
                (level, value) => level with { Investment = value },
                Version2
            },
            {
                "attractivenessInvestment",
                Amount,
                level => level.AttractivenessInvestment,
                (level, value) => level with { AttractivenessInvestment = value },
                Version2
            },
            { "appeal", Positive, level => level.Appeal, (level, value) => level with { Appeal = value }, Version4 },
            {
                "attributes",
                NumberByName,
                level => UnlessEmpty(level.Attributes),
                (level, value) => level with { Attributes = value ?? [] },
                Version4
            },
        };

    public static FieldTable<Customer> Customers { get; } =
        new(new Customer("", null, []))
        {
            { "id", Id, Required, customer => customer.Id, (customer, value) => customer with { Id = value } },
            {
                "x",
                Coordinate,
                customer => customer.Location?.X,
                (customer, x) => customer with { Location = new(x ?? 0, 0) }
            },
            {
                "y",
                Coordinate,
                customer => customer.Location?.Y,
                (customer, y) => customer with { Location = new(customer.Location?.X ?? 0, y ?? 0) }
            },
            {
                "demand",
                AmountPerLevel,
                Required,
                customer => customer.Demand,
                (customer, value) => customer with { Demand = value }
            },
            {
                "choice.ours",
                StoreCount,
                customer => customer.Choice.Ours,
                (customer, value) => customer with { Choice = customer.Choice with { Ours = value } },
                Version2
            },
            {
                "choice.theirs",
                StoreCount,
                customer => customer.Choice.Theirs,
                (customer, value) => customer with { Choice = customer.Choice with { Theirs = value } },
                Version2
            },
            {
                "choice.together",
                StoreCount,
                customer => customer.Choice.Together,
                (customer, value) => customer with { Choice = customer.Choice with { Together = value } },
                Version3
            },
            {
                "choice.maxDistance",
                Amount,
                customer => customer.Choice.MaxDistance,
                (customer, value) => customer with { Choice = customer.Choice with { MaxDistance = value } },
                Version3
            },
            {
                "choice.outside",
                Amount,
                customer => customer.Choice.Outside,
                (customer, value) => customer with { Choice = customer.Choice with { Outside = value } },
                Version2
            },
            {
                "decayExponent",
                Amount,
                customer => customer.DecayExponent,
                (customer, value) => customer with { DecayExponent = value },
                Version3
            },
            {
                "attributeWeights",
                NumberByName,
                customer => UnlessEmpty(customer.AttributeWeights),
                (customer, value) => customer with { AttributeWeights = value ?? [] },
                Version4
            },
            {
                "growth",
                Growth.ReadByTable(),
                customer => customer.Growth,
                (customer, value) => customer with { Growth = value },
                Version4
            },
            {
                "opens",
                Year,
                customer => customer.Opens,
                (customer, value) => customer with { Opens = value },
                Version4
            },
            {
                "futures",
                Texts.ReadByTable(),
                customer => customer.Futures,
                (customer, value) => customer with { Futures = value },
                Version4
            },
        };

    public static FieldTable<Site> Sites { get; } =
        new(new Site("", null))
        {
            { "id", Id, Required, site => site.Id, (site, value) => site with { Id = value } },
            { "x", Coordinate, site => site.Location?.X, (site, x) => site with { Location = new(x ?? 0, 0) } },
            {
                "y",
                Coordinate,
                site => site.Location?.Y,
                (site, y) => site with { Location = new(site.Location?.X ?? 0, y ?? 0) }
            },
            { "fixedCost", AmountPerLevel, site => site.FixedCost, (site, value) => site with { FixedCost = value } },
            {
                "attractivenessCost",
                AmountPerLevel,
                site => site.AttractivenessCost,
                (site, value) => site with { AttractivenessCost = value }
            },
            { "levels", LevelNumbers, site => site.Levels, (site, value) => site with { Levels = value } },
            { "open", LevelNumber, site => site.Open, (site, value) => site with { Open = value } },
            {
                "attractiveness",
                Amount,
                site => site.Attractiveness,
                (site, value) => site with { Attractiveness = value },
                Version2
            },
            {
                "appeal",
                Positive,
                site => site.StatedAppeal,
                (site, value) => site with { StatedAppeal = value },
                Version2
            },
            {
                "investment",
                AmountPerLevel,
                site => site.Investment,
                (site, value) => site with { Investment = value },
                Version2
            },
            {
                "mayClose",
                Flag.ReadByTable(),
                site => site.MayClose,
                (site, value) => site with { MayClose = value },
                Version3
            },
            {
                "closingCost",
                Amount.ReadByTable(),
                site => site.ClosingCost,
                (site, value) => site with { ClosingCost = value },
                Version3
            },
            {
                "replaces",
                Text.ReadByTable(),
                site => site.Replaces,
                (site, value) => site with { Replaces = value },
                Version3
            },
            {
                "groups",
                Texts,
                site => UnlessEmpty(site.Groups),
                (site, value) => site with { Groups = value ?? [] },
                Version3
            },
            {
                "attributes",
                NumberByName,
                site => UnlessEmpty(site.Attributes),
                (site, value) => site with { Attributes = value ?? [] },
                Version4
            },
            {
                "designs",
                Texts.ReadByTable(),
                site => site.Designs,
                (site, value) => site with { Designs = value },
                Version4
            },
            {
                "years",
                LevelNumbers with
                {
                    Schema = $$"""{"type":"array","items":{{Year.Schema}}}""",
                },
                site => site.Years,
                (site, value) => site with { Years = value },
                Version4
            },
        };

    public static FieldTable<Competitor> Competitors { get; } =
        new(new Competitor("", null, 1, 0))
        {
            { "id", Id, Required, rival => rival.Id, (rival, value) => rival with { Id = value } },
            { "x", Coordinate, rival => rival.Location?.X, (rival, x) => rival with { Location = new(x ?? 0, 0) } },
            {
                "y",
                Coordinate,
                rival => rival.Location?.Y,
                (rival, y) => rival with { Location = new(rival.Location?.X ?? 0, y ?? 0) }
            },
            { "level", LevelNumber, Required, rival => rival.Level, (rival, value) => rival with { Level = value } },
            {
                "attractiveness",
                Amount,
                Required,
                rival => rival.Attractiveness,
                (rival, value) => rival with { Attractiveness = value }
            },
            { "appeal", Positive, rival => rival.Appeal, (rival, value) => rival with { Appeal = value }, Version2 },
            {
                "attributes",
                NumberByName,
                rival => UnlessEmpty(rival.Attributes),
                (rival, value) => rival with { Attributes = value ?? [] },
                Version4
            },
            { "opens", Year, rival => rival.Opens, (rival, value) => rival with { Opens = value }, Version4 },
            {
                "futures",
                Texts.ReadByTable(),
                rival => rival.Futures,
                (rival, value) => rival with { Futures = value },
                Version4
            },
        };

    public static FieldTable<Design> Designs { get; } =
        new(new Design(""))
        {
            {
                "name",
                Id with
                {
                    FromSetting = null,
                },
                Required,
                design => design.Name,
                (design, value) => design with { Name = value }
            },
            { "levels", LevelNumbers, design => design.Levels, (design, value) => design with { Levels = value } },
            {
                "attractiveness",
                Amount,
                design => design.Attractiveness,
                (design, value) => design with { Attractiveness = value }
            },
            { "fixedCost", Amount, design => design.FixedCost, (design, value) => design with { FixedCost = value } },
            {
                "investment",
                Amount,
                design => design.Investment,
                (design, value) => design with { Investment = value }
            },
            {
                "attributes",
                NumberByName,
                design => UnlessEmpty(design.Attributes),
                (design, value) => design with { Attributes = value ?? [] },
                Version4
            },
        };

    public static FieldTable<Future> Futures { get; } =
        new(new Future(""))
        {
            {
                "name",
                Id with
                {
                    FromSetting = null,
                },
                Required,
                future => future.Name,
                (future, value) => future with { Name = value }
            },
            {
                "probability",
                Positive,
                future => future.Probability,
                (future, value) => future with { Probability = value }
            },
            {
                "decayExponent",
                Amount,
                future => future.DecayExponent,
                (future, value) => future with { DecayExponent = value }
            },
            {
                "attractivenessExponent",
                Positive,
                future => future.AttractivenessExponent,
                (future, value) => future with { AttractivenessExponent = value }
            },
            { "outside", Amount, future => future.Outside, (future, value) => future with { Outside = value } },
            {
                "demandFactor",
                Amount,
                future => future.DemandFactor,
                (future, value) => future with { DemandFactor = value }
            },
        };

    public static FieldTable<Phase> Phases { get; } =
        new(new Phase())
        {
            { "maxNew", Count.AsLimit(), phase => phase.MaxNew, (phase, value) => phase with { MaxNew = value } },
            { "budget", Amount.AsLimit(), phase => phase.Budget, (phase, value) => phase with { Budget = value } },
        };

    public static FieldTable<StoreRule> Rules { get; } =
        new(new StoreRule(Name: null!))
        {
            { "name", Text, Written, rule => rule.Name, (rule, value) => rule with { Name = value } },
            { "sites", Texts.ReadByTable(), rule => rule.Sites, (rule, value) => rule with { Sites = value } },
            { "group", Text, rule => rule.Group, (rule, value) => rule with { Group = value } },
            { "levels", LevelNumbers, rule => rule.Levels, (rule, value) => rule with { Levels = value } },
            { "newOnly", Flag, rule => rule.NewOnly, (rule, value) => rule with { NewOnly = value } },
            { "weights", NumberById, rule => rule.Weights, (rule, value) => rule with { Weights = value } },
            { "min", Number, rule => rule.Min, (rule, value) => rule with { Min = value } },
            { "max", Number, rule => rule.Max, (rule, value) => rule with { Max = value } },
        };

    /// <summary>The instance as a whole. Those of its fields that a setting can give are the settings of the model.</summary>
    public static FieldTable<InstanceParts> Whole { get; } =
        new(new InstanceParts([], []), "$schema", "format", "version", LabelJson.Key)
        {
            { "name", Text, Written, parts => parts.Name, (parts, value) => parts with { Name = value } },
            {
                "distance",
                DistanceJson.Kind,
                Written,
                parts => parts.Distances,
                (parts, value) => parts with { Distances = value }
            },
            {
                "decay.function",
                OneOf<DecayFunction>(),
                Written,
                parts => parts.Decay.Function,
                (parts, value) => parts with { Decay = parts.Decay with { Function = value } }
            },
            {
                "decay.exponent",
                Amount,
                Written,
                parts => parts.Decay.Exponent,
                (parts, value) => parts with { Decay = parts.Decay with { Exponent = value } }
            },
            {
                "decay.offset",
                Amount,
                Written,
                parts => parts.Decay.Offset,
                (parts, value) => parts with { Decay = parts.Decay with { Offset = value } }
            },
            {
                "hierarchy",
                OneOf<Hierarchy>(),
                Written,
                parts => parts.Hierarchy,
                (parts, value) => parts with { Hierarchy = value }
            },
            {
                "choice.ours",
                StoreCount,
                parts => StoreCounts.ToWrite(parts).Ours,
                (parts, value) => parts with { Choice = parts.Choice with { StatedOurs = value } },
                Version2
            },
            {
                "choice.theirs",
                StoreCount,
                parts => StoreCounts.ToWrite(parts).Theirs,
                (parts, value) => parts with { Choice = parts.Choice with { StatedTheirs = value } },
                Version2
            },
            {
                "choice.together",
                StoreCount,
                parts => parts.Choice.Together,
                (parts, value) => parts with { Choice = parts.Choice with { Together = value } },
                Version3
            },
            {
                "choice.maxDistance",
                Amount,
                parts => parts.Choice.MaxDistance,
                (parts, value) => parts with { Choice = parts.Choice with { MaxDistance = value } },
                Version3
            },
            {
                "choice.outside",
                Amount,
                OutsideToWrite,
                (parts, value) => parts with { Choice = parts.Choice with { Outside = value ?? 0 } },
                Version2
            },
            {
                "choice.attractivenessExponent",
                Positive,
                parts => parts.Choice.AttractivenessExponent,
                (parts, value) => parts with { Choice = parts.Choice with { AttractivenessExponent = value } },
                Version2
            },
            {
                "sizing",
                OneOf<Sizing>(),
                parts => parts.Sizing,
                (parts, value) => parts with { Sizing = value },
                Version2
            },
            { "maxNew", Count, parts => parts.MaxNew, (parts, value) => parts with { MaxNew = value }, Version2 },
            { "budget", Amount, parts => parts.Budget, (parts, value) => parts with { Budget = value }, Version2 },
            { "minNew", Count, parts => parts.MinNew, (parts, value) => parts with { MinNew = value }, Version3 },
            {
                "maxClosed",
                Count,
                parts => parts.MaxClosed,
                (parts, value) => parts with { MaxClosed = value },
                Version3
            },
            { "spacing", Amount, parts => parts.Spacing, (parts, value) => parts with { Spacing = value }, Version3 },
            { "maxLoss", Share, parts => parts.MaxLoss, (parts, value) => parts with { MaxLoss = value }, Version3 },
            {
                "rules",
                ListOf(Rules, Limits.Rules),
                parts => UnlessEmpty(parts.StoreRules),
                (parts, rules) => parts with { StoreRules = [.. (rules ?? []).Select(Named)] },
                Version3
            },
            {
                "reaction.stores",
                Count,
                Required,
                parts => parts.Reaction?.Stores,
                (parts, value) => parts with { Reaction = ReactionOf(parts) with { Stores = value ?? NotGiven } },
                Version2
            },
            {
                "reaction.level",
                LevelNumber,
                Required,
                parts => parts.Reaction?.Level,
                (parts, value) => parts with { Reaction = ReactionOf(parts) with { Level = value ?? NotGiven } },
                Version2
            },
            {
                "reaction.attractiveness",
                Amount,
                Required,
                parts => parts.Reaction?.Attractiveness,
                (parts, value) =>
                    parts with
                    {
                        Reaction = ReactionOf(parts) with { Attractiveness = value ?? NotGiven },
                    },
                Version2
            },
            { "margin", Share, parts => parts.Margin, (parts, value) => parts with { Margin = value }, Version4 },
            {
                "attributeWeights",
                NumberByName,
                parts => UnlessEmpty(parts.AttributeWeights),
                (parts, value) => parts with { AttributeWeights = value ?? [] },
                Version4
            },
            {
                "designs",
                ListOf(Designs, Limits.Designs),
                parts => UnlessEmpty(parts.Designs),
                (parts, value) => parts with { Designs = value ?? [] },
                Version4
            },
            {
                "objective",
                OneOf<PlanObjective>(),
                parts => parts.Objective,
                (parts, value) => parts with { Objective = value },
                Version4
            },
            {
                "futures",
                ListOf(Futures, Limits.Futures),
                parts => UnlessEmpty(parts.Futures),
                (parts, value) => parts with { Futures = value ?? [] },
                Version4
            },
            {
                "horizon.years",
                Year,
                Required,
                parts => parts.Horizon?.Years,
                (parts, value) => parts with { Horizon = HorizonOf(parts) with { Years = value ?? NotGiven } },
                Version4
            },
            {
                "horizon.discountRate",
                Share,
                parts => parts.Horizon?.DiscountRate,
                (parts, value) => parts with { Horizon = HorizonOf(parts) with { DiscountRate = value ?? 0 } },
                Version4
            },
            {
                "horizon.growth",
                Growth,
                parts => parts.Horizon?.Growth,
                (parts, value) => parts with { Horizon = HorizonOf(parts) with { Growth = value ?? 0 } },
                Version4
            },
            {
                "horizon.phases",
                ListOf(Phases, Limits.Years),
                parts => UnlessEmpty(parts.Horizon?.Phases ?? []),
                (parts, value) => parts with { Horizon = HorizonOf(parts) with { Phases = value ?? [] } },
                Version4
            },
            {
                "levels",
                ListOf(Levels, Limits.Levels),
                Required,
                parts => parts.Levels,
                (parts, value) => parts with { Levels = value }
            },
            {
                "customers",
                ListOf(Customers, Limits.Customers),
                Required,
                parts => parts.Customers,
                (parts, value) => parts with { Customers = value }
            },
            {
                "sites",
                ListOf(Sites, Limits.Sites),
                parts => parts.Sites,
                (parts, value) => parts with { Sites = value }
            },
            {
                "competitors",
                ListOf(Competitors, Limits.Competitors),
                Written,
                parts => parts.Competitors,
                (parts, value) => parts with { Competitors = value }
            },
        };

    /// <summary>A rule without a name is called by its number.</summary>
    public static StoreRule Named(StoreRule rule, int index) =>
        rule.Name is null ? rule with { Name = Invariant($"rule {index + 1}") } : rule;

    /// <summary>An instance's sites, without any appeal of 1 that a site would have anyway.</summary>
    public static ImmutableArray<Site> SitesToWrite(Instance instance)
    {
        var levelsArePlain = instance.Levels.All(level => level.Appeal == 1);
        Site Written(Site site) =>
            levelsArePlain && site.StatedAppeal == 1 && site with { StatedAppeal = null } is { Appeal: 1 } unsaid
                ? unsaid
                : site;
        return [.. instance.Sites.Select(Written)];
    }

    /// <summary>A market's horizon, or else one that still lacks its years.</summary>
    public static Horizon HorizonOf(InstanceParts parts) => parts.Horizon ?? new Horizon(NotGiven);

    private static ImmutableDictionary<string, double>? UnlessEmpty(ImmutableDictionary<string, double> values) =>
        values.IsEmpty ? null : values;

    private static ImmutableArray<T>? UnlessEmpty<T>(ImmutableArray<T> list) => list.IsEmpty ? null : list;

    // A rule of choice that is written at all states its outside option.
    private static double? OutsideToWrite(InstanceParts parts) =>
        parts.Choice != new ChoiceRule() || StoreCounts.ToWrite(parts) != (null, null) ? parts.Choice.Outside : null;

    private static Reaction ReactionOf(InstanceParts parts) =>
        parts.Reaction ?? new Reaction(NotGiven, parts.Levels.Length == 1 ? 1 : NotGiven, NotGiven);
}
