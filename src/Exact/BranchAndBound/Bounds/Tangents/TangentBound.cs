using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Tangents;

/// <summary>
/// The lifted tangent, a bound for any rule of choice and sizing. docs/bounds/tangents.md has the proof in full. In short:
/// <list type="number">
/// <item>
/// A customer who weighs k stores feels at most k times any critical pull, plus what each open store pulls beyond that.
/// </item>
/// <item>
/// Share is f(s) = s / (1 + s) of our pull. Pull that every plan of a node has is taken out, which leaves the same f on
/// a smaller demand (<see cref="NodeRows"/>).
/// </item>
/// <item>
/// For any t, let h follow the slope of f at t up to t, and f less its intercept p = f(t) - t f'(t) beyond. It is concave
/// and starts at 0, so f(sum of w) is at most p + the sum of h(w) (<see cref="TangentPricing"/>).
/// </item>
/// <item>So the columns separate, and each one's best size is bounded by tangents (<see cref="SizeCells"/>).</item>
/// <item>Any multipliers bound the constraints (<see cref="ColumnProblem"/>).</item>
/// </list>
/// Everything else here only chooses multipliers, and cannot make a bound invalid.
/// </summary>
internal sealed class TangentBound : IBound
{
    private readonly MarketRun _run;
    private readonly TreeParameters _parameters;

    public TangentBound(MarketRun run, TreeParameters parameters)
    {
        run.Market.Pulls.Remember();
        _run = run;
        _parameters = parameters;
    }

    public string Name => "tangents";

    public bool SplitsIntoRegions =>
        _run.Market.Pulls.EveryoneWeighsAll || _run.Market.Sizes.AllAreFixed || !_run.Market.Sizes.AreShared;

    public IEnumerable<Node> Roots() => [PrimalDualRelaxation.Root(_run.Market)];

    public IRelaxation CreateRelaxation() => new PrimalDualRelaxation(_run, CreateDual());

    public TangentDual CreateDual() => new(_run, _parameters.Tangents);
}
