using System.Text.Json;
using Cohilp.Model;

namespace Cohilp.Formats.Json;

/// <summary>
/// Writes <c>cohilp-instance</c>, as the lowest version that has all its keys. Studies hash this text, so equal
/// instances must keep giving equal bytes.
/// </summary>
internal static class InstanceJsonWriter
{
    public static void Write(Stream stream, Instance instance, MarketLabels labels) => JsonOutput.Write(stream, json =>
        {
            json.WriteHeader(
                InstanceJsonReader.Format,
                !labels.IsEmpty ? 4
                    : NeedsVersion3(instance) ? 3
                    : NeedsVersion2(instance) ? 2
                    : 1
            );
            json.WriteString("name", instance.Name);
            json.WriteStartObject("distance");
            json.WriteString("metric", Spelling.Of(instance.Distances.Metric));
            if (instance.Distances.Metric == Metric.Matrix)
            {
                if (instance.Distances.IsGeographic)
                {
                    json.WriteBoolean("geographic", true);
                }

                if (instance.Distances.Unit is { } unit)
                {
                    json.WriteString("unit", unit);
                }

                WriteMatrix(json, "sites", instance.Distances.ToSites);
                WriteMatrix(
                    json,
                    "competitors",
                    instance.Distances.ToCompetitors.IsEmpty
                        ? instance.Customers.Select(_ => ImmutableArray<double>.Empty)
                        : instance.Distances.ToCompetitors
                );
            }

            json.WriteEndObject();
            json.WriteStartObject("decay");
            json.WriteString("function", Spelling.Of(instance.Decay.Function));
            json.WriteNumber("exponent", instance.Decay.Exponent);
            json.WriteNumber("offset", instance.Decay.Offset);
            json.WriteEndObject();
            json.WriteString("hierarchy", Spelling.Of(instance.Hierarchy));
            WriteRules(json, instance);
            json.WriteLines("levels", instance.Levels, WriteLevel);
            json.WriteLines("customers", instance.Customers, (line, customer) =>
            {
                WritePlace(line, customer.Id, customer.Location);
                line.WriteNumbers("demand", customer.Demand);
                if (customer.Choice != default)
                {
                    WriteChoice(line, customer.Choice, exponent: 1);
                }

                line.WriteIfGiven("decayExponent", customer.DecayExponent);
            });
            if (!instance.SitesAreCustomers)
            {
                json.WriteLines("sites", instance.Sites, WriteSite);
            }

            json.WriteLines("competitors", instance.Competitors, (line, rival) =>
            {
                WritePlace(line, rival.Id, rival.Location);
                line.WriteNumber("level", rival.Level);
                line.WriteNumber("attractiveness", rival.Attractiveness);
                WriteUnless(line, "appeal", rival.Appeal, 1);
            });
            LabelJson.Write(json, labels, instance);
        });

    private static bool NeedsVersion3(Instance instance) =>
        (instance.MinNew ?? instance.MaxClosed ?? instance.Spacing ?? instance.MaxLoss) is not null
        || instance.Distances is { Metric: Metric.Matrix, Unit: not null }
        || !instance.StoreRules.IsEmpty
        || (instance.Choice.Together ?? instance.Choice.MaxDistance) is not null
        || instance.Customers.Any(customer =>
            (customer.Choice.Together ?? customer.Choice.MaxDistance ?? customer.DecayExponent) is not null
        )
        || instance.Sites.Any(site => site is not { MayClose: false, ClosingCost: 0, Replaces: null, Groups: [] });

    // Also a key that changes no rule, such as an investment without a budget.
    private static bool NeedsVersion2(Instance instance) =>
        (instance.Rules & ~ModelRules.ManyLevels) != ModelRules.None
        || instance.Choice != new ChoiceRule()
        || instance.Customers.Any(customer => customer.Choice != default)
        || instance.Levels.Any(level => level.Investment > 0 || level.AttractivenessInvestment > 0)
        || instance.Sites.Any(site => site.Investment is not null);

