using System.Text.Json;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Json;

/// <summary>Reads <c>cohilp-instance</c>. The keys that a later version adds are read under any number.</summary>
internal static class InstanceJsonReader
{
    public const string Format = "cohilp-instance";
    public const int Newest = 4;

    public static Instance Read(JsonValue root, string defaultName)
    {
        // A newer version may have keys that we do not know, and its number is the better message.
        if (root.Optional("format") is not null && root.Optional("version") is not null)
        {
            root.OfFormat(Format, Newest);
        }

        root.WithKeys(
                "$schema",
                "format",
                "version",
                "name",
                "distance",
                "decay",
                "hierarchy",
                "choice",
                "sizing",
                "maxNew",
                "minNew",
                "maxClosed",
                "spacing",
                "maxLoss",
                "rules",
                "budget",
                "reaction",
                "levels",
                "customers",
                "sites",
                "competitors",
                LabelJson.Key
            )
            .OfFormat(Format, Newest);
        var parts = new InstanceParts(
            root["levels"].List(ReadLevel, Limits.Levels),
            root["customers"].List(ReadCustomer, Limits.Customers)
        )
        {
            Sites = root.Optional("sites")?.List(ReadSite, Limits.Sites),
            Competitors = root.Optional("competitors")?.List(ReadCompetitor, Limits.Competitors) ?? [],
            Distances = root.Optional("distance") is { } distance ? ReadDistances(distance) : Distances.Euclidean,
            Decay = root.Optional("decay") is { } decay ? ReadDecay(decay) : new Decay(),
            Hierarchy = root.Optional("hierarchy")?.OneOf<Hierarchy>() ?? Hierarchy.Inclusive,
            Choice = root.Optional("choice") is { } choice ? ReadChoice(choice) : new ChoiceRule(),
            Sizing = root.Optional("sizing")?.OneOf<Sizing>() ?? Sizing.PerLevel,
            MaxNew = root.Optional("maxNew")?.Integer(),
            MinNew = root.Optional("minNew")?.Integer(),
            MaxClosed = root.Optional("maxClosed")?.Integer(),
            Spacing = root.Optional("spacing")?.Number(),
            MaxLoss = root.Optional("maxLoss")?.Number(),
            StoreRules = root.Optional("rules") is { } rules ? RuleJson.Read(rules) : [],
            Budget = root.Optional("budget")?.Number(),
            Reaction = root.Optional("reaction") is { } reaction
                ? ReadReaction(reaction.WithKeys("stores", "level", "attractiveness"))
                : null,
            Name = root.Optional("name")?.Text() ?? defaultName,
        };
        return new Instance(parts);
    }

    private static Level ReadLevel(JsonValue level)
    {
        level.WithKeys(
            "name",
            "fixedCost",
            "attractivenessCost",
            "minAttractiveness",
            "maxAttractiveness",
            "minOpen",
            "maxOpen",
            "investment",
            "attractivenessInvestment"
        );
        return new Level(level["fixedCost"].Number(), level["attractivenessCost"].Number())
        {
            Name = level.Optional("name")?.Text(),
            MinAttractiveness = level.Optional("minAttractiveness")?.Number() ?? 0,
            MaxAttractiveness = level.Optional("maxAttractiveness")?.Number() ?? double.PositiveInfinity,
            MinOpen = level.Optional("minOpen")?.Integer() ?? 0,
            MaxOpen = level.Optional("maxOpen")?.Integer(),
            Investment = level.Optional("investment")?.Number() ?? 0,
            AttractivenessInvestment = level.Optional("attractivenessInvestment")?.Number() ?? 0,
        };
    }

    private static Customer ReadCustomer(JsonValue customer) =>
        new(
            customer.WithKeys("id", "x", "y", "demand", "choice", "decayExponent")["id"].Text(),
            ReadLocation(customer),
            Numbers(customer["demand"])
        )
        {
            Choice = customer.Optional("choice") is { } choice
                ? ReadOwnChoice(choice.WithKeys("ours", "theirs", "together", "maxDistance", "outside"))
                : default,
            DecayExponent = customer.Optional("decayExponent")?.Number(),
        };

    private static Reaction ReadReaction(JsonValue reaction) =>
        new(reaction["stores"].Integer(), reaction["level"].Integer(), reaction["attractiveness"].Number());

    private static ChoiceRule ReadChoice(JsonValue choice)
    {
        var given = ReadOwnChoice(
            choice.WithKeys("ours", "theirs", "together", "maxDistance", "outside", "attractivenessExponent")
        );
        return new ChoiceRule
        {
            StatedOurs = given.Ours,
            StatedTheirs = given.Theirs,
            Together = given.Together,
            MaxDistance = given.MaxDistance,
            Outside = given.Outside ?? 0,
            AttractivenessExponent = choice.Optional("attractivenessExponent")?.Number() ?? 1,
        };
    }

