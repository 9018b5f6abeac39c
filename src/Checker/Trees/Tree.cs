using Cohilp.Checker.Bounds;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Trees;

/// <summary>
/// Follows a certificate's steps. It makes the roots itself, and a step can only split a node in two, lower its bound or set
/// part of it aside. So every allowed plan is always in a node, or has been set aside under a bound that is on record.
/// </summary>
internal sealed class Tree(Market market, Rules rules, CertificateReader reader, CancellationToken cancellation)
{
    // Each node takes a byte for each column.
    private const long MostBytesOfNodes = 2L << 30;
    private const int BytesOfANode = 200;

    private readonly Dictionary<long, Node> _nodes = [];
    private readonly Propagation _propagation = new(market, rules);
    private readonly Replies _replies = new(market);
    private readonly string? _uncoveredByMixtures = MixtureBound.FindUncovered(market);
    private readonly string? _uncoveredByCaptures = CaptureBound.FindUncovered(market.Instance);
    private readonly Dictionary<int, (Market, Replies)> _inFuture = [];
    private long _nextNumber;

    private enum Step
    {
        End,
        Close,
        SplitColumn,
        SplitSize,
        Layout,
        Envelopes,
        Tangents,
        Sets,
        Mixture,
        Regions,
        Captures,
    }

    /// <summary>The tree of a region, or of the competitor's market, has no regions of its own.</summary>
    public bool TakesRegions { get; init; } = !market.IsMirrored;

    /// <summary>The nodes that have been neither split nor set aside.</summary>
    public IEnumerable<Node> OpenNodes => _nodes.Values;

    /// <summary>No plan that has been set aside earns more than this.</summary>
    public double SetAside { get; private set; } = double.NegativeInfinity;

    /// <summary>No allowed plan earns more than this.</summary>
    public double Bound()
    {
        AddRoots(inBoxes: reader.Below(2, "the kind of roots") == 1);
        for (var step = NextStep(); step != Step.End; step = NextStep())
        {
            cancellation.ThrowIfCancellationRequested();
            var number = reader.Whole();
            Take(
                step,
                number,
                _nodes.GetValueOrDefault(number)
                    ?? throw new InputException(Invariant($"it names node {number}, which is not open"))
            );
        }

        return OpenNodes.Aggregate(SetAside, (most, node) => Math.Max(most, node.Bound));
    }

    private Step NextStep() => (Step)reader.Below((int)Step.Captures + 1, "the kind of a step");

    private Column NextColumn() => market.Columns[reader.Below(market.Columns.Length, "a column")];

    // A plan earns no more in its worst future than in any that the step names.
    private (Market Market, Replies Replies) NextFuture()
    {
        if (!Market.TakesWorstFuture(market.Instance))
        {
            return (market, _replies);
        }

        var future = reader.Below(market.Instance.Futures.Length, "a future");
        if (!_inFuture.ContainsKey(future) && market.InFuture(future) is var certain)
        {
            _inFuture[future] = (certain, new Replies(certain));
        }

        return _inFuture[future];
    }

    private void AddRoots(bool inBoxes)
    {
        var whole = Region.Whole(market, rules);
        if (!inBoxes)
        {
            Add(new Node(market, rules, whole));
            return;
        }

        if (!Boxes.Suit(market))
        {
            throw new InputException("it uses boxes of attractiveness, which do not cover this instance's plans");
        }

        // A box has its name as its number. One that no plan needs is an empty node.
        for (var name = 0; name < Boxes.Names(market); name++)
        {
            var box = Boxes.Named(market, name);
            var root = new Node(market, rules, box ?? whole);
            if (box is null)
            {
                root.MarkEmpty();
            }

            Add(root);
        }
    }

    private void Add(Node node)
    {
        if ((_nodes.Count + 1L) * (market.Columns.Length + BytesOfANode) > MostBytesOfNodes)
        {
            throw new InputException(Invariant($"its open nodes are past the limit of {MostBytesOfNodes >> 30} GB"));
        }

        _nodes[_nextNumber] = _propagation.Apply(node);
        _nextNumber++;
    }

