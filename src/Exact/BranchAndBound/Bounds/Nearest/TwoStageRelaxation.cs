using Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest;

/// <summary>Bounds a large market's nodes without a table, until fixing has left few enough columns for one.</summary>
internal sealed class TwoStageRelaxation(
    MatrixFreeRelaxation first,
    Lazy<TableRelaxation> second,
    MatrixFreeParameters parameters
) : IRelaxation
{
    private IRelaxation _current = first;

    public long Work => first.Work + (second.IsValueCreated ? second.Value.Work : 0);

    public NodeParameters Parameters => _current.Parameters;

    public ColumnProblem Problem => _current.Problem;

    public void Begin(Node node, Incumbent incumbent)
    {
        if (node.Start is MatrixFreeStart start && start.TableEntries(node) < parameters.CheapTable)
        {
            node.Start = first.ForTable(start);
            node.Rounds = RoundHistory.None;
        }

        _current = node.Start is TableStart ? second.Value : first;
        _current.Begin(node, incumbent);
    }

    public Round Improve(Node node, double cutoff) => _current.Improve(node, cutoff);

    public OpenColumn[] Plan() => _current.Plan();

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => _current.FindSizeSplit(node, plan);

    public bool TryStrengthen(Node node)
    {
        if (node.Start is not MatrixFreeStart start || start.TableEntries(node) > parameters.DearTable)
        {
            return false;
        }

        node.Start = first.ForTable(start);
        return true;
    }

    public IWarmStart Save() => _current.Save();
}
