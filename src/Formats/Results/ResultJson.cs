using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Results;

/// <summary><c>cohilp-result</c> version 1, and plans, of which a result is one.</summary>
public static class ResultJson
{
    internal const string Format = "cohilp-result";

    public static void WriteProperties(Utf8JsonWriter json, SolveResult result, PlanDetails? details = null)
    {
        json.WriteHeader(Format);
        json.WriteString("instance", result.Instance);
        json.WriteString("solver", result.Solver);
        json.WriteNumber("seed", result.Seed);
        json.WriteString("status", Spelling.Of(result.Status));
        json.WriteOptional("profit", result.Profit);
        json.WriteOptional("bound", result.Bound);
        json.WriteOptional("gap", result.Gap);
        json.WriteNumber("gapFloor", result.Scale.Floor);
        json.WriteOptional("revenue", result.Best?.Revenue);
        json.WriteIfGiven("margin", result.Best is { Margin: < 1 and var margin } ? margin : null);
        json.WriteOptional("fixedCost", result.Best?.FixedCost);
        json.WriteOptional("attractivenessCost", result.Best?.AttractivenessCost);
        json.WriteOptional("closingCost", result.Best?.ClosingCost);
        json.WriteIfGiven("investmentCost", result.Best is { InvestmentCost: > 0 and var invested } ? invested : null);
        json.WriteOptional("marketShare", result.Best?.MarketShare);
        json.WriteOptional("investment", result.Best?.Investment);
        if (details is not null)
        {
            json.WriteString("choice", details.Instance.DescribeChoice());
        }

        if (details?.Baseline is { } today)
        {
            json.WriteStartObject("baseline");
            json.WriteNumber("profit", today.Profit);
            json.WriteNumber("revenue", today.Revenue);
            json.WriteNumber("marketShare", today.MarketShare);
            if (details.BaselineCaveat is { } caveat)
            {
                json.WriteString("note", caveat);
            }

            json.WriteEndObject();
            json.WriteOptional("gapOfGain", details.GapOfGain(result.Bound));
        }

        PlanJson.WriteReply(json, result.Best);
        if (result.IgnoringReply is { } naive)
        {
            json.WriteStartObject("ignoringReply");
            json.WriteNumber("profit", naive.SureProfit);
            PlanJson.WriteReply(json, naive);
            json.WriteLines("facilities", naive.Facilities, PlanJson.WriteFacility);
            json.WriteEndObject();
        }

        json.WriteNumbers("attractiveness", result.Best?.Attractiveness ?? []);
        json.WriteLines("facilities", (result.Best?.Facilities ?? []).Index(), (line, entry) =>
            WriteFacility(line, entry.Item, details, entry.Index)
        );
        json.WriteTexts("closed", result.Best?.Closed ?? []);
        OutlookJson.Write(json, result, details?.Outlook);
        AnswerJson.Write(json, result, details);
        json.WriteNumber("seconds", result.Seconds);
        if (result.Nodes is { } nodes)
        {
            json.WriteNumber("nodes", nodes);
        }

        if (result.PlansScored is { } plans)
        {
            json.WriteNumber("plansScored", plans);
        }

        if (result.Note is { } note)
        {
            json.WriteString("note", note);
        }

        if (details is not null)
        {
            json.WriteLines("customers", Enumerable.Range(0, details.Instance.Customers.Length), (line, customer) =>
                WriteCustomer(line, details, customer)
            );
        }
    }

    /// <summary>Reads back a result of our own as it was stored, without scoring it again.</summary>
    public static SolveResult ReadStored(JsonValue root)
    {
        var status = root.OfFormat(Format)["status"].OneOf<SolveStatus>();
        var best = status is not (SolveStatus.Optimal or SolveStatus.Feasible)
            ? null
            : new Evaluation(
                root["facilities"].List(facility => ReadOutcome(facility, Attractiveness(root["attractiveness"]))),
                Attractiveness(root["attractiveness"]),
                root["revenue"].Number(),
                root["fixedCost"].Number(),
                root["attractivenessCost"].Number(),
                root["marketShare"].Number()
            )
            {
                Margin = root.Optional("margin")?.Number() ?? 1,
                InvestmentCost = root.Optional("investmentCost")?.Number() ?? 0,
                WorstFuture = root.Optional("worstFuture")?.Text(),
                Closed = root.Optional("closed")?.List(site => site.Text()) ?? [],
                ClosingCost = root.Optional("closingCost")?.Number() ?? 0,
            };
        if (root.Optional("reply") is { } reply)
        {
            best = best?.With(
                new ReplyOutcome(
                    reply.List(site => site.Text()),
                    root["replyProved"].Boolean(),
                    root["profit"].Number(),
                    null
                )
            );
        }

        var bound = root.Optional("bound")?.Number();
        if (best is not null && bound is { } claimed && BoundCheck.RefutesOurs(best, claimed))
        {
            throw root["bound"].Fault("it lies below the profit of the result's own plan");
        }

        var options = new SolveOptions { Seed = root["seed"].Whole() };
        return new SolveResult(
            root["instance"].Text(),
            root["solver"].Text(),
            options,
            best,
            bound,
            StoredScale(root, best),
            root["seconds"].Number()
        )
        {
            PlansScored = (long?)root.Optional("plansScored")?.Number(),
            Nodes = (long?)root.Optional("nodes")?.Number(),
            Note = root.Optional("note")?.Text(),
        }.AsStored(status);
    }

