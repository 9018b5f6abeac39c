using Cohilp.Model.Bounds.Priced;
using Cohilp.Model.Bounds.Regions;
using Cohilp.Model.Bounds.Tree;

namespace Cohilp.Model.Bounds.Tangents;

/// <summary>
/// The lifted tangent, a bound for any rule of choice and sizing. docs/algorithms.md has the proof in full. In short:
/// <list type="number">
/// <item>
/// Share is f(s) = s / (1 + s) of our pull. Pull that every plan of a node has is taken out, which leaves the same f on
/// a smaller demand (<see cref="NodeRows"/>).
/// </item>
/// <item>
/// For any t, let h follow the slope of f at t up to t, and f less its price p = f(t) - t f'(t) beyond. It is concave
/// and starts at 0, so f(sum of w) is at most p + the sum of h(w).
/// </item>
/// <item>
/// A customer who weighs k stores gives at most p + k v + the sum over all stores of max(0, h(w) - v), for any seat
/// price v that is not negative (<see cref="TangentPricing"/>).
/// </item>
/// <item>So the columns separate, and each one's best size is bounded by tangents (<see cref="SizeCells"/>).</item>
/// <item>Any prices bound the limits (<see cref="ColumnScores"/>).</item>
/// </list>
/// Everything else here only chooses multipliers, and cannot make a bound invalid.
/// </summary>
internal sealed class TangentBound : IBound<PlanSet>
{
    private readonly SolverRun _run;
    private readonly BranchGains _gains;

    public TangentBound(SolverRun run)
    {
        run.Market.Pulls.Remember();
        _run = run;
        _gains = new BranchGains(run.Market.Columns.Count);
    }

    public IEnumerable<PlanSet> Roots() => [PlanSet.Root(_run.Market)];

    public INodeSolver<PlanSet> CreateSolver() => new PlanSetSolver(_run, CreateSide(), _gains);

    public ICustomerSide CreateSide() => new TangentSide(_run);

    public void EndRound() => _gains.EndRound();

    public RegionBound ByRegions() => new(_run, new TangentSide(_run));
}