    private void Take(Step step, long number, Node node)
    {
        switch (step)
        {
            case Step.Close:
                _nodes.Remove(number);
                SetAside = Math.Max(SetAside, node.Bound);
                break;
            case Step.SplitColumn:
                _nodes.Remove(number);
                SplitColumn(node, NextColumn());
                break;
            case Step.SplitSize:
                _nodes.Remove(number);
                SplitSize(node, reader.Below(market.Levels, "a level"), reader.NotNegative());
                break;
            case Step.Layout:
                var (scored, replies) = NextFuture();
                node.Tighten(new LayoutBound(scored, rules, node, replies).Read(reader));
                break;
            default:
                Relax(step, node);
                break;
        }
    }

    private void SplitColumn(Node node, Column column)
    {
        foreach (var decision in (Decision[])[Decision.Open, Decision.Closed])
        {
            var child = new Node(node, node.Region);
            child.Decide(column, decision);
            Add(child);
        }
    }

    private void SplitSize(Node node, int level, double size)
    {
        if (!node.Region.Uses(level))
        {
            throw new InputException("it splits the size of a level that is not in use");
        }

        Add(new Node(node, node.Region.Above(level, size)));
        Add(new Node(node, node.Region.Below(level, size)));
    }

    private void RefuseIfUncovered(Step step, Node node)
    {
        var (name, uncovered) = step switch
        {
            Step.Envelopes => ("envelopes", EnvelopeBound.FindUncovered(node)),
            Step.Sets => ("best sets", SetBound.FindUncovered(market)),
            Step.Mixture => ("a mixture of replies", _uncoveredByMixtures),
            Step.Regions => ("regions", TakesRegions ? null : "the market is itself a region or the competitor's"),
            Step.Captures => ("a mixture of strategies", _uncoveredByCaptures),
            _ => ("tangents", null),
        };
        if (uncovered is not null)
        {
            throw new InputException($"it uses {name} where {uncovered}, which the proof of that step does not cover");
        }
    }

    private void Relax(Step step, Node node)
    {
        RefuseIfUncovered(step, node);
        if (reader.Whole() != rules.Rows.Count)
        {
            throw new InputException("it was made for other rules than this instance has");
        }

        (int, double)[] multipliers = [.. reader.List(rules.Rows.Count, "a row").Select(row => (row, reader.Number()))];
        var problem = new ColumnProblem(market, rules, node, multipliers);
        if (step == Step.Regions)
        {
            TakeRegions(node, problem);
            return;
        }

        Action<CertificateReader> read = step switch
        {
            Step.Envelopes => new EnvelopeBound(market, node, problem).Read,
            Step.Tangents => new TangentBound(market, node, problem).Read,
            Step.Sets => new SetBound(market, node, problem).Read,
            Step.Captures => new CaptureBound(market, node, problem).Read,
            _ => new MixtureBound(market, node, problem, _replies).Read,
        };
        read(reader);
        var bound = problem.Bound();
        node.Tighten(bound);
        Fix(node, problem, bound);
    }

    // In the plans that a region's second tree has set aside, its bound takes the place of the first tree's.
    private void TakeRegions(Node node, ColumnProblem problem)
    {
        var regions = new RegionsBound(market, node, problem, cancellation);
        regions.Read(reader);
        var bound = problem.Bound();
        node.Tighten(bound);

        var before = node.Bound;
        foreach (var (ofRegion, setAside, decisions) in regions.Probed)
        {
            var otherwise = double.IsNegativeInfinity(setAside) ? setAside : Up(Up(bound - ofRegion) + setAside);
            SetAside = Math.Max(SetAside, otherwise < before ? otherwise : before);
            if (decisions is null)
            {
                node.MarkEmpty();
            }

            Array.ForEach(decisions ?? [], fixing => node.Decide(fixing.Column, fixing.Decision));
        }

        _propagation.Apply(node);
    }

    // Each fixing sets aside the plans that decide its column the other way.
    private void Fix(Node node, ColumnProblem problem, double bound)
    {
        (Column Column, Decision Decision)[] fixings =
        [
            .. from decision in (Decision[])[Decision.Open, Decision.Closed]
            from column in reader.List(market.Columns.Length, "a column")
            select (market.Columns[column], decision),
        ];
        foreach (var (column, decision) in fixings)
        {
            var otherwise = problem.BoundOtherwise(bound, column, decision);
            SetAside = Math.Max(SetAside, otherwise < node.Bound ? otherwise : node.Bound);
        }

        Array.ForEach(fixings, fixing => node.Decide(fixing.Column, fixing.Decision));
        _propagation.Apply(node);
    }
}
