using Cohilp.Exact.BranchAndBound.Bounds.Sets;
using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>
/// The bound against a competitor who replies; docs/bounds/replies.md has the proof.
/// The worst reply leaves a plan no more than any other does, and so no more than a mixture of others does on average.
/// Each node fits a mixture of its own (<see cref="MixtureDual"/>). Under joint choice, or where the pulls would not fit
/// in memory, the reply that is worst for the first plan stands in. A leaf is scored after its own worst reply.
/// </summary>
internal sealed class ReplyBound : IBound
{
    private readonly MarketRun _run;
    private readonly Func<ICustomerDual> _createDual;

    public ReplyBound(MarketRun run, int[] first, TreeParameters parameters)
    {
        var game = run.Market.Game;
        var worst = game.Known(first)?.Reply ?? game.Pool[0];
        game.Report(worst);
        game.EndRound();
        _run = run;
        if (RelativePulls.Suits(run.Market))
        {
            var pulls = new Lazy<RelativePulls>(() => new RelativePulls(run.Market));
            _createDual = () => new MixtureDual(run, pulls.Value, worst, parameters.Mixture);
            return;
        }

        var answered = run.Within(game.After(worst.Sites, threads: 1));
        _createDual = SetBound.Suits(answered.Market)
            ? new SetBound(answered, parameters).CreateDual
            : new TangentBound(answered, parameters).CreateDual;
    }

    public string Name => "replies";

    public IEnumerable<Node> Roots() => [PrimalDualRelaxation.Root(_run.Market)];

    public IRelaxation CreateRelaxation() => new PrimalDualRelaxation(_run, _createDual());

    public void EndRound() => _run.Market.Game.EndRound();
}
