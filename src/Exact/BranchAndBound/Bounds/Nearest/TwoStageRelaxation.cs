using Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest;

/// <summary>Bounds a large market's nodes without a table, until fixing has left few enough columns for one.</summary>
internal sealed class TwoStageRelaxation(
    IRelaxation first,
    Lazy<IRelaxation> second,
    Tiles tiles,
    MatrixFreeParameters parameters
) : IRelaxation
{
    private bool _hasTable;

    public long Work => first.Work + (second.IsValueCreated ? second.Value.Work : 0);

    public NodeParameters Parameters => Current.Parameters;

    public ColumnProblem Problem => Current.Problem;

    private IRelaxation Current => _hasTable ? second.Value : first;

    public void Begin(Node node, Incumbent incumbent)
    {
        if (TurnsToTable(node, parameters.CheapTable))
        {
            node.Rounds = RoundHistory.None;
        }

        _hasTable = node.Start is PrimalDualStart { Customers: TableStart };
        Current.Begin(node, incumbent);
    }

    public Round Improve(Node node, double cutoff) => Current.Improve(node, cutoff);

    public OpenColumn[] Plan() => Current.Plan();

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => Current.FindSizeSplit(node, plan);

    public bool TryStrengthen(Node node) => TurnsToTable(node, parameters.DearTable);

    public bool TryCredit(Earnings earnings) => Current.TryCredit(earnings);

    public Step Explain() => Current.Explain();

    public IWarmStart Save() => Current.Save();

    private bool TurnsToTable(Node node, long mostEntries)
    {
        if (
            node.Start is not PrimalDualStart { Customers: MatrixFreeStart customers } start
            || customers.TableEntries(node) > mostEntries
        )
        {
            return false;
        }

        node.Start = start with
        {
            Plan = Array.FindAll(start.Plan, column => column.Open > parameters.KeptShare),
            Customers = new TableStart(tiles.ByMarketRow(customers.Multipliers), []),
        };
        return true;
    }
}
