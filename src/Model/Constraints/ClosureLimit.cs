using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>maxClosed: the most stores that close without a replacement. So all the others stay or are replaced.</summary>
internal sealed class ClosureLimit : PlanConstraint
{
    private readonly Succession[] _closable;
    private readonly int _most;

    public ClosureLimit(Instance instance, SiteOptions sites, int most)
    {
        _closable = Array.FindAll(sites.Successions, succession => instance.Sites[succession.Store].MayClose);
        _most = most;
        var successors = sites.ColumnsOf(_closable.SelectMany(succession => succession.Successors));
        Rows = [LinearRow.Counting("kept", successors, _closable.Length - most, double.PositiveInfinity)];
    }

    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => $"maxClosed is {_most}";

    public override string Name => "maxClosed";

    public override InstanceParts Lift(InstanceParts parts) => parts with { MaxClosed = null };

    public override string Explain(int[] layout) =>
        $"the plan closes {Wording.Count(_closable.Count(store => store.IsClosedIn(layout)), "store")}, but {Description}";
}
