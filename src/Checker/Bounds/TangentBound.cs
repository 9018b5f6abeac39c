using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// Lifted tangents, for any choice and sizing. A demand that weighs k stores feels at most k times any critical pull, plus
/// what each open column pulls beyond that. For a share q, let h follow the tangent of f(s) = s / (1 + s) at that share up to
/// where it touches, and f beyond, both less the intercept q^2. Then f of a sum is at most q^2 plus the sum of the h.
/// </summary>
internal sealed class TangentBound(Market market, Node node, ColumnProblem problem)
{
    // By exponent and column, the strength that it has in every plan of the node. With several exponents only fixed sizes count.
    private readonly double[][] _settled = Array.ConvertAll(market.Exponents, exponent =>
        Array.ConvertAll(market.Columns, column =>
            node[column] == Decision.Open
            && node.SizesOf(column) is var (low, high)
            && (low == high || market.Exponents.Length == 1)
                ? ((Interval)low).Pow(exponent).High
                : 0
        )
    );

    private readonly List<LiftedTangent>[] _terms = Array.ConvertAll(market.Columns, _ => new List<LiftedTangent>());

    /// <summary>
    /// The proof covers every market. An offer pulls as if all the rivals that it could push out were gone, and a
    /// competitor who replies may also do nothing.
    /// </summary>
    public void Read(CertificateReader reader)
    {
        foreach (var demand in market.Demands)
        {
            Add(demand, left: reader.NotNegative(), critical: reader.NotNegative());
        }

        var hints = new double?[market.Columns.Length];
        foreach (var column in reader.List(market.Columns.Length, "a column"))
        {
            hints[column] = reader.Number();
        }

        // The columns share nothing, and are most of the work.
        Parallel.ForEach(Array.FindAll(market.Columns, node.IsLive), column =>
        {
            var search = new BestSize(market, problem, column, _terms[column.Number]);
            var enough = node[column] == Decision.Free ? hints[column.Number] : null;
            problem.SetReduced(column, search.Over(node.SizesOf(column), enough ?? double.NegativeInfinity));
        });
    }

    // With a pull b that is there anyway, f(b + s) = f(b) + f(s / (1 + b)) / (1 + b).
    private void Add(Demand demand, double left, double critical)
    {
        var offers = demand.Offers.AsSpan(0, node.Visible(demand));
        var exponent = Array.IndexOf(market.Exponents, demand.Exponent);
        var granted = Up(demand.Weighs * critical);
        foreach (var offer in offers)
        {
            granted =
                Floor(offer, critical, exponent) > critical
                    ? Up(granted + Up(Floor(offer, critical, exponent) - critical))
                    : granted;
        }

        problem.AddConstant(Up(demand.Amount * ShareUp(granted)));
        if (ShareUp(granted) == 1)
        {
            return;
        }

        var scale = Up(1 / Down(1 + granted));
        var stake = Up(demand.Amount * scale);
        var touch = Math.Clamp(1 - left / scale, 0, 1);
        problem.AddConstant(Up(stake * Up(touch * touch)));
        foreach (var offer in offers)
        {
            var (column, _, unit) = offer;
            var isGrantedWhole = node[column] == Decision.Open && column.Least == column.Most;
            if (node.IsLive(column) && !isGrantedWhole && !unit.IsZero)
            {
                var floor = Down(Floor(offer, critical, exponent) * scale);
                _terms[column.Number].Add(new LiftedTangent(stake, Up(unit.High * scale), floor, touch, exponent));
            }
        }
    }

    // The part of an offer's pull that b holds.
    private double Floor(Offer offer, double critical, int exponent) =>
        node[offer.Column] != Decision.Open ? critical
        : offer.Relative.IsInfinite ? double.PositiveInfinity
        : Math.Max(critical, (offer.Relative * _settled[exponent][offer.Column.Number]).High);
}
