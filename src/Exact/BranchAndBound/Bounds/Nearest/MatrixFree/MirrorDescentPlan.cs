using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// A fractional plan that is spread over many columns which are much alike. A step multiplies each opening by e to a
/// multiple of its reduced profit, so a neighbourhood's total moves at one pace however many columns it has.
/// </summary>
internal sealed class MirrorDescentPlan(Market market, TilePass pass, MatrixFreeParameters parameters)
{
    // Amounts of columns are for each store, and for this many more.
    private const int SpareStores = 3;

    // The part of the plan that starts on the evenly spread columns, where a parent has left one.
    private const double FreshPart = 0.2;

    // A store typically costs about this share of its catchment's demand.
    private const double TypicalCost = 1.0 / 6;

    // No step multiplies an opening by more than e to this, and none falls so low that it could not come back.
    private const double LongestStep = 1.5;
    private const double LeastOpen = 1e-4;

    // A column that few customers use moves as if its sensitivity were this share of its charge, or of all demand.
    private const double LeastSensitivity = 0.3;
    private const double LeastSensitivityOfAll = 1e-12;
    private const int NewtonSteps = 5;

    private readonly ColumnSet _columns = new(market);
    private readonly double[] _lastProfit = new double[market.Columns.Count];
    private readonly double[] _pace = new double[market.Columns.Count];
    private bool _hasStepped;

    /// <summary>By slot of the working set.</summary>
    public double[] Open { get; } = new double[market.Columns.Count];

    /// <summary>By row of the constraints.</summary>
    public double[] Multipliers { get; } = new double[market.Rules.Rows.Length];

    public int ColumnsFor(double stores) => (int)(parameters.ColumnsPerStore * (stores + SpareStores));

    /// <summary>Chooses the working set, and loads it into the pass.</summary>
    public void Load(Node node, MatrixFreeStart start)
    {
        var byColumn = new double[market.Columns.Count];
        foreach (var (column, open) in start.Plan.Where(entry => node.Domain[entry.Column] == Decision.Free))
        {
            byColumn[column] = open;
        }

        for (var level = 0; level < market.Levels; level++)
        {
            SpreadEvenly(node, level, start.Rounds, byColumn);
        }

        _columns.Load(node, Array.ConvertAll(byColumn, open => open > 0));
        pass.Load(_columns, _ => true);
        for (var slot = 0; slot < _columns.Count; slot++)
        {
            Open[slot] = byColumn[_columns.Columns[slot]];
            Multiply(slot, 0);
        }

        for (var row = 0; row < Multipliers.Length; row++)
        {
            Project(row);
        }

        start.OfRows.CopyTo(Multipliers, 0);
        _hasStepped = false;
    }

    /// <summary>Steps along the profits of the last pass, extrapolated by their last change.</summary>
    public void Step(double pace)
    {
        var leastSensitivity = LeastSensitivityOfAll * (market.TotalDemand > 0 ? market.TotalDemand : 1);
        for (var slot = 0; slot < _columns.Count; slot++)
        {
            var profit = pass.Revenue[slot] - _columns.Cost[slot];
            var charged = 0.0;
            foreach (var (row, coefficient) in market.Rules.RowsOf(_columns.Columns[slot]))
            {
                charged += Multipliers[row] * coefficient;
            }

            var sensitivity = Math.Max(
                pass.Sensitivity[slot],
                LeastSensitivity * (Math.Abs(_columns.Cost[slot]) + Math.Abs(charged))
            );
            _pace[slot] = pace / (sensitivity + leastSensitivity);
            Multiply(slot, _pace[slot] * ((_hasStepped ? 2 * profit - _lastProfit[slot] : profit) - charged));
            _lastProfit[slot] = profit;
        }

        _hasStepped = true;
        for (var row = 0; row < Multipliers.Length; row++)
        {
            UpdateMultiplier(row);
        }
    }

    /// <summary>What it earns at the last pass's revenues.</summary>
    public double Value() => Slots().Sum(slot => Open[slot] * (pass.Revenue[slot] - _columns.Cost[slot]));