    /// <summary>Other keys are ignored, so that a result, or any program's output, serves as a plan.</summary>
    public static Plan ReadPlan(JsonValue root, Instance? instance, Action<string>? warn)
    {
        if (
            root.Optional("format")?.Text() == Format
            && root.Optional("version") is not null
            && root.OfFormat(Format).Optional("status")?.OneOf<SolveStatus>()
                is SolveStatus.Infeasible
                    or SolveStatus.Unknown
        )
        {
            throw root.Fault("this result holds no plan");
        }

        var given = root["facilities"].List(ReadFacility, Limits.Sites);
        RefuseMisspelt(root);
        if (root.Optional("attractiveness") is not { } list)
        {
            return new Plan(given);
        }

        // A result states a shared value twice. The list is where plans have always changed it, so that holds.
        var byLevel = Attractiveness(list);
        var sharing = (instance?.Sizing == Sizing.PerLevel ? instance.Sites : [])
            .Where(site => site.Attractiveness is null)
            .Select(site => site.Id)
            .ToHashSet();
        bool Differs(Facility facility) =>
            facility.Attractiveness is { } own
            && byLevel.ElementAtOrDefault(facility.Level - 1) is { } listed
            && own != listed;
        bool IsSizedByDesign(Facility facility) =>
            instance?.Designs.Any(design => design.Name == facility.Design && design.Attractiveness is not null)
            == true;
        bool IsOverruled(Facility facility) =>
            Differs(facility) && sharing.Contains(facility.Site) && !IsSizedByDesign(facility);
        bool IsListed(Facility facility) => facility.Attractiveness == byLevel.ElementAtOrDefault(facility.Level - 1);
        if (given.Any(IsOverruled))
        {
            var sites = Account.SomeQuoted(given.Where(IsOverruled).Select(facility => facility.Site));
            warn?.Invoke(
                $"The plan's list \"attractiveness\" is used, and not the other values that it gives {sites}: "
                    + "the stores of a level share one."
            );
        }

        return new Plan(
            given.Select(facility =>
                IsListed(facility) || IsOverruled(facility) ? facility with { Attractiveness = null } : facility
            ),
            byLevel
        );
    }

    private static Facility ReadFacility(JsonValue facility)
    {
        var read = new Facility(facility["site"].Text(), facility["level"].Whole());
        RefuseMisspelt(facility);
        return read with
        {
            Attractiveness = facility.Optional("attractiveness")?.Number(),
            Design = facility.Optional("design")?.Text(),
            Opens = facility.Optional("opens")?.Whole(),
        };
    }

    // Ignoring a misspelt attractiveness would quietly score another plan.
    private static void RefuseMisspelt(JsonValue owner)
    {
        foreach (var key in owner.Element.EnumerateObject().Select(property => property.Name))
        {
            if (
                key is not ("attractiveness" or "attractivenessCost")
                && key.StartsWith("attr", StringComparison.OrdinalIgnoreCase)
            )
            {
                throw owner.Fault($"unknown key {Wording.Quote(key)}; did you mean \"attractiveness\"?");
            }
        }
    }

    // The first release gave attractiveness only by level.
    private static FacilityOutcome ReadOutcome(JsonValue facility, ImmutableArray<double?> byLevel)
    {
        var level = facility["level"].Whole();
        return new FacilityOutcome(
            facility["site"].Text(),
            level,
            facility["revenue"].Number(),
            facility["cost"].Number()
        )
        {
            Attractiveness = facility.Optional("attractiveness")?.Number()
                ?? byLevel.ElementAtOrDefault(level - 1)
                ?? 0,
            Investment = facility.Optional("investment")?.Number() ?? 0,
            Replaces = facility.Optional("replaces")?.Text(),
            Design = facility.Optional("design")?.Text(),
            Opens = facility.Optional("opens")?.Whole(),
        };
    }

    private static void WriteFacility(Utf8JsonWriter json, FacilityOutcome facility, PlanDetails? details, int index)
    {
        PlanJson.WriteFacility(json, facility);
        if (details is null)
        {
            return;
        }

        json.WriteNumber("closingLoss", details.ClosingLoss[index]);
        if (details.Plan.Reply?.Before is { } unanswered)
        {
            json.WriteNumber("revenueBeforeReply", unanswered.Facilities[index].Revenue);
        }

        if (details.RevenueBefore[index] is { } before)
        {
            json.WriteNumber("revenueBefore", before);
        }

        json.WriteIfGiven("gainOverReplaced", details.GainOverReplaced[index]);
        if (details.Sources[index] is { } sources)
        {
            json.WriteNumber("fromOwnStores", sources.OwnStores);
            json.WriteNumber("fromCompetitor", sources.Competitor);
            json.WriteNumber("fromOutside", sources.Outside);
        }
    }

    // The first release stored no floor. A plan's revenue and market share give the total demand back.
    private static GapScale StoredScale(JsonValue root, Evaluation? best)
    {
        if (root.Optional("gapFloor") is { } floor)
        {
            return new GapScale(floor.Number());
        }

        return best is { MarketShare: > 0 } ? GapScale.OfDemand(best.Revenue / best.MarketShare) : GapScale.Ordinary;
    }

    private static void WriteCustomer(Utf8JsonWriter json, PlanDetails details, int customer)
    {
        var instance = details.Instance;
        json.WriteString("id", instance.Customers[customer].Id);
        json.WriteObjects(
            "services",
            Enumerable.Range(0, instance.Levels.Length).Select(service => details[customer, service]),
            choice =>
            {
                json.WriteString("site", choice.Site is { } site ? instance.Sites[site].Id : null);
                json.WriteString("competitor", choice.Competitor is { } rival ? details.Competitors[rival].Id : null);
                json.WriteNumber("share", choice.Share);
            }
        );
    }

    private static ImmutableArray<double?> Attractiveness(JsonValue values) =>
        values.List(value => value.IsNull ? (double?)null : value.Number());
}
