using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>
/// Narrows a root of a market of many stores, whose tree would have to combine every open question in one town with every one
/// in the next. docs/bounds/decomposition.md has the proof in full. In short:
/// <list type="number">
/// <item>Split the customers into regions, and give each a share of each store's cost (<see cref="CostShares"/>).</item>
/// <item>A plan's profit is the sum over regions of revenue less shares, plus all shares less the stores' costs.</item>
/// <item>The first parts are ordinary markets, each bounded by a tree of its own (<see cref="Region"/>).</item>
/// <item>The last part separates by column (<see cref="ColumnProblem"/>).</item>
/// <item>A plan that falls short in one region by the whole gap cannot be better (<see cref="RegionProbing"/>).</item>
/// </list>
/// </summary>
internal sealed class LagrangianDecomposition(MarketRun run, Node root, Incumbent incumbent, TreeParameters parameters)
{
    private readonly Market _market = run.Market;
    private readonly DecompositionParameters _settings = parameters.Decomposition;

    /// <summary>Is told each bound on the root's plans as it falls.</summary>
    public Action<double>? Report { get; init; }

    /// <summary>The shares to start from, if any are known for as many regions.</summary>
    public FittedShares? Earlier { get; init; }

    /// <summary>The shares that it has fitted, if it got so far.</summary>
    public FittedShares? Fitted { get; private set; }

    /// <summary>Fixes columns of the root, and returns a bound on the plans that it still holds. The incumbent sets aside the rest.</summary>
    /// <param name="relaxation">It has just bounded the root.</param>
    /// <param name="count">About how many regions; a power of two.</param>
    /// <param name="toBeat">Shares that promise no lower bound than this are not worth a proof.</param>
    /// <exception cref="OperationCanceledException">The run was stopped before the shares were fitted.</exception>
    public double Narrow(IRelaxation relaxation, int count, double toBeat)
    {
        var runs = RunsOfBlocks(count);
        var earnings = new Earnings(
            _market,
            [.. runs.SelectMany((blocks, region) => Enumerable.Repeat(region, blocks.End - blocks.First))]
        );
        if (!relaxation.TryCredit(earnings))
        {
            return root.Bound;
        }

        var regions = new Region[runs.Length];
        run.ForEach(runs.Length, (region, _) => regions[region] = new Region(_market, runs[region], root.Domain));
        var shares = new CostShares(
            _market,
            root,
            relaxation.Problem.Multipliers,
            earnings,
            regions,
            Earlier,
            _settings
        );
        if (BeginProofs(regions, shares, toBeat) is not { } proofs)
        {
            return root.Bound;
        }

        Fitted = shares.Save(count);

        var bound = Prove(proofs, shares);
        var probed =
            incumbent.IsWithinGap(bound) || run.ShouldStop
                ? new Probed?[regions.Length]
                : Probe(regions, proofs, shares, bound);
        root.Log?.Add(Explain(regions, proofs, probed, shares));
        if (incumbent.Prunes(bound) || !regions.Zip(probed).All(region => Fix(region.First, region.Second)))
        {
            root.Log?.Close();
            return double.NegativeInfinity;
        }

        return Math.Min(root.Bound, bound);
    }

    private static Step Explain(Region[] regions, RegionProof[] proofs, Probed?[] probed, CostShares shares)
    {
        var step = shares.Problem.Explain(StepKind.Regions).Whole(regions.Length);
        foreach (var (region, proof, outcome) in regions.Zip(proofs, probed))
        {
            step.List(region.Customers).List(region.Sites);
            for (var column = 0; column < region.Market.Columns.Count; column++)
            {
                var (site, level) = region.Market.Columns[column];
                step.NotNegative(region.Market.FixedCost(site, level)).NotNegative(region.Market.UnitCost(site, level));
            }

            step.Append(proof.Steps()).Whole(outcome is null ? 0 : 1).Append(outcome?.Steps);
        }

        return step;
    }

    private (int First, int End)[] RunsOfBlocks(int count)
    {
        var blocks = _market.Blocks;
        var mostBlocks = (blocks.Count + count - 1) / count;
        return [.. Enumerable.Range(0, blocks.Count).Select(block => blocks.RunAround(block, mostBlocks)).Distinct()];
    }

