using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Formats.Results;

/// <summary>The parts of a result that are there only where they were asked for, or have something to say.</summary>
internal static class AnswerJson
{
    public static void Write(Utf8JsonWriter json, SolveResult result, PlanDetails? details)
    {
        if (details is { Changes.IsEmpty: false })
        {
            json.WriteLines("changes", details.Changes, WriteChange);
        }

        if (!result.BrokenRules.IsEmpty)
        {
            json.WriteTexts("brokenRules", result.BrokenRules);
        }

        if (result.Alternatives is { } alternatives)
        {
            json.WriteObjects("alternatives", alternatives, plan => PlanJson.WriteBrief(json, plan));
        }

        if (result.RuleCosts is { } costs)
        {
            json.WriteObjects("ruleCosts", costs, cost =>
            {
                json.WriteString("rule", cost.Rule);
                WriteRerun(json, cost.Loss, cost.Without);
            });
        }

        if (result.Regrets is { } regrets)
        {
            json.WriteObjects("regrets", regrets, regret =>
            {
                json.WriteString("site", regret.Site);
                json.WriteBoolean("inPlan", regret.IsInPlan);
                WriteRerun(json, regret.Loss, regret.Result);
            });
        }
    }

    private static void WriteChange(Utf8JsonWriter json, StoreChange change)
    {
        json.WriteString("site", change.Before.Site);
        json.WriteString("change", Spelling.Of(change.Kind));
        json.WriteString("replacement", change.After?.Site);
        json.WriteOptional("distance", change.Distance);
        json.WriteNumber("levelBefore", change.Before.Level);
        json.WriteNumber("attractivenessBefore", change.Before.Attractiveness);
        json.WriteNumber("revenueBefore", change.Before.Revenue);
        json.WriteNumber("costBefore", change.Before.Cost);
    }

    public static void WriteRerun(Utf8JsonWriter json, ProfitLoss? loss, SolveResult? result)
    {
        json.WriteOptional("loss", loss?.Amount);
        json.WriteOptional("lossAtLeast", loss?.AtLeast);
        json.WriteOptional("lossAtMost", loss?.AtMost);
        if (result is not null)
        {
            PlanJson.WriteBrief(json, result);
        }
    }
}
