using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// Lifted tangents, for any choice and sizing. For a share q, let h follow the tangent of f(s) = s / (1 + s) at that share up
/// to where it touches, and f beyond, both less the intercept q^2. A demand that weighs k stores then earns at most
/// q^2 + k v, plus max(0, h(pull) - v) for each open column, for any v that is not negative.
/// </summary>
internal sealed class TangentBound(Market market, Node node, ColumnProblem problem)
{
    // By column, the strength that is taken out because every plan of the node has it.
    private readonly double[] _settled = Array.ConvertAll(market.Columns, column =>
        market.EveryoneWeighsAll && node[column] == Decision.Open ? market.Strength(node.SizesOf(column).Low).High : 0
    );

    private readonly List<LiftedTangent>[] _terms = Array.ConvertAll(market.Columns, _ => new List<LiftedTangent>());

    public void Read(CertificateReader reader)
    {
        foreach (var demand in market.Demands)
        {
            Add(demand, left: reader.NotNegative(), cardinality: reader.NotNegative());
        }

        var hints = new double?[market.Columns.Length];
        foreach (var column in reader.List(market.Columns.Length, "a column"))
        {
            hints[column] = reader.Number();
        }

        foreach (var column in market.Columns.Where(node.IsLive))
        {
            var search = new BestSize(market, problem, column, _terms[column.Number], _settled[column.Number]);
            var enough = node[column] == Decision.Free ? hints[column.Number] : null;
            problem.SetReduced(column, search.Over(node.SizesOf(column), enough ?? double.NegativeInfinity));
        }
    }

    // With a pull b that is there anyway, f(b + s) = f(b) + f(s / (1 + b)) / (1 + b).
    private void Add(Demand demand, double left, double cardinality)
    {
        var offers = demand.Offers.AsSpan(0, node.Visible(demand));
        var settled = 0.0;
        foreach (var (column, _, unit) in offers)
        {
            if (market.EveryoneWeighsAll && node[column] == Decision.Open)
            {
                settled = Up(settled + (unit.IsInfinite ? unit : unit * _settled[column.Number]).High);
            }
        }

        problem.AddConstant(Up(demand.Amount * ShareUp(settled)));
        if (ShareUp(settled) == 1)
        {
            return;
        }

        var scale = Up(1 / Down(1 + settled));
        var stake = Up(demand.Amount * scale);
        var touch = Math.Clamp(1 - left / scale, 0, 1);
        var weighed = Math.Min(demand.Weighs, market.Instance.Sites.Length);
        problem.AddConstant(Up(stake * Up(Up(touch * touch) + Up(weighed * cardinality))));
        foreach (var (column, _, unit) in offers)
        {
            var isSettledWhole =
                market.EveryoneWeighsAll && node[column] == Decision.Open && column.Least == column.Most;
            if (node.IsLive(column) && !isSettledWhole && !unit.IsZero)
            {
                _terms[column.Number].Add(new LiftedTangent(stake, Up(unit.High * scale), touch, cardinality));
            }
        }
    }
}
