using Cohilp.Exact.BranchAndBound.Bounds.Captures;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest;
using Cohilp.Exact.BranchAndBound.Bounds.Replies;
using Cohilp.Exact.BranchAndBound.Bounds.Sets;
using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds;

/// <summary>The one place that names every bound.</summary>
internal static class BoundChoice
{
    /// <summary>The bound that suits a market whose good plans are like the given one.</summary>
    public static IBound For(MarketRun run, int[] layout, TreeParameters parameters) =>
        CaptureBound.Suits(run.Market) ? new CaptureBound(run, parameters.Captures)
        : run.Market.HasReply ? new ReplyBound(run, layout, parameters)
        : run.Market.IsNearest ? new NearestBound(run, parameters)
        : SetBound.Pays(run.Market, layout, parameters.Sets) ? new SetBound(run, parameters)
        : new TangentBound(run, parameters);
}
