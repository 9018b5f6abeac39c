using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Benchmarks;

/// <summary>
/// The benchmarks of maximal covering. Their files give neither the radius nor the number of stores, so those are left to
/// settings.
/// </summary>
internal static class CoveringReader
{
    public static Instance Read(string text, string name)
    {
        var lines = new NumberLines(text);

        // Only the first two fields of a header are counts. Some files go on with letters.
        var header = lines.NextBeginning("the header", 2);
        var (customers, sites) = lines.IsNextMarked("F") ? ReadMarked(lines, header) : ReadPoints(lines, header);
        lines.ExpectEnd();
        return new Instance(PointMarket.Of(customers, sites, name));
    }

    // Lorena and Pereira, and others after them: each point is a customer and a site.
    private static (double[][] Customers, double[][] Sites) ReadPoints(NumberLines lines, double[] header)
    {
        var count = lines.Count(header[0], Limits.Sites, least: 1);
        double[][] points = [.. Enumerable.Range(1, count).Select(j => lines.Next($"point {j}", "x y demand"))];
        return (points, points);
    }

    // Cordeau, Furini and Ljubić: the sites come first. Their cost is 1 each, which makes the budget a count.
    private static (double[][] Customers, double[][] Sites) ReadMarked(NumberLines lines, double[] header)
    {
        var siteCount = lines.Count(header[0], Limits.Sites);
        var customerCount = lines.Count(header[1], Limits.Customers, least: 1);
        double[] Site(int i) =>
            lines.NextMarked("F", $"site {i}", "number x y cost") is [_, var x, var y, 1]
                ? [x, y]
                : throw lines.Fault("a site's cost must be 1");
        double[] Customer(int j) => lines.NextMarked("C", $"customer {j}", "number x y demand")[1..];

        double[][] sites = [.. Enumerable.Range(1, siteCount).Select(Site)];
        return ([.. Enumerable.Range(1, customerCount).Select(Customer)], sites);
    }
}
