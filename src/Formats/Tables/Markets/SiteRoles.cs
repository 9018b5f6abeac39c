using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads a column that says which sites are candidates, stores of today or competitors, as ArcGIS has one.</summary>
internal static class SiteRoles
{
    private const string Candidate = "candidate";
    private const string Existing = "existing";
    private const string Competitor = "competitor";

    // ArcGIS stores its four facility types as these numbers.
    private static readonly Dictionary<string, string> Codes = new()
    {
        ["0"] = Candidate,
        ["1"] = Existing,
        ["2"] = Competitor,
        ["3"] = Candidate,
    };

    /// <summary>Moves the competitors into a table of their own. Null where the sites have no roles.</summary>
    public static Table? TakeCompetitors(Table sites)
    {
        if (RoleColumn(sites) is not { } field)
        {
            AskAboutLookAlikes(sites);
            return null;
        }

        string RoleOf(GridRow row) =>
            Role(field.OptionalText(row) ?? Candidate)
            ?? throw field.Fault(
                row,
                $"{Wording.Quote(field.Text(row))} is not {Candidate}, {Existing} or {Competitor}"
            );
        if (sites.Search("open") is null)
        {
            sites.Add($"{sites.Headers[field.Index.GetValueOrDefault()].Text} as open", row => new Cell(RoleOf(row)));
            sites.Use("open", sites.Headers.Length - 1);
        }

        var rivals = sites.Split(row => RoleOf(row) == Competitor);
        sites.Notes.Add($"and {Wording.Count(rivals.Rows.Count, "competitor")}");
        return rivals;
    }

    private static string? Role(string text) =>
        Codes.GetValueOrDefault(NumberText.WithoutZeroDecimals(text)) ?? WordFor(text);

    private static string? WordFor(string text) =>
        Spelling.Key(text) switch
        {
            Candidate or "chosen" or "new" or "potential" or "proposed" or "planned" => Candidate,
            Existing or "required" or "open" or "ours" or "own" => Existing,
            Competitor or "competitors" or "competition" or "rival" or "theirs" => Competitor,
            _ => null,
        };

    // A facility's type may as well be "supermarket".
    private static Field? RoleColumn(Table sites)
    {
        if (sites.Set.Settings.HeaderFor(sites.Name, "role") is not null)
        {
            return sites["role"];
        }

        bool HoldsRoles(int column) =>
            sites.Rows.TrueForAll(row => row[column].IsBlank || Role(row[column].Text.Trim()) is not null);
        return sites.Candidates("role").Where(HoldsRoles).ToArray() is [var only] ? sites.Use("role", only) : null;
    }

    // Stores that exist, read as candidates, would make another market.
    private static void AskAboutLookAlikes(Table sites)
    {
        var hasOpen = sites["open"].Exists;
        var known = Columns.Of(sites.Name).Where(name => name != "role").SelectMany(sites.Candidates);
        foreach (var column in sites.Matches(_ => true).Except(known).Intersect(sites.Unused))
        {
            var header = sites.Headers[column];
            string[] texts = [.. sites.Rows.Select(row => row[column].Text).Distinct()];
            var hasRivals = texts.Any(text => WordFor(text) == Competitor);
            var isFlag = header.Is("existing") || header.Is("is_open");
            var hasStores = texts.Any(text =>
                isFlag ? SiteRows.SaysOpen(text) : Spelling.Key(text) is Existing or "required" or "open"
            );
            if (hasRivals || (hasStores && !hasOpen))
            {
                sites.AskAbout(
                    column,
                    "is not read, so its rows are all candidates",
                    new Remedy("it marks the stores of today", hasRivals ? "sites.role" : "sites.open", header.Text)
                );
            }
        }
    }
}
