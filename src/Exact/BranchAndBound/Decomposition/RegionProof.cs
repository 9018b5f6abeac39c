using System.Buffers;
using Cohilp.Exact.BranchAndBound.Bounds;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>Bounds one region's profit at its shares by a tree, and then probes its columns. It is for one thread at a time.</summary>
internal sealed class RegionProof
{
    private readonly MarketRun _run;
    private readonly TreeParameters _parameters;
    private readonly Incumbent _best;
    private readonly SearchTree _tree;
    private readonly ArrayBufferWriter<byte> _steps = new();
    private readonly TreeWriter? _certificate;
    private long _work;

    /// <param name="run">A run on the region's market.</param>
    /// <param name="layout">A good plan of it.</param>
    /// <param name="tolerance">By how much its bound may exceed its best plan.</param>
    /// <param name="certifies">Whether it keeps its steps for a certificate.</param>
    /// <param name="parameters">What steers it.</param>
    public RegionProof(MarketRun run, int[] layout, double tolerance, bool certifies, TreeParameters parameters)
    {
        const double WidestGap = 0.01;
        var plan = run.CreateScorer().Score(layout);
        _run = run;
        _parameters = parameters;
        _best = new Incumbent(
            new Objective(run.Scale, double.MinNumber(WidestGap, tolerance / run.Scale.Unit(plan.Profit))),
            plan
        );
        _certificate = certifies ? new TreeWriter(_steps.Write) : null;
        _certificate?.Begin(run.Market);
        _tree = new SearchTree(run, _best, BoundChoice.For(run, layout, parameters), parameters)
        {
            Certificate = _certificate,
        };
    }

    /// <summary>No plan of the region earns more.</summary>
    public double Bound => Math.Max(_tree.Bound, _best.Profit);

    public double BestProfit => _best.Profit;

    public int[] BestLayout => _best.Layout;

    public bool IsFinished => _tree.IsFinished;

    public void Explore(long work)
    {
        _tree.Explore(work);
        _work += _tree.Work;
    }

    /// <summary>Sets aside the plans that probing shows to be at least a gap below the bound. It is null if the run is stopped.</summary>
    /// <param name="columns">Those to probe.</param>
    /// <param name="gap">That of the whole market.</param>
    /// <param name="leastWork">It may take this much, or more after a long proof.</param>
    public Probed? Probe(IEnumerable<int> columns, double gap, long leastWork)
    {
        try
        {
            var work = Math.Max(leastWork, _parameters.Decomposition.ProbingPerProof * _work);
            return new RegionProbing(_run, _best.Plan, Bound - gap, _parameters).Probe(
                columns,
                work,
                certifies: _certificate is not null
            );
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>Ends its tree, and gives that in the form of a certificate.</summary>
    public byte[] Steps()
    {
        _certificate?.End();
        return _steps.WrittenSpan.ToArray();
    }
}
