using Cohilp.Formats.Tables.Cells;

namespace Cohilp.Formats.Tables.Surveying;

/// <summary>Finds the columns by which a table of figures and a layer of shapes belong together.</summary>
internal static class JoinSurvey
{
    // A total or a note may spoil a few rows of a column of ids.
    private const double LeastDistinct = 0.8;

    /// <summary>The two headers; null unless most rows of the shorter table find a partner.</summary>
    public static (string Own, string OfShapes)? Keys(Table table, Table shapes)
    {
        var candidates = Identifying(table);
        var pairs =
            from theirs in Identifying(shapes)
            let ids = new IdIndex([.. theirs.Values.Select(value => value.Key)])
            from own in candidates
            let matches = own.Values.Count(value => ids.Find(value.Key) is not null)
            where 2 * matches > Math.Min(table.Rows.Count, shapes.Rows.Count)
            orderby matches descending
            select ((string, string)?)(own.Header, theirs.Header);
        return pairs.FirstOrDefault();
    }

    private static ColumnProfile[] Identifying(Table table) =>
        [
            .. table
                .Matches(header => !header.IsBlank)
                .Select(column => new ColumnProfile(table, column))
                .Where(column => column.Values.Length >= LeastDistinct * table.Rows.Count),
        ];
}
