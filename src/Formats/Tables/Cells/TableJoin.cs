using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Joins a table to a second one by id, as a GIS does. The second is usually geodata.</summary>
internal static class TableJoin
{
    public static Table Of(Table plain, Table shapes)
    {
        var plainId = IdOf(plain);
        TotalRows.RemoveNameless(plainId);
        var shapeId = SecondIdOf(shapes, plainId);
        var pairs = Match(plainId, shapeId);

        // A column that both have counts once if they agree. If they do not, asking for it is an error.
        bool IsCopy(int column) =>
            column == shapeId.Index
            || plain
                .Matches(header => header.Is(shapes.Headers[column].Text))
                .Any(twin => pairs.All(pair => pair.Row is { } row && Agree(row[twin], pair.Feature[column])));
        int[] added = [.. Enumerable.Range(0, shapes.Headers.Length).Where(column => !IsCopy(column))];
        var width = plain.Headers.Length;
        GridRow Joined((GridRow? Row, GridRow Feature) pair, int index)
        {
            Cell Own(int column) =>
                pair.Row?[column]
                ?? (column == plainId.Index ? pair.Feature[shapeId.Index.GetValueOrDefault()] : Cell.Blank);
            return new GridRow(
                index,
                [.. Enumerable.Range(0, width).Select(Own), .. added.Select(column => pair.Feature[column])]
            )
            {
                Geometry = pair.Feature.Geometry ?? pair.Row?.Geometry,
            };
        }

        string Place(Table joined, GridRow? row, int? column)
        {
            var pair = row is { } own ? pairs[own.Number] : default((GridRow? Row, GridRow Feature)?);
            return column switch
            {
                null when pair is null => $"{plain.Label} and {shapes.Label}",
                null => shapes.Place(pair?.Feature, null),
                _ when column >= width + added.Length =>
                    $"{shapes.Place(pair?.Feature, null)}, column {joined.NameOf(column.Value)}",
                _ when column >= width => shapes.Place(pair?.Feature, added[column.Value - width]),
                _ when pair is { Row: null } =>
                    $"{shapes.Place(pair?.Feature, null)}, which has no row in {plain.Label}, "
                        + $"column {plain.NameOf(column.Value)}",
                _ => plain.Place(pair?.Row, column),
            };
        }

        Header[] headers = [.. plain.Headers, .. added.Select(column => shapes.Headers[column])];
        var table = new Table(
            plain.Set,
            plain.Name,
            $"{plain.Label} joined to {shapes.Label}",
            headers,
            [.. pairs.Select(Joined)]
        )
        {
            Delimiter = plain.Delimiter,
            System = shapes.System ?? plain.System,
            PlaceInSource = Place,
            IsFiltered = plain.IsFiltered || shapes.IsFiltered,
        };
        table.Use("id", plainId.Index);
        table.Remarks.AddRange(plain.Remarks);
        table.Notes.AddRange([.. plain.Notes, .. shapes.Notes]);
        table.Set.Marks.Add(table);
        RowFilter.Whole(table, table.Set.Settings[$"{table.Name}.where"]);
        DerivedColumns.AddTo(table);
        return table;
    }

    // The user's own header for the id need be in only one of the two.
    private static Field IdOf(Table table)
    {
        var own = table.Set.Settings.HeaderFor(table.Name, "id");
        var index = (own is null ? null : table.Search("id", [own]))
            ?? table.Search("id", Columns.Headers(table.Name, "id"));
        return index is null ? throw table.Missing("no column \"id\" to join by", "id") : table.Use("id", index);
    }

    // The column that the user named; or else the usual one; or else the only one that holds the first table's ids.
    private static Field SecondIdOf(Table table, Field firstId)
    {
        if (table.Set.Settings[$"{table.Name}.join.id"] is { } setting)
        {
            DerivedColumns.Add(table, setting.Value, isText: true);
            var named = table.Consult(setting.Value)
                ?? throw setting.Fault($"{table.Label} has no such column. {table.HeadersFound}");
            return table.Use("id", named.Index);
        }

        var own = table.Set.Settings.HeaderFor(table.Name, "id");
        var usual = (own is null ? null : table.Search("id", [own]))
            ?? table.Search("id", Columns.Headers(table.Name, "id"));
        var ids = new IdIndex([.. firstId.Table.Rows.Select(firstId.Text)]);
        bool HoldsIds(int column) =>
            2 * table.Rows.Count(row => ids.Find(row[column].Text.Trim()) is not null)
            > Math.Min(ids.Ids.Length, table.Rows.Count);
        if (usual is null && table.Matches(_ => true).Where(HoldsIds).ToArray() is [var only])
        {
            table.Notes.Add(
                $"joined by {firstId.Table.NameOf(firstId.Index.GetValueOrDefault())} and {table.NameOf(only)}"
            );
            return table.Use("id", only);
        }

        return usual is not null
            ? table.Use("id", usual)
            : throw table.Fault(
                null,
                null,
                $"there is no column \"id\" to join by. {table.HeadersFound}. Name one with --set {table.Name}.join.id=HEADER"
            );
    }

    private static bool Agree(Cell first, Cell second) =>
        first.Text.Trim() == second.Text.Trim()
        || (second.Number is { } number && (first.Number ?? NumberText.Readings(first.Text).WithPoint) == number);

    // In the plain table's order; then the features that it lacks.
    private static List<(GridRow? Row, GridRow Feature)> Match(Field plainId, Field shapeId)
    {
        var features = shapeId.Table.Rows;
        var ids = new IdIndex([.. features.Select(shapeId.Text)]);
        var taken = new bool[features.Count];
        var pairs = new List<(GridRow?, GridRow)>();
        foreach (var row in plainId.Table.Rows)
        {
            var id = plainId.Text(row);
            var feature = ids.Find(id);
            if (feature is null && TotalRows.IsLabel(id))
            {
                plainId.Table.Set.Account.Warn(
                    $"{plainId.Table.Place(row, null)}: left out, as the Total of the rows above."
                );
                continue;
            }

            // The second table's filter holds for both.
            if (feature is null && shapeId.Table.IsFiltered)
            {
                continue;
            }

            if (feature is not { } index)
            {
                throw plainId.Fault(row, ids.Unmatched(id, $"feature of {shapeId.Table.Label}"));
            }

            if (taken[index])
            {
                throw plainId.Fault(row, $"duplicate id {Wording.Quote(id)}; a join needs each id once");
            }

            taken[index] = true;
            pairs.Add((row, features[index]));
        }

        GridRow[] lone = plainId.Table.IsFiltered ? [] : [.. features.Where((_, index) => !taken[index])];
        if (plainId.Table.IsFiltered || shapeId.Table.IsFiltered)
        {
            shapeId.Table.Notes.Add($"{Wording.Count(pairs.Count, "row")} in both tables");
        }

        if (lone.Length > 0)
        {
            plainId.Table.Set.Account.Warn(
                $"{shapeId.Table.Label}: {Wording.Count(lone.Length, "feature")} without a row in "
                    + $"{plainId.Table.Label}: {Account.SomeQuoted(lone.Select(shapeId.Text))}."
            );
        }

        return [.. pairs, .. lone.Select(feature => ((GridRow?)null, feature))];
    }
}
