using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>A plan has one of a store and its replacements, or none if the store may close.</summary>
internal sealed class OneSuccessor : PlanConstraint
{
    private readonly Instance _instance;
    private readonly Succession[] _replaceable;

    public OneSuccessor(Instance instance, SiteOptions sites)
    {
        _instance = instance;
        _replaceable = Array.FindAll(sites.Successions, succession => succession.Successors.Length > 1);
        Rows = Array.ConvertAll(_replaceable, succession =>
            LinearRow.Counting(
                "successors",
                sites.ColumnsOf(succession.Successors),
                instance.Sites[succession.Store].MayClose ? 0 : 1,
                1
            )
        );
    }

    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => "a replacement takes the place of its store";

    public override string Explain(int[] layout)
    {
        string Quoted(int site) => Wording.Quote(_instance.Sites[site].Id);

        var (broken, _) = _replaceable.Zip(Rows).First(pair => !pair.Second.Allows(pair.Second.Activity(layout)));
        var open = broken.Successors.Where(site => layout[site] != Layouts.Closed).Select(Quoted);
        return open.Any()
            ? $"the plan has {string.Join(" and ", open)}, but only one of {Quoted(broken.Store)} and its replacements can stand"
            : $"site {Quoted(broken.Store)} may not close, so the plan must keep or replace it";
    }
}