    private static CustomerChoice ReadOwnChoice(JsonValue choice) =>
        new(
            ReadCount(choice.Optional("ours")),
            ReadCount(choice.Optional("theirs")),
            choice.Optional("outside")?.Number()
        )
        {
            Together = ReadCount(choice.Optional("together")),
            MaxDistance = choice.Optional("maxDistance")?.Number(),
        };

    private static int? ReadCount(JsonValue? given)
    {
        if (given is not { Element.ValueKind: JsonValueKind.String } word)
        {
            return given?.Integer();
        }

        return StoreCounts.IsAll(word.Text()) ? ChoiceRule.All : throw word.Fault(StoreCounts.Expected(word.Text()));
    }

    private static Site ReadSite(JsonValue site) =>
        new(
            site.WithKeys(
                    "id",
                    "x",
                    "y",
                    "fixedCost",
                    "attractivenessCost",
                    "levels",
                    "open",
                    "attractiveness",
                    "appeal",
                    "investment",
                    "mayClose",
                    "closingCost",
                    "replaces",
                    "groups"
                )["id"]
                .Text(),
            ReadLocation(site)
        )
        {
            FixedCost = site.Optional("fixedCost") is { } fixedCost ? Numbers(fixedCost) : null,
            AttractivenessCost = site.Optional("attractivenessCost") is { } unitCost ? Numbers(unitCost) : null,
            Levels = site.Optional("levels")?.List(level => level.Integer()),
            Open = site.Optional("open")?.Integer(),
            Attractiveness = site.Optional("attractiveness")?.Number(),
            StatedAppeal = site.Optional("appeal")?.Number(),
            Investment = site.Optional("investment") is { } investment ? Numbers(investment) : null,
            MayClose = site.Optional("mayClose")?.Boolean() ?? false,
            ClosingCost = site.Optional("closingCost")?.Number() ?? 0,
            Replaces = site.Optional("replaces")?.Text(),
            Groups = site.Optional("groups")?.List(group => group.Text()) ?? [],
        };

    private static Competitor ReadCompetitor(JsonValue rival) =>
        new(
            rival.WithKeys("id", "x", "y", "level", "attractiveness", "appeal")["id"].Text(),
            ReadLocation(rival),
            rival["level"].Integer(),
            rival["attractiveness"].Number()
        )
        {
            Appeal = rival.Optional("appeal")?.Number() ?? 1,
        };

    private static Point? ReadLocation(JsonValue place) =>
        (place.Optional("x") ?? place.Optional("y")) is null
            ? null
            : new Point(place["x"].Number(), place["y"].Number());

    private static ImmutableArray<double> Numbers(JsonValue list) => list.List(number => number.Number());

    private static Decay ReadDecay(JsonValue decay)
    {
        decay.WithKeys("function", "exponent", "offset");
        var defaults = new Decay();
        return new Decay(
            decay.Optional("function")?.OneOf<DecayFunction>() ?? defaults.Function,
            decay.Optional("exponent")?.Number() ?? defaults.Exponent,
            decay.Optional("offset")?.Number() ?? defaults.Offset
        );
    }

    private static Distances ReadDistances(JsonValue distance)
    {
        var metric = distance
            .WithKeys("metric", "sites", "competitors", "geographic", "unit")
            .Optional("metric")
            ?.OneOf<Metric>()
            ?? Metric.Euclidean;
        if (metric == Metric.Matrix)
        {
            var matrix = Distances.Matrix(
                ReadMatrix(distance["sites"]),
                distance.Optional("competitors") is { } rows ? ReadMatrix(rows) : [],
                distance.Optional("geographic")?.Boolean() ?? false
            );
            return distance.Optional("unit")?.Text() is { } unit ? matrix.WithUnit(unit) : matrix;
        }

        return (
                distance.Optional("sites")
                ?? distance.Optional("competitors")
                ?? distance.Optional("geographic")
                ?? distance.Optional("unit")
            )
                is { } stray
                ? throw stray.Fault("this key needs the metric \"matrix\"")
            : metric == Metric.Euclidean ? Distances.Euclidean
            : Distances.GreatCircle;
    }

    private static ImmutableArray<IEnumerable<double>> ReadMatrix(JsonValue rows) =>
        rows.List(ReadRow, Limits.Customers);

    // A sound row is read without making a path for each of its cells.
    private static IEnumerable<double> ReadRow(JsonValue row)
    {
        static double Cell(JsonElement cell) =>
            cell.ValueKind == JsonValueKind.Null ? double.PositiveInfinity
            : cell.ValueKind == JsonValueKind.Number && cell.TryGetDouble(out var value) && double.IsFinite(value)
                ? value
            : double.NaN;

        ImmutableArray<double> cells =
            row.Element.ValueKind == JsonValueKind.Array
                ? [.. row.Element.EnumerateArray().Select(Cell)]
                : [double.NaN];
        return cells.Any(double.IsNaN)
            ? row.List(cell => cell.IsNull ? double.PositiveInfinity : cell.Number())
            : cells;
    }
}
