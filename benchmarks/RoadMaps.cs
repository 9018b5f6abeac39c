using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;

namespace Cohilp.Benchmarks;

/// <summary>Invents a square of streets with a hierarchy of roads, and a market on it.</summary>
internal static class RoadMaps
{
    // About 150 m between junctions.
    private const double East = 0.002;
    private const double North = 0.00135;
    private const int JunctionsInWay = 5;

    /// <param name="path">A .osm.pbf file.</param>
    /// <param name="side">The junctions along one side.</param>
    public static void WriteRoads(string path, int side)
    {
        var random = new Random(1);
        using var file = File.Create(path);
        var target = new PBFOsmStreamTarget(file, compress: true);
        target.Initialize();
        for (var node = 0; node < side * side; node++)
        {
            var (row, column) = Math.DivRem(node, side);
            var place = PlaceAt(column + 0.6 * random.NextDouble(), row + 0.6 * random.NextDouble());
            target.AddNode(
                Signed(
                    new Node
                    {
                        Id = node + 1,
                        Longitude = place.X,
                        Latitude = place.Y,
                    }
                )
            );
        }

        var id = 0;
        foreach (var (along, across) in new[] { (1, side), (side, 1) })
        {
            for (var line = 0; line < side; line++)
            {
                for (var first = 0; first < side - 1; first += JunctionsInWay)
                {
                    var steps = Enumerable.Range(first, Math.Min(JunctionsInWay + 1, side - first));
                    long[] nodes = [.. steps.Select(step => 1L + line * across + step * along)];
                    if (TagsOf(line, random) is { } tags)
                    {
                        target.AddWay(
                            Signed(
                                new Way
                                {
                                    Id = ++id,
                                    Nodes = nodes,
                                    Tags = tags,
                                }
                            )
                        );
                    }
                }
            }
        }

        target.Flush();
        target.Close();
    }

    public static void WriteMarket(string folder, int side, int customers, int sites, int rivals)
    {
        var random = new Random(2);
        IEnumerable<string> Rows(string stem, int count) =>
            Enumerable
                .Range(0, count)
                .Select(_ => PlaceAt(side * random.NextDouble(), side * random.NextDouble()))
                .Select((place, n) => Invariant($"{stem}{n},{place.X:F6},{place.Y:F6},10"));

        File.WriteAllText(Path.Combine(folder, "levels.csv"), "fixed_cost,attractiveness_cost\n100,1\n");
        File.WriteAllLines(Path.Combine(folder, "sites.csv"), ["id,lon,lat,attractiveness", .. Rows("s", sites)]);
        File.WriteAllLines(
            Path.Combine(folder, "competitors.csv"),
            ["id,lon,lat,attractiveness", .. Rows("r", rivals)]
        );
        File.WriteAllLines(Path.Combine(folder, "customers.csv"), ["id,lon,lat,demand", .. Rows("c", customers)]);
    }

    // The writer needs all of these.
    private static T Signed<T>(T element)
        where T : OsmGeo
    {
        (element.Version, element.ChangeSetId, element.UserId) = (1, 1, 1);
        (element.UserName, element.TimeStamp) = ("", DateTime.UnixEpoch);
        return element;
    }

    private static Point PlaceAt(double column, double row) => new(10 + East * column, 48 + North * row);

    // Of the smallest streets, a tenth are missing and a tenth one-way.
    private static TagsCollection? TagsOf(int line, Random random)
    {
        var highway =
            line % 200 == 100 ? "trunk"
            : line % 50 == 0 ? "primary"
            : line % 10 == 0 ? "tertiary"
            : "residential";
        var draw = highway == "residential" ? random.NextDouble() : 1;
        return draw < 0.1
            ? null
            : new TagsCollection(
                new Tag("highway", highway),
                new Tag(
                    "oneway",
                    draw < 0.15 ? "yes"
                        : draw < 0.2 ? "-1"
                        : "no"
                )
            );
    }
}
