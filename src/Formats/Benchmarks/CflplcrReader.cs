using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Benchmarks;

/// <summary>
/// The CFLPLCR benchmark files of Chen, Zhang, Wang, Gelareh and Dai (arXiv:2406.05775). A customer weighs gamma of
/// our facilities and gamma1 of the competitor's, which pull as 1 / d^2. In the CFLPJLCR files it weighs gamma of both
/// together.
/// </summary>
internal sealed class CflplcrReader(string text, bool isJoint)
{
    private readonly NumberLines _lines = new(text);

    public Instance Read(string name)
    {
        var header = _lines.Next("the header", "m n competitors fixedCost");
        var customers = _lines.Count(header[0], Limits.Customers);
        var sites = _lines.Count(header[1], Limits.Sites);
        var competitors = _lines.Count(header[2], Limits.Competitors);
        var instance = new Instance(
            [new Level(header[3], 0) { MinAttractiveness = 1, MaxAttractiveness = 1 }],
            [.. Enumerable.Range(1, customers).Select(ReadCustomer)],
            [.. Enumerable.Range(1, sites).Select(i => new Site($"s{i}", ReadPoint($"site {i}")))],
            [
                .. Enumerable
                    .Range(1, competitors)
                    .Select(c => new Competitor($"r{c}", ReadPoint($"competitor {c}"), 1, 1)),
            ],
            decay: new Decay(Offset: 0),
            name: name
        );
        _lines.ExpectEnd();
        return WithSharedCounts(instance);
    }

    // Counts that all customers have are the market's, so that a setting can change them.
    private static Instance WithSharedCounts(Instance instance)
    {
        var first = instance.Customers[0].Choice;
        if (instance.Customers.Any(customer => customer.Choice != first))
        {
            return instance;
        }

        return new Instance(
            instance.Parts with
            {
                Choice = new ChoiceRule
                {
                    StatedOurs = first.Ours,
                    StatedTheirs = first.Theirs,
                    Together = first.Together,
                },
                Customers = [.. instance.Customers.Select(customer => customer with { Choice = default })],
            }
        );
    }

    private Customer ReadCustomer(int number)
    {
        var row = _lines.Next($"customer {number}", isJoint ? "demand x y gamma" : "demand x y gamma gamma1");
        var gamma = _lines.Count(row[3], Limits.Sites, least: 1);
        return new Customer($"c{number}", new Point(row[1], row[2]), [row[0]])
        {
            Choice = isJoint
                ? new CustomerChoice { Together = gamma }
                : new CustomerChoice(gamma, _lines.Count(row[4], Limits.Competitors, least: 1)),
        };
    }

    private Point ReadPoint(string what)
    {
        var row = _lines.Next(what, "x y");
        return new Point(row[0], row[1]);
    }
}
