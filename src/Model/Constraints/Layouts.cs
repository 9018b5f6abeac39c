namespace Cohilp.Model.Constraints;

/// <summary>A <i>layout</i> is the inner form of a plan: each site's level, counted from 0, or <see cref="Closed"/>.</summary>
public static class Layouts
{
    public const int Closed = -1;

    public static int Stores(ReadOnlySpan<int> layout) => layout.Length - layout.Count(Closed);

    public static IEnumerable<Column> OpenColumns(int[] layout) =>
        layout.Select((level, site) => new Column(site, level)).Where(column => column.Level != Closed);
}
