using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Benchmarks;

/// <summary>
/// The maximum capture files of Haase and Müller (2014). After the header and the demands, each competitor and then
/// each site has a row with its utility to every customer, which is minus a cost.
/// </summary>
internal sealed class Hm14Reader(string text, double alpha)
{
    private readonly NumberLines _lines = new(text);

    public Instance Read(string name)
    {
        var header = _lines.Next("the header", "customers sites competitors");
        var customers = _lines.Count(header[0], Limits.Customers, least: 1);
        var sites = _lines.Count(header[1], Limits.Sites);
        var competitors = _lines.Count(header[2], Limits.Competitors);
        var demands = _lines.Next("the demands", customers);
        double[][] toCompetitors =
        [
            .. Enumerable.Range(1, competitors).Select(c => ReadCosts($"competitor {c}", customers, alpha)),
        ];
        double[][] toSites = [.. Enumerable.Range(1, sites).Select(i => ReadCosts($"site {i}", customers, 1))];
        // Some published files go on with a second instance of the same size. The published results are for the first.
        if (!_lines.IsNext(header))
        {
            _lines.ExpectEnd();
        }

        IEnumerable<IEnumerable<double>> ByCustomer(double[][] rows) =>
            Enumerable.Range(0, customers).Select(j => rows.Select(row => row[j]));
        var parts = new InstanceParts(
            [new Level(0, 0) { MinAttractiveness = 1, MaxAttractiveness = 1 }],
            [.. demands.Select((demand, j) => new Customer($"c{j + 1}", null, [demand]))]
        )
        {
            Sites = [.. Enumerable.Range(1, sites).Select(i => new Site($"s{i}", null))],
            Competitors = [.. Enumerable.Range(1, competitors).Select(c => new Competitor($"r{c}", null, 1, 1))],
            Distances = Distances.Matrix(ByCustomer(toSites), ByCustomer(toCompetitors)),
            Decay = new Decay(DecayFunction.Exponential, Exponent: 1),
            Choice = ChoiceRule.Huff,
            Name = name,
        };
        return new Instance(parts);
    }

    private double[] ReadCosts(string what, int customers, double factor) =>
        Array.ConvertAll(_lines.Next(what, customers), utility =>
            utility <= 0
                ? Math.Abs(utility) * factor
                : throw _lines.Fault(Invariant($"{utility} is not the negative of a cost"))
        );
}
