using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Model;

namespace Cohilp.Formats.Results;

/// <summary>The parts of a result that are about futures and years.</summary>
internal static class OutlookJson
{
    public static void Write(Utf8JsonWriter json, SolveResult result, Outlook? outlook)
    {
        if (result.Best?.WorstFuture is { } worst)
        {
            json.WriteString("worstFuture", worst);
        }

        if (outlook is { Futures.IsEmpty: false })
        {
            json.WriteLines("futures", outlook.Futures, WriteFuture);
        }

        if (outlook is { Years.IsEmpty: false })
        {
            json.WriteLines("years", outlook.Years, WriteYear);
            json.WriteOptional("paybackYear", outlook.PaybackYear);
        }

        if (result.Futures is { } compared)
        {
            json.WriteObjects("futureRegrets", compared.Regrets, regret =>
            {
                json.WriteString("future", regret.Future);
                AnswerJson.WriteRerun(json, regret.Loss, regret.Best);
            });
            json.WriteString("likeliestFuture", compared.Likeliest);
            json.WriteOptional("gainOverLikeliest", compared.GainOverLikeliest);
            json.WriteTexts("sitesInEveryFuture", compared.SitesInEveryFuture);
        }
    }

    private static void WriteFuture(Utf8JsonWriter json, FutureOutcome future)
    {
        json.WriteString("name", future.Name);
        json.WriteNumber("probability", future.Probability);
        json.WriteNumber("revenue", future.Revenue);
        json.WriteNumber("profit", future.Profit);
        json.WriteNumber("profitToday", future.ProfitToday);
    }

    private static void WriteYear(Utf8JsonWriter json, YearOutcome year)
    {
        json.WriteNumber("year", year.Year);
        json.WriteTexts("opens", year.Opens);
        json.WriteNumber("revenue", year.Revenue);
        json.WriteNumber("runningCost", year.RunningCost);
        json.WriteNumber("outlay", year.Outlay);
        json.WriteNumber("cashFlow", year.CashFlow);
        json.WriteNumber("presentValue", year.PresentValue);
        json.WriteNumber("gainSoFar", year.GainSoFar);
    }
}
