using Cohilp.Model.Bounds.Priced;
using Cohilp.Model.Bounds.Sets;
using Cohilp.Model.Bounds.Tangents;
using Cohilp.Model.Bounds.Tree;

namespace Cohilp.Model.Bounds.Replies;

/// <summary>
/// The bound against a competitor who replies. The worst reply leaves a plan no more than any other does, and so no
/// more than a mixture of others does on average. Against a given mixture ours is an ordinary problem. Where customers
/// weigh one store of ours, each node fits a mixture of its own (<see cref="MixtureSide"/>). Otherwise the one reply
/// that is worst for the first plan stands in, under the ordinary bounds. A leaf is scored after its own worst reply.
/// </summary>
internal sealed class ReplyBound : IBound<PlanSet>
{
    private readonly SolverRun _run;
    private readonly BranchGains _gains;
    private readonly Func<ICustomerSide> _createSide;

    public ReplyBound(SolverRun run, int[] first)
    {
        var game = run.Market.Game;
        var worst = game.ProvedWorst(first)?.Reply ?? game.Pool[0];
        game.Report(worst);
        game.EndRound();
        _run = run;
        _gains = new BranchGains(run.Market.Columns.Count);
        if (RelativePulls.Suits(run.Market))
        {
            var pulls = new Lazy<RelativePulls>(() => new RelativePulls(run.Market));
            _createSide = () => new MixtureSide(run, pulls.Value, worst);
            return;
        }

        var options = new SolveOptions { TimeLimit = run.TimeLeft };
        var answered = new SolverRun("bound", game.After(worst.Sites), options, run.Cancellation);
        _createSide = SetBound.Suits(answered.Market)
            ? new SetBound(answered).CreateSide
            : new TangentBound(answered).CreateSide;
    }

    // Local search is weak where each plan has its own reply, and a fractional plan hedges until most of it is decided.
    public bool Plunges => true;

    public IEnumerable<PlanSet> Roots() => [PlanSet.Root(_run.Market)];

    public INodeSolver<PlanSet> CreateSolver() => new PlanSetSolver(_run, _createSide(), _gains);

    public void EndRound()
    {
        _gains.EndRound();
        _run.Market.Game.EndRound();
    }
}
