using Cohilp.Experiments.Tables;
using Cohilp.Formats.Instances;
using Cohilp.Model;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>Market shares today and under a plan, by brand and by district.</summary>
internal sealed class ShareTables(PlanDetails details, MarketLabels labels)
{
    private readonly double[] _demands = [.. details.Spending.Demand.Select(demand => demand.Sum())];

    public TextTable ByBrand()
    {
        var all = _demands.Sum();
        var (today, planned) = (Brands(details.SpendingToday), Brands(details.Spending));
        var (ourToday, ours) = (details.Baseline?.Revenue ?? 0, details.Plan.Revenue);
        var brands = today.Keys.Union(planned.Keys).OrderByDescending(today.GetValueOrDefault);
        var (restToday, rest) = (all - ourToday - today.Values.Sum(), all - ours - planned.Values.Sum());

        // Less than this would be shown as nothing.
        const double LeastShown = 5e-4;
        string[][] neither =
            Math.Max(restToday, rest) > LeastShown * all ? [Row("No store here", restToday, rest, all)] : [];
        return new TextTable(
            "Share by brand",
            ["brand", "today", "plan", "points"],
            [
                Row("Our stores", ourToday, ours, all),
                .. brands.Select(brand =>
                    Row(brand, today.GetValueOrDefault(brand), planned.GetValueOrDefault(brand), all)
                ),
                .. neither,
            ]
        );
    }

    /// <summary>The largest change first. Null for a market without districts.</summary>
    public TextTable? ByDistrict()
    {
        if (labels.Districts.All(district => district is null))
        {
            return null;
        }

        var (today, planned) = (details.SpendingToday.WithUs(), details.Spending.WithUs());
        var districts = Enumerable
            .Range(0, _demands.Length)
            .GroupBy(customer => labels.Districts[customer] ?? "In no district")
            .Select(group =>
                (
                    Name: group.Key,
                    Today: group.Sum(j => today[j]),
                    Plan: group.Sum(j => planned[j]),
                    All: group.Sum(j => _demands[j])
                )
            )
            .OrderByDescending(district => Math.Abs(district.Plan - district.Today));
        return new TextTable(
            "Our share by district",
            ["district", "today", "plan", "points"],
            [.. districts.Select(district => Row(district.Name, district.Today, district.Plan, district.All))]
        );
    }

    private static string[] Row(string name, double today, double planned, double all) =>
        all > 0
            ?
            [
                name,
                TextTable.Share(Math.Max(0, today / all)),
                TextTable.Share(Math.Max(0, planned / all)),
                Invariant($"{100 * (planned - today) / all:+0.0;-0.0;0.0}"),
            ]
            : [name, "-", "-", "-"];

    private Dictionary<string, double> Brands(Spending spending)
    {
        var unnamed = labels.Brands.Count > 0 ? "Other competitors" : "Competitors";
        return spending
            .Competitors.Zip(spending.CompetitorRevenues())
            .GroupBy(store => labels.Brands.GetValueOrDefault(store.First.Id, unnamed))
            .ToDictionary(brand => brand.Key, brand => brand.Sum(store => store.Second));
    }
}