    private static void WriteRules(Utf8JsonWriter json, Instance instance)
    {
        var choice = instance.Choice;
        var (ours, theirs) = StoreCounts.ToWrite(instance);
        if (choice != new ChoiceRule() || (ours ?? theirs) is not null)
        {
            var written = new CustomerChoice(ours, theirs, choice.Outside)
            {
                Together = choice.Together,
                MaxDistance = choice.MaxDistance,
            };
            WriteChoice(json, written, choice.AttractivenessExponent);
        }

        if (instance.Sizing != Sizing.PerLevel)
        {
            json.WriteString("sizing", Spelling.Of(instance.Sizing));
        }

        WriteUnless(json, "maxNew", instance.MaxNew ?? -1, -1);
        WriteUnless(json, "budget", instance.Budget ?? -1, -1);
        json.WriteIfGiven("minNew", instance.MinNew);
        json.WriteIfGiven("maxClosed", instance.MaxClosed);
        json.WriteIfGiven("spacing", instance.Spacing);
        json.WriteIfGiven("maxLoss", instance.MaxLoss);
        if (!instance.StoreRules.IsEmpty)
        {
            json.WriteLines("rules", instance.StoreRules, RuleJson.Write);
        }

        if (instance.Reaction is { } reaction)
        {
            json.WriteStartObject("reaction");
            json.WriteNumber("stores", reaction.Stores);
            json.WriteNumber("level", reaction.Level);
            json.WriteNumber("attractiveness", reaction.Attractiveness);
            json.WriteEndObject();
        }
    }

    private static void WriteChoice(Utf8JsonWriter json, CustomerChoice choice, double exponent)
    {
        json.WriteStartObject("choice");
        WriteCount(json, "ours", choice.Ours);
        WriteCount(json, "theirs", choice.Theirs);
        WriteCount(json, "together", choice.Together);
        json.WriteIfGiven("maxDistance", choice.MaxDistance);
        WriteUnless(json, "outside", choice.Outside ?? -1, -1);
        WriteUnless(json, "attractivenessExponent", exponent, 1);
        json.WriteEndObject();
    }

    private static void WriteCount(Utf8JsonWriter json, string key, int? count)
    {
        if (count == ChoiceRule.All)
        {
            json.WriteString(key, StoreCounts.All);
        }
        else
        {
            WriteUnless(json, key, count ?? -1, -1);
        }
    }

    private static void WriteMatrix(Utf8JsonWriter json, string key, IEnumerable<ImmutableArray<double>> rows) =>
        json.WriteRawLines(key, rows.Select(row => JsonOutput.Literal(row.Select(cell => (double?)cell))));

    private static void WriteLevel(Utf8JsonWriter json, Level level)
    {
        if (level.Name is not null)
        {
            json.WriteString("name", level.Name);
        }

        json.WriteNumber("fixedCost", level.FixedCost);
        json.WriteNumber("attractivenessCost", level.AttractivenessCost);
        WriteUnless(json, "minAttractiveness", level.MinAttractiveness, 0);
        WriteUnless(json, "maxAttractiveness", level.MaxAttractiveness, double.PositiveInfinity);
        WriteUnless(json, "minOpen", level.MinOpen, 0);
        WriteUnless(json, "maxOpen", level.MaxOpen ?? -1, -1);
        WriteUnless(json, "investment", level.Investment, 0);
        WriteUnless(json, "attractivenessInvestment", level.AttractivenessInvestment, 0);
    }

    private static void WriteSite(Utf8JsonWriter json, Site site)
    {
        WritePlace(json, site.Id, site.Location);
        if (site.FixedCost is { } fixedCost)
        {
            json.WriteNumbers("fixedCost", fixedCost);
        }

        if (site.AttractivenessCost is { } unitCost)
        {
            json.WriteNumbers("attractivenessCost", unitCost);
        }

        if (site.Levels is { } levels)
        {
            json.WriteNumbers("levels", levels.Select(level => (double)level));
        }

        WriteUnless(json, "open", site.Open ?? 0, 0);
        WriteUnless(json, "attractiveness", site.Attractiveness ?? -1, -1);
        json.WriteIfGiven("appeal", site.AppealToWrite);
        if (site.Investment is { } investment)
        {
            json.WriteNumbers("investment", investment);
        }

        if (site.MayClose)
        {
            json.WriteBoolean("mayClose", true);
        }

        WriteUnless(json, "closingCost", site.ClosingCost, 0);
        if (site.Replaces is not null)
        {
            json.WriteString("replaces", site.Replaces);
        }

        if (!site.Groups.IsEmpty)
        {
            json.WriteTexts("groups", site.Groups);
        }
    }

    private static void WritePlace(Utf8JsonWriter json, string id, Point? location)
    {
        json.WriteString("id", id);
        if (location is var (x, y))
        {
            json.WriteNumber("x", x);
            json.WriteNumber("y", y);
        }
    }

    private static void WriteUnless(Utf8JsonWriter json, string key, double value, double usual)
    {
        if (value != usual)
        {
            json.WriteNumber(key, value);
        }
    }
}
