using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Formats.Results;

/// <summary>The keys that every plan in a result has, be it the best or one beside it.</summary>
public static class PlanJson
{
    /// <summary>A run in brief. The object serves as a plan for <c>evaluate</c>.</summary>
    internal static void WriteBrief(Utf8JsonWriter json, SolveResult result)
    {
        json.WriteString("status", Spelling.Of(result.Status));
        json.WriteOptional("profit", result.Profit);
        json.WriteOptional("bound", result.Bound);
        json.WriteOptional("gap", result.Gap);
        WriteReply(json, result.Best);
        json.WriteLines("facilities", result.Best?.Facilities ?? [], WriteFacility);
        json.WriteTexts("closed", result.Best?.Closed ?? []);
        if (result.Best is null && result.Note is { } note)
        {
            json.WriteString("note", note);
        }
    }

    internal static void WriteReply(Utf8JsonWriter json, Evaluation? plan)
    {
        if (plan?.Reply is { } reply)
        {
            json.WriteTexts("reply", reply.Sites);
            json.WriteBoolean("replyProved", reply.IsProvedWorst);
            json.WriteOptional("profitBeforeReply", reply.Before?.Profit);
        }
    }

    /// <summary>The keys that tell two stores of one site and level apart.</summary>
    public static void WriteWayBuilt(Utf8JsonWriter json, Facility facility)
    {
        if (facility.Design is not null)
        {
            json.WriteString("design", facility.Design);
        }

        json.WriteIfGiven("opens", facility.Opens);
    }

    internal static void WriteFacility(Utf8JsonWriter json, FacilityOutcome facility)
    {
        json.WriteString("site", facility.Site);
        json.WriteNumber("level", facility.Level);
        WriteWayBuilt(json, facility.ToFacility());

        json.WriteNumber("attractiveness", facility.Attractiveness);
        json.WriteNumber("revenue", facility.Revenue);
        json.WriteNumber("cost", facility.Cost);
        if (facility.Investment > 0)
        {
            json.WriteNumber("investment", facility.Investment);
        }

        if (facility.Replaces is not null)
        {
            json.WriteString("replaces", facility.Replaces);
        }
    }
}
