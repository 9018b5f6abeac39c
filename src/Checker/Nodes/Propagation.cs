using Cohilp.Checker.Markets;

namespace Cohilp.Checker.Nodes;

/// <summary>Makes the decisions that follow from the rules, and sees when a node holds no allowed plan.</summary>
internal sealed class Propagation(Market market, Rules rules)
{
    public Node Apply(Node node)
    {
        if (node.Region.IsEmpty)
        {
            node.MarkEmpty();
        }

        foreach (var column in market.Columns.Where(column => node.SizesOf(column) is var (low, high) && low > high))
        {
            node.Decide(column, Decision.Closed);
        }

        int before;
        do
        {
            before = node.Changes;
            for (var row = 0; row < rules.Rows.Count; row++)
            {
                var (least, most) = node.RangeOf(row);
                KeepAtMost(node, row, sign: 1, most);
                KeepAtMost(node, row, sign: -1, -least);
            }
        } while (node.Changes > before && !node.IsEmpty);

        if (!LevelsCanBeFilled(node))
        {
            node.MarkEmpty();
        }

        return node;
    }

    // With every free column at the value that helps, a column is decided if its other value alone is too much.
    private void KeepAtMost(Node node, int row, int sign, double most)
    {
        var isBudget = rules.IsBudget(row);
        double WeightOf((Column Column, double Weight) term) =>
            isBudget ? term.Column.Investment(term.Column.Least).Low : sign * term.Weight;

        if (double.IsPositiveInfinity(most))
        {
            return;
        }

        var terms = rules.Rows[row].Terms;
        var lowest = 0.0;
        foreach (var term in terms)
        {
            var counts =
                node[term.Column] == Decision.Open || (node[term.Column] == Decision.Free && WeightOf(term) < 0);
            lowest = counts ? Down(lowest + WeightOf(term)) : lowest;
        }

        if (lowest > most)
        {
            node.MarkEmpty();
        }

        foreach (var term in terms)
        {
            if (node[term.Column] == Decision.Free && Down(lowest + Math.Abs(WeightOf(term))) > most)
            {
                node.Decide(term.Column, WeightOf(term) > 0 ? Decision.Closed : Decision.Open);
            }
        }
    }

    // A site takes one store, so each set of levels needs as many sites with a live column as its least counts add up to.
    private bool LevelsCanBeFilled(Node node)
    {
        var liveLevels = new int[market.Sites.Length];
        foreach (var column in market.Columns.Where(node.IsLive))
        {
            liveLevels[column.Site] |= 1 << column.Level;
        }

        double Needed(int set) =>
            Enumerable
                .Range(0, market.Levels)
                .Where(level => (set >> level & 1) != 0)
                .Sum(level => node.RangeOf(level).Least);

        return Enumerable
            .Range(1, (1 << market.Levels) - 1)
            .All(set => liveLevels.Count(levels => (levels & set) != 0) >= Needed(set));
    }
}
