using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// A mixture of replies, where customers weigh one store of ours. The worst reply leaves no more than the mixture does on
/// average. A demand then earns at most its multiplier, plus what each open column's mean revenue is beyond that.
/// </summary>
internal sealed class MixtureBound(Market market, Node node, ColumnProblem problem, Replies replies)
{
    private const int MostMembers = 1000;

    /// <summary>The proof scores one store of ours against all the rivals that a customer weighs without it.</summary>
    public static string? FindUncovered(Market market) =>
        market.MostWeighed > 1 ? "a customer weighs several of our stores"
        : Array.Exists(market.Demands, demand => demand.WeighsBesideAll < demand.Weighs)
            ? "a store of ours can push one of the competitor's out"
        : null;

    public void Read(CertificateReader reader)
    {
        var members = ReadMembers(reader);
        var revenue = new double[market.Columns.Length];
        foreach (var (number, demand) in market.Demands.Index())
        {
            var multiplier = reader.NotNegative();
            problem.AddConstant(multiplier);
            var visible = node.Visible(demand);
            foreach (var (place, most) in demand.ByStrength)
            {
                var column = demand.Offers[place].Column;
                if (place >= visible || !node.IsLive(column))
                {
                    continue;
                }

                // Against every reply a weaker column earns less, so none after this one beats the multiplier either.
                var value = Up(demand.Amount * MeanShare(most, members, number));
                if (value <= multiplier)
                {
                    break;
                }

                revenue[column.Number] = Up(revenue[column.Number] + Up(value - multiplier));
            }
        }

        // Each column pulls as at its largest size, and pays for its least.
        foreach (var column in market.Columns.Where(node.IsLive))
        {
            problem.SetReduced(column, problem.Reduced(column, revenue[column.Number], column.Least));
        }
    }

    private static double MeanShare(Pull ours, (Pull[] Others, double Weight)[] members, int demand)
    {
        var mean = 0.0;
        foreach (var (others, weight) in members)
        {
            mean = Up(mean + Up(weight * ShareUp(ours.Against(others[demand]).High)));
        }

        return mean;
    }

    // The weights are divided by their sum, whatever that is.
    private (Pull[] Others, double Weight)[] ReadMembers(CertificateReader reader)
    {
        var count = reader.Below(MostMembers, "the number of replies");
        (Pull[] Others, double Weight)[] members =
        [
            .. Enumerable.Range(0, count).Select(_ => (replies.Read(reader), reader.NotNegative())),
        ];
        var total = members.Aggregate((Interval)0, (sum, member) => sum + member.Weight);
        return total.Low > 0
            ? Array.ConvertAll(members, member => (member.Others, (member.Weight / total).High))
            : throw new InputException("it has a mixture of replies without any weight");
    }
}