    /// <summary>By level, for a typical column.</summary>
    public double[] SensitivityPerRevenue()
    {
        double Of(int level)
        {
            int[] slots = [.. Slots().Where(slot => _columns.Level[slot] == level)];
            var revenue = slots.Sum(slot => Open[slot] * pass.Revenue[slot]);
            return revenue > 0 ? slots.Sum(slot => Open[slot] * pass.Sensitivity[slot]) / revenue : 1;
        }

        return [.. Enumerable.Range(0, market.Levels).Select(Of)];
    }

    public OpenColumn[] Save() => [.. Slots().Select(slot => new OpenColumn(_columns.Columns[slot], Open[slot]))];

    private IEnumerable<int> Slots() => Enumerable.Range(0, _columns.Count);

    // Each round spreads its columns differently.
    private void SpreadEvenly(Node node, int level, int round, double[] byColumn)
    {
        var columns = Enumerable.Range(0, market.SiteCount).Select(site => market.Columns.Of(site, level));
        int[] free = [.. columns.Where(column => node.Domain[column] == Decision.Free)];
        if (free.Length == 0)
        {
            return;
        }

        var stores = round > 0 ? free.Sum(column => byColumn[column]) : Affordable(node, level, free);
        var count = Math.Min(free.Length, ColumnsFor(stores));
        var even = Math.Max((round > 0 ? FreshPart : 1) * stores / count, LeastOpen);
        for (var n = 0L; n < count; n++)
        {
            byColumn[free[(n * free.Length / count + round) % free.Length]] += even;
        }
    }

    private double Affordable(Node node, int level, int[] free)
    {
        var cost = free.Average(column =>
            market.Cost(market.Columns[column].Site, level, node.Sizes.RangeOf(column).Low)
        );
        var affordable = TypicalCost * market.TotalDemand / market.Levels / (cost + double.Epsilon);
        var most = Math.Min(free.Length, market.Rules.MostStores);
        return Math.Min(most, Math.Clamp(affordable, node.Domain.Least[level], node.Domain.Most[level]));
    }

    // The multiplier is let go, and takes back what the row still needs. So it is zero unless the row binds.
    private void UpdateMultiplier(int row)
    {
        var members = _columns.Members(row);
        var coefficients = _columns.Coefficients(row);
        var weight = double.Epsilon;
        var weightedPace = 0.0;
        for (var n = 0; n < members.Length; n++)
        {
            var square = Open[members[n]] * coefficients[n] * coefficients[n];
            weight += square;
            weightedPace += square * _pace[members[n]];
        }

        var pace = weightedPace / weight + double.Epsilon;
        var released = Shift(row, -Multipliers[row] * pace);
        var taken = Project(row);
        Multipliers[row] = (Multipliers[row] * pace + released + taken) / pace;
    }

    // Brings a row toward its range by Newton's method, and returns the shift that this took.
    private double Project(int row)
    {
        var members = _columns.Members(row);
        var coefficients = _columns.Coefficients(row);
        var (least, most) = _columns.Limits[row];
        var total = 0.0;
        for (var step = 0; step < NewtonSteps; step++)
        {
            var activity = 0.0;
            var slope = 0.0;
            for (var n = 0; n < members.Length; n++)
            {
                activity += Open[members[n]] * coefficients[n];
                slope += _columns.IsOpen[members[n]] ? 0 : Open[members[n]] * coefficients[n] * coefficients[n];
            }

            var excess = activity - Math.Clamp(activity, least, most);
            if (excess == 0 || slope == 0)
            {
                break;
            }

            total += Shift(row, excess / slope);
        }

        return total;
    }

    // Lowers the logarithm of each opening by its coefficient times an amount, and returns how much of that was taken.
    private double Shift(int row, double amount)
    {
        var members = _columns.Members(row);
        var coefficients = _columns.Coefficients(row);
        foreach (var coefficient in amount == 0 ? [] : coefficients)
        {
            amount =
                Math.Abs(amount * coefficient) > LongestStep
                    ? Math.CopySign(LongestStep / coefficient, amount)
                    : amount;
        }

        for (var n = 0; n < members.Length && amount != 0; n++)
        {
            Multiply(members[n], -amount * coefficients[n]);
        }

        return amount;
    }

    private void Multiply(int slot, double power) =>
        Open[slot] = _columns.IsOpen[slot]
            ? 1
            : Math.Clamp(Open[slot] * Math.Exp(Math.Clamp(power, -LongestStep, LongestStep)), LeastOpen, 1);
}
