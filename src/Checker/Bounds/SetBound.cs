using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// Each demand's best set. A demand pays a multiplier to each column that it weighs, and each open column collects from all.
/// So it earns at most what its best set of at most k columns earns after multipliers, plus those of the open columns.
/// </summary>
internal sealed class SetBound(Market market, Node node, ColumnProblem problem)
{
    // The search would take too long with more.
    private const int MostWeighed = 8;

    // Every pull beyond this gives a share of 1 once it is rounded up, and eight of them do not overflow.
    private const double LargestPull = 1e300;

    // By column, for the present demand, as a share of it.
    private readonly double[] _multipliers = new double[market.Columns.Length];
    private readonly List<(double Pull, double Multiplier)> _items = [];
    private double _best;

    /// <summary>The proof covers every market, but the search for a best set is limited.</summary>
    public static string? FindUncovered(Market market) =>
        market.MostWeighed > MostWeighed ? $"a customer weighs more than {MostWeighed} of our stores" : null;

    public void Read(CertificateReader reader)
    {
        var revenue = new double[market.Columns.Length];
        foreach (var demand in market.Demands)
        {
            var columns = reader.List(market.Columns.Length, "a column");
            foreach (var column in columns)
            {
                _multipliers[column] = reader.NotNegative();
                revenue[column] = Up(revenue[column] + Up(demand.Amount * _multipliers[column]));
            }

            ListItems(demand, demand.WeighsBesideAll);
            _best = 0;
            Extend(first: 0, pull: 0, paid: 0, room: demand.WeighsBesideAll);
            for (var size = demand.Weighs; size > demand.WeighsBesideAll; size--)
            {
                ListItems(demand, size);
                _best = new FullSet(_items, size).Above(_best);
            }

            problem.AddConstant(Up(demand.Amount * Up(_best + 1 / LargestPull)));
            Array.ForEach(columns, column => _multipliers[column] = 0);
        }

        // Each column pulls as at its largest size, and pays for its least.
        foreach (var column in market.Columns.Where(node.IsLive))
        {
            problem.SetReduced(column, problem.Reduced(column, revenue[column.Number], column.Least));
        }
    }

    // A column is in no best set if k stronger ones have no higher multipliers: one of those could take its place.
    private void ListItems(Demand demand, int size)
    {
        var visible = node.Visible(demand);
        Span<double> least = stackalloc double[size];
        var others = demand.Beside(size, demand.Others);
        least.Fill(double.PositiveInfinity);
        _items.Clear();
        foreach (var (place, most) in demand.ByStrength)
        {
            var column = demand.Offers[place].Column;
            if (size == 0 || least[^1] == 0)
            {
                return;
            }

            var hasRoom = place < visible && demand.Offers[place].Room >= size;
            if (hasRoom && node.IsLive(column) && _multipliers[column.Number] < least[^1])
            {
                _items.Add((Math.Min(most.Against(others).High, LargestPull), _multipliers[column.Number]));
                least[^1] = _multipliers[column.Number];
                least.Sort();
            }
        }
    }

    // Share is concave, so an item never adds more later than it would now. The weakest is looked at first, so that the
    // most which any later item adds is known.
    private void Extend(int first, double pull, double paid, int room)
    {
        var earned = Up(ShareUp(pull) - paid);
        var share = ShareDown(pull);
        var mostLater = 0.0;
        for (var n = _items.Count - 1; n >= first; n--)
        {
            var joint = Up(pull + _items[n].Pull);
            var gain = Up(Up(ShareUp(joint) - share) - _items[n].Multiplier);
            _best = Math.Max(_best, Up(earned + gain));
            if (gain > 0 && room > 1 && Up(Up(earned + gain) + Up((room - 1) * mostLater)) > _best)
            {
                Extend(n + 1, joint, Down(paid + _items[n].Multiplier), room - 1);
            }

            mostLater = Math.Max(mostLater, gain);
        }
    }
}
