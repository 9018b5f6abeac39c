using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// What every bound ends in: profit is at most a constant plus a reduced profit for each open column. An allowed plan leaves
/// each row some slack, and adding that times any multiplier can only raise the sum. All is rounded to raise it too.
/// </summary>
internal sealed class ColumnProblem
{
    private readonly Market _market;
    private readonly Node _node;

    // By column, no more than it pays for being open, and for each unit of its size.
    private readonly double[] _fixedCharge;
    private readonly double[] _unitCharge;
    private readonly double[] _reduced;
    private double _constant;

    /// <param name="market">The market.</param>
    /// <param name="rules">Its rules.</param>
    /// <param name="node">The node.</param>
    /// <param name="multipliers">For some rows. A positive one prices the row's upper limit, and a negative one its lower.</param>
    public ColumnProblem(Market market, Rules rules, Node node, IEnumerable<(int Row, double Value)> multipliers)
    {
        _market = market;
        _node = node;
        _fixedCharge = Array.ConvertAll(market.Columns, column => column.FixedCost.Low);
        _unitCharge = Array.ConvertAll(market.Columns, column => column.UnitCost);
        _reduced = Array.ConvertAll(market.Columns, _ => double.PositiveInfinity);
        foreach (var (row, value) in multipliers)
        {
            Charge(rules, row, value);
        }

        // A closing cost is due at first, and the store or a replacement earns it back. At most one of those opens.
        foreach (var (store, sites) in rules.Successions.Where(succession => succession.Store.MayClose))
        {
            Column[] columns = [.. sites.SelectMany(site => market.ColumnsAt(site))];
            if (!Array.Exists(columns, column => node[column] == Decision.Open))
            {
                AddConstant(-store.ClosingCost);
                Array.ForEach(columns, column =>
                    _fixedCharge[column.Number] = Down(_fixedCharge[column.Number] - store.ClosingCost)
                );
            }
        }
    }

    public void AddConstant(double amount) => _constant = Up(_constant + amount);

    /// <summary>A column's reduced profit, if it earns no more than this at a size.</summary>
    public double Reduced(Column column, double revenue, double size) =>
        Up(Up(revenue - _fixedCharge[column.Number]) - Down(_unitCharge[column.Number] * size));

    /// <summary>Each live column must be given one.</summary>
    public void SetReduced(Column column, double reduced) => _reduced[column.Number] = reduced;

    /// <summary>No plan of the node earns more.</summary>
    public double Bound() =>
        Enumerable.Range(0, _market.Sites.Length).Aggregate(_constant, (sum, site) => Up(sum + BestAt(site)));

    /// <summary>Given that bound, the one on the plans in which a column is decided the other way than this.</summary>
    public double BoundOtherwise(double bound, Column column, Decision decision)
    {
        var otherwise =
            _node[column] == decision ? double.NegativeInfinity
            : _node[column] != Decision.Free ? BestAt(column.Site)
            : decision == Decision.Closed ? _reduced[column.Number]
            : BestAt(column.Site, without: column);
        return double.IsNegativeInfinity(otherwise) ? otherwise : Up(Up(bound - BestAt(column.Site)) + otherwise);
    }

    // A site takes its open column, or else its best free one or none.
    private double BestAt(int site, Column? without = null)
    {
        var best = 0.0;
        foreach (var column in _market.ColumnsAt(site))
        {
            if (_node[column] == Decision.Open)
            {
                return _reduced[column.Number];
            }

            best = _node[column] == Decision.Free && column != without ? Math.Max(best, _reduced[column.Number]) : best;
        }

        return best;
    }

    private void Charge(Rules rules, int row, double multiplier)
    {
        var (least, most) = _node.RangeOf(row);
        var limit = multiplier > 0 ? most : least;
        if (double.IsInfinity(limit))
        {
            throw new InputException($"it prices a limit that {rules.Rows[row].Name} does not have");
        }

        AddConstant(Up(multiplier * limit));
        var isBudget = rules.IsBudget(row);
        foreach (var (column, weight) in rules.Rows[row].Terms)
        {
            _fixedCharge[column.Number] = Down(_fixedCharge[column.Number] + Down(multiplier * weight));
            if (isBudget)
            {
                _unitCharge[column.Number] = Down(
                    _unitCharge[column.Number] + Down(multiplier * column.UnitInvestment)
                );
            }
        }
    }
}
