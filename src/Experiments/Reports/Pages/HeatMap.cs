using System.Text.Json;
using System.Text.Json.Nodes;
using Cohilp.Formats;
using Cohilp.Model;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>What one more store would add at each point of a grid of candidates, for map.js.</summary>
internal static class HeatMap
{
    /// <summary>Null for a market without a grid.</summary>
    public static JsonNode? Of(PlanDetails details)
    {
        var sites = details.Instance.Sites;
        var used = details.Sites.ToHashSet();
        var cells = (
            from site in sites.Index()
            let cell = CandidateGrid.CellOf(site.Item)
            where cell is not null && site.Item is { Open: null, Location: not null } && !used.Contains(site.Index)
            select (site.Index, Cell: cell.GetValueOrDefault(), Place: site.Item.Location.GetValueOrDefault())
        ).ToArray();
        var columns = cells.Select(site => (site.Cell.Column, site.Place.X));
        var rows = cells.Select(site => (site.Cell.Row, site.Place.Y));
        if (cells.Length == 0 || (Step(columns) ?? Step(rows)) is not { } step)
        {
            return null;
        }

        return JsonSerializer.SerializeToNode(
            new
            {
                width = Step(columns) ?? step,
                height = Step(rows) ?? step,
                id = cells.Select(site => sites[site.Index].Id),
                x = cells.Select(site => site.Place.X),
                y = cells.Select(site => site.Place.Y),
                gain = details.GainsOfOneMore(Array.ConvertAll(cells, site => site.Index)),
            }
        );
    }

    // Null for a single line of points.
    private static double? Step(IEnumerable<(int Number, double At)> lines)
    {
        var first = lines.DefaultIfEmpty().Min();
        var last = lines.DefaultIfEmpty().Max();
        return last.Number > first.Number ? (last.At - first.At) / (last.Number - first.Number) : null;
    }
}
