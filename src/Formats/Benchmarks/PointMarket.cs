using Cohilp.Model;

namespace Cohilp.Formats.Benchmarks;

/// <summary>A market of points in the plane, with one level that has a size of 1 and no costs.</summary>
internal static class PointMarket
{
    /// <param name="customers">Each as x, y and demand.</param>
    /// <param name="sites">Each begins with x and y.</param>
    /// <param name="name">The market's.</param>
    public static InstanceParts Of(double[][] customers, double[][] sites, string name) =>
        new(
            [new Level(0, 0) { MinAttractiveness = 1, MaxAttractiveness = 1 }],
            [.. customers.Select((row, j) => new Customer($"c{j + 1}", new Point(row[0], row[1]), [row[2]]))]
        )
        {
            Sites = [.. sites.Select((row, i) => new Site($"s{i + 1}", new Point(row[0], row[1])))],
            Name = name,
        };
}
