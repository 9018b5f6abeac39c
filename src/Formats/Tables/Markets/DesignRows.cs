using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the table of designs.</summary>
internal static class DesignRows
{
    /// <summary>It also gives the sites' lists of designs the table's own spelling.</summary>
    public static InstanceParts AddTo(InstanceParts parts, Table? table)
    {
        if (table is null)
        {
            return parts;
        }

        Design Read(GridRow row) =>
            InstanceFields.Designs.Read(table, row, new Design(table.Require("name").Text(row))) with
            {
                Levels = LevelRows.OptionalList([.. parts.Levels], table["levels"], row),
            };

        ImmutableArray<Design> designs = [.. table.Rows.Select(Read)];
        string Known(string name) => Spelling.Find(name, designs.Select(design => design.Name)) ?? name;
        return parts with
        {
            Designs = designs,
            Sites = parts
                .Sites?.Select(site => site with { Designs = site.Designs?.Select(Known).ToImmutableArray() })
                .ToImmutableArray(),
        };
    }
}
