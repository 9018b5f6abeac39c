using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Benchmarks;

/// <summary>
/// The two benchmarks of a leader and a follower in an empty market, under the nearest rule. Their files do not say how
/// many stores each side opens, so that is one each until a setting changes it.
/// </summary>
internal static class LeaderReader
{
    /// <summary>
    /// Guo, Wang, Chen and Dai: a header of two counts, then customers as x, y and weight, then sites as x and y.
    /// </summary>
    public static Instance ReadGuo(string text, string name)
    {
        var lines = new NumberLines(
            string.Join(
                '\n',
                text.ReplaceLineEndings("\n").Split('\n').Select(line => line.Split('#')[0].Replace(',', ' '))
            )
        );
        var header = lines.Next("the header", "customers sites");
        var customerCount = lines.Count(header[0], Limits.Customers, least: 1);
        var siteCount = lines.Count(header[1], Limits.Sites);
        double[][] customers =
        [
            .. Enumerable.Range(1, customerCount).Select(j => lines.Next($"customer {j}", "x y weight")),
        ];
        double[][] sites = [.. Enumerable.Range(1, siteCount).Select(i => lines.Next($"site {i}", "x y"))];
        lines.ExpectEnd();
        return Market(customers, sites, new Decay(DecayFunction.Exponential, Exponent: 0.1), name);
    }

    /// <summary>
    /// Biesinger, Hu and Raidl: lines of text, one of which gives the count, then points as number, x, y and weight.
    /// Each is a site too.
    /// </summary>
    public static Instance ReadBiesinger(string text, string name)
    {
        var all = text.ReplaceLineEndings("\n").Split('\n');
        static bool IsData(string line) =>
            line.Any(char.IsAsciiDigit) && line.All(letter => !char.IsLetter(letter) || letter is 'e' or 'E');
        var title = all.TakeWhile(line => !IsData(line)).ToArray();
        var stated = title
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(words => words is [_, "points:" or "points", ..]);
        if (stated is null || !int.TryParse(stated[0], CultureInfo.InvariantCulture, out var count))
        {
            throw new InputException(
                "no line above the data says how many points there are, as in \"100 points: facilities and clients\""
            );
        }

        // The title's lines stay as blanks, so that messages count lines rightly.
        var lines = new NumberLines(new string('\n', title.Length) + string.Join('\n', all.Skip(title.Length)));
        double[][] points =
        [
            .. Enumerable
                .Range(1, lines.Count(count, Limits.Sites, least: 1))
                .Select(j => lines.Next($"point {j}", "number x y weight")[1..]),
        ];
        lines.ExpectEnd();
        return Market(points, points, new Decay(Exponent: 1), name);
    }

    private static Instance Market(double[][] customers, double[][] sites, Decay decay, string name) =>
        new(
            PointMarket.Of(customers, sites, name) with
            {
                Decay = decay,
                MaxNew = 1,
                Reaction = new Reaction(Stores: 1, Level: 1, Attractiveness: 1),
            }
        );
}