    // Shares that were fitted to a search can be bad for a plan that it has missed. The trees soon show that, and it then tries again.
    private RegionProof[]? BeginProofs(Region[] regions, CostShares shares, double toBeat)
    {
        var fitting = new ShareFitting(run, root, incumbent, regions, shares, _settings);
        for (var fits = 1; ; fits++)
        {
            var estimate = fitting.Fit(Earlier is null ? _settings.FirstPace : _settings.PaceFromEarlier);
            if (!(estimate < toBeat))
            {
                return null;
            }

            var gap = Math.Max(
                estimate - incumbent.Cutoff,
                _settings.LeastShareOfRootGap * (root.Bound - incumbent.Cutoff)
            );
            var tolerance = Math.Max(_settings.Precision * gap, (incumbent.Cutoff - estimate) / 2) / regions.Length;
            var layouts = fitting.BestLayouts;
            var proofs = new RegionProof[regions.Length];
            run.ForEach(regions.Length, (region, _) =>
            {
                proofs[region] = new RegionProof(
                    run.Within(regions[region].Market),
                    layouts[region],
                    tolerance,
                    certifies: root.Log is not null,
                    parameters
                );
                proofs[region].Explore(_settings.WorkPerTurn);
            });

            var missed = shares.Bound(proofs.Sum(proof => proof.BestProfit)) - estimate;
            if (missed <= gap || fits == _settings.MostFits || run.ShouldStop)
            {
                return proofs;
            }

            fitting.Suggest(proofs.Select(proof => proof.BestLayout));
        }
    }

    // The regions take turns, so that a run which is stopped has a fair bound on each.
    private double Prove(RegionProof[] proofs, CostShares shares)
    {
        var atHalfTheTurns = double.PositiveInfinity;
        for (var turn = 1; ; turn++)
        {
            var bound = shares.Bound(proofs.Sum(proof => proof.Bound + Rounding.Margin * Math.Abs(proof.Bound)));
            Report?.Invoke(bound);
            var unfinished = Array.FindAll(proofs, proof => !proof.IsFinished);
            if (unfinished.Length == 0 || incumbent.IsWithinGap(bound) || run.ShouldStop)
            {
                return bound;
            }

            if (int.IsPow2(turn))
            {
                if (HasStalled(proofs, atHalfTheTurns - bound, gap: bound - incumbent.Cutoff))
                {
                    return bound;
                }

                atHalfTheTurns = bound;
            }

            run.ForEach(unfinished.Length, (n, _) => unfinished[n].Explore(_settings.WorkPerTurn));
        }
    }

    // A region with many stores that cost it next to nothing has countless plans that tie, and its tree may never end.
    private bool HasStalled(RegionProof[] proofs, double lastGain, double gap) =>
        lastGain < _settings.PayingTurns * gap
        && proofs.Sum(proof => proof.Bound - proof.BestProfit) < _settings.UnprovedShareToGoOn * gap;

    // A region is null where its probing has set aside a plan that the incumbent still needs.
    private Probed?[] Probe(Region[] regions, RegionProof[] proofs, CostShares shares, double bound)
    {
        var rounding = Rounding.Margin * (Math.Abs(bound) + proofs.Max(proof => Math.Abs(proof.Bound)));
        var gap = bound - incumbent.Cutoff + 2 * rounding;
        var probed = new Probed?[regions.Length];
        run.ForEach(regions.Length, (number, _) =>
        {
            var region = regions[number];
            bool IsAtHome(int column) => root.Domain[column] == Decision.Free && shares.HomeOf(column) == number;
            var columns = Enumerable
                .Range(0, region.Market.Columns.Count)
                .Where(column => IsAtHome(region.InWhole(column)));
            probed[number] = proofs[number].Probe(columns, gap, _settings.LeastProbingWork);
        });

        return
        [
            .. probed.Zip(proofs, (outcome, proof) =>
                outcome is not null && incumbent.Prunes(bound - proof.Bound + outcome.SetAside + rounding)
                    ? outcome
                    : null
            ),
        ];
    }

    // It decides what all of a region's plans that are left have in common. False if the root then holds no plan.
    private bool Fix(Region region, Probed? probed)
    {
        if (probed?.Left is not [var first, ..] left)
        {
            return probed is null;
        }

        for (var column = 0; column < first.Columns.Length; column++)
        {
            if (first[column] == Decision.Free || left.Any(domain => domain[column] != first[column]))
            {
                continue;
            }

            if (root.Domain[region.InWhole(column)] == Decision.Free)
            {
                root.Domain.Decide(region.InWhole(column), first[column]);
            }
            else if (root.Domain[region.InWhole(column)] != first[column])
            {
                return false;
            }
        }

        return true;
    }
}
