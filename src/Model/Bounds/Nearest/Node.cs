using Cohilp.Model.Bounds.Nearest.Boxes;
using Cohilp.Model.Bounds.Nearest.Method;
using Cohilp.Model.Bounds.Nearest.Sifting;
using Cohilp.Model.Bounds.Nearest.Survey;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds.Nearest;

/// <summary>
/// A set of plans: a box of attractiveness, decided columns and count limits, with a bound on its profit.
/// </summary>
internal sealed class Node(AttractivenessBox box, Decision[] columns, int[] least, int[] most)
    : ColumnNode(columns, least, most)
{
    public AttractivenessBox Box => box;

    /// <summary>The column split that made it, until its first visit has shown what that gained.</summary>
    public Branch? Branch { get; set; }

    /// <summary>Where the dual method starts. Shared with relatives, and never changed.</summary>
    public Multipliers? Multipliers { get; set; }

    /// <summary>
    /// The columns that a <see cref="Sifter"/> works with; null once a table of all columns is affordable.
    /// </summary>
    public int[]? Working { get; set; }

    /// <summary>Where a <see cref="Surveyor"/> starts; null once the node needs finer work.</summary>
    public SurveyStart? Survey { get; set; }

    public override long Bytes => base.Bytes + (Multipliers?.Bytes ?? 0) + (Survey?.Bytes ?? 0);

    /// <summary>Null where the box's unused levels contradict the rules.</summary>
    public static Node? Root(Market market, AttractivenessBox box, bool sifts)
    {
        var rules = market.Rules;
        var levels = Enumerable.Range(0, market.Levels);
        int[] fewest = [.. levels.Select(level => Math.Max(rules.MinOpen[level], box.Uses(level) ? 1 : 0))];
        int[] mostOpen = [.. levels.Select(level => box.Uses(level) ? rules.MaxOpen[level] : 0)];
        var node = new Node(box, RootDecisions(market), fewest, mostOpen)
        {
            Bound = Rounding.Up(OfferedDemand(market, box)),
            Working = sifts ? [] : null,
            Survey = sifts && Strips.Suits(market) ? SurveyStart.None : null,
        };
        return node.Propagate(out _) ? node : null;
    }

    public override bool Holds(Audit plan) =>
        base.Holds(plan) && box.Holds(plan.Market, plan.Market.Sizes.ByLevel(plan.Layout, plan.Sizes));

    public Node Child(AttractivenessBox? part = null) =>
        new(part ?? box, [.. Columns], [.. Least], [.. Most])
        {
            Bound = Bound,
            Multipliers = Multipliers,
            Working = Working,
            Survey = Survey,
        };

    // No plan earns more than the demand for the services that it offers.
    private static double OfferedDemand(Market market, AttractivenessBox box)
    {
        var levels = Enumerable.Range(0, market.Levels);
        bool[] isOffered =
        [
            .. levels.Select(service => levels.Any(level => box.Uses(level) && market.Offers(level, service))),
        ];
        var total = 0.0;
        for (var row = 0; row < market.Demand.Length; row++)
        {
            total += isOffered[market.ServiceOf(row)] ? Vector512.Sum(market.Demand[row]) : 0;
        }

        return total;
    }
}
