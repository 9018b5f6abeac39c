using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Bounds;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Trees;

/// <summary>
/// The bound by regions. Each customer is in one region, which pays any share for each store. A plan's revenue is then the sum of
/// the regions' profits and of all shares, and a tree of its own bounds each region's profit.
/// </summary>
internal sealed class RegionsBound(Market market, Node node, ColumnProblem problem, CancellationToken cancellation)
{
    private readonly bool[] _isPlaced = new bool[market.Instance.Customers.Length];
    private readonly (Interval Fixed, Interval Unit)[] _shares = new (Interval, Interval)[market.Columns.Length];

    /// <summary>The regions that have a second tree.</summary>
    public List<ProbedRegion> Probed { get; } = [];

    /// <summary>The proof covers every market, since a competitor who replies may also do nothing.</summary>
    public void Read(CertificateReader reader)
    {
        for (var left = reader.Below(_isPlaced.Length + 1L, "the number of regions"); left > 0; left--)
        {
            ReadRegion(reader);
        }

        if (_isPlaced.Contains(false))
        {
            throw new InputException("its regions leave out a customer");
        }

        // The shares and the charges are linear in size, so a column does best at an end of its range.
        foreach (var column in market.Columns.Where(node.IsLive))
        {
            double At(double size) =>
                problem.Reduced(column, (_shares[column.Number].Fixed + _shares[column.Number].Unit * size).High, size);
            var most = Math.Max(At(node.SizesOf(column).Low), At(node.SizesOf(column).High));
            problem.SetReduced(column, double.IsNaN(most) ? double.PositiveInfinity : most);
        }
    }

    private void ReadRegion(CertificateReader reader)
    {
        var customers = reader.List(_isPlaced.Length, "a customer");
        var sites = reader.List(market.Sites.Length, "a site");
        Place(customers, sites);

        Blueprint[] charged = [.. sites.Select(site => Charged(site, reader))];
        var region = new Market(InstanceOf(customers), sites: charged, weights: market.Weights);
        Tree NextTree() => new(region, new Rules(region, []), reader, cancellation) { TakesRegions = false };

        var bound = NextTree().Bound();
        problem.AddConstant(bound);
        if (reader.Below(2, "whether a region is probed") == 1)
        {
            var probes = NextTree();
            probes.Bound();
            Probed.Add(
                new ProbedRegion(
                    bound,
                    probes.SetAside,
                    InCommon(region, sites, [.. probes.OpenNodes.Where(open => !open.IsEmpty)])
                )
            );
        }
    }

    // A store that a region leaves out must mean nothing to its customers. Sites keep their order, which breaks ties.
    private void Place(int[] customers, int[] sites)
    {
        var listed = sites.ToHashSet();
        if (customers.Length == 0 || !sites.SequenceEqual(listed.Order()))
        {
            throw new InputException("it has a region without customers, or one whose sites are not in order");
        }

        foreach (var customer in customers)
        {
            var offers = market.DemandsOf(customer).SelectMany(demand => demand.Offers);
            if (
                _isPlaced[customer]
                || offers.Any(offer => node.IsLive(offer.Column) && !listed.Contains(offer.Column.Site))
            )
            {
                throw new InputException(
                    "it has a customer in two regions, or in one that lacks a site which that customer can reach"
                );
            }

            _isPlaced[customer] = true;
        }
    }

    // The site as the node has decided it, with the region's shares as its costs.
    private Blueprint Charged(int number, CertificateReader reader)
    {
        var columns = market.ColumnsAt(number);
        (double Fixed, double Unit)[] shares = [.. columns.Select(_ => (reader.NotNegative(), reader.NotNegative()))];
        foreach (var (column, share) in columns.Zip(shares))
        {
            _shares[column.Number].Fixed += share.Fixed;
            _shares[column.Number].Unit += share.Unit;
        }

        var (place, site, _, opens) = market.Sites[number];
        var charged = new Site(site.Id, site.Location)
        {
            Levels = [.. columns.Where(node.IsLive).Select(column => column.Level + 1)],
            Open = columns.FirstOrDefault(column => node[column] == Decision.Open)?.Level + 1,
            Attractiveness = site.Attractiveness,
            Appeal = site.Appeal,
            Attributes = site.Attributes,
            FixedCost = [.. shares.Select(share => share.Fixed)],
            AttractivenessCost = [.. shares.Select(share => share.Unit)],
        };
        return new Blueprint(place, charged, Design: null, opens) { HasPresentCosts = true };
    }

    // No rule limits a region's plans, so it allows each of the node's. Its sites here are only places.
    private Instance InstanceOf(int[] customers)
    {
        var whole = market.Instance;
        var distances = whole.Distances;
        var hasSizesToChoose = Array.Exists(market.Columns, column => column.IsAllowed && column.Least < column.Most);
        var parts = new InstanceParts(
            [.. whole.Levels.Select(level => level with { MinOpen = 0, MaxOpen = null, AttractivenessCost = 1 })],
            [.. customers.Select(customer => whole.Customers[customer])]
        )
        {
            Sites = [.. whole.Sites.Select(site => new Site(site.Id, site.Location) { Levels = [] })],
            Competitors = whole.Competitors,
            Distances =
                distances.Metric != Metric.Matrix
                    ? distances
                    : Distances.Matrix(
                        customers.Select(customer => distances.ToSites[customer].AsEnumerable()),
                        distances.ToCompetitors.IsEmpty
                            ? []
                            : customers.Select(customer => distances.ToCompetitors[customer].AsEnumerable()),
                        distances.IsGeographic
                    ),
            Decay = whole.Decay,
            Hierarchy = whole.Hierarchy,
            Choice = whole.Choice,
            AttributeWeights = whole.AttributeWeights,
            Margin = whole.Margin,
            Futures = whole.Futures,
            Horizon = whole.Horizon is { } horizon
                ? horizon with
                {
                    Phases = [.. horizon.Phases.Select(_ => new Phase())],
                }
                : null,
            Sizing = hasSizesToChoose ? Sizing.PerStore : whole.Sizing,
        };
        return new Instance(parts);
    }

    // It is null where no node is left.
    private (Column, Decision)[]? InCommon(Market region, int[] sites, Node[] left) =>
        left is not [var first, ..]
            ? null
            :
            [
                .. from column in region.Columns
                where first[column] != Decision.Free && left.All(other => other[column] == first[column])
                select (market.ColumnsAt(sites[column.Site])[column.Level], first[column]),
            ];
}

/// <summary>What a region's second tree has shown.</summary>
/// <param name="Bound">The first tree's bound on the region's profit.</param>
/// <param name="SetAside">The region earns no more in any plan that goes against one of the decisions.</param>
/// <param name="Decisions">They are on the whole market's columns. Null means that every plan was set aside.</param>
internal sealed record ProbedRegion(double Bound, double SetAside, (Column Column, Decision Decision)[]? Decisions);
