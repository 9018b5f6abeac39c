using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>A reply in a mixture, with all that then pulls against us by row.</summary>
internal sealed class MixedReply(int[] sites, Lanes[] others)
{
    public int[] Sites => sites;

    public Lanes[] Others => others;

    public double Weight { get; set; }

    /// <summary>What the fractional plan earns against it.</summary>
    public double Value { get; set; }

    /// <summary>How far that was above the least value, one step ago.</summary>
    public double? LastExcess { get; set; }
}

/// <summary>
/// The replies that a node's bound mixes, and their weights. Which they are cannot make a bound invalid. One for each
/// thread.
/// </summary>
internal sealed class ReplyMixture(Market market, RelativePulls pulls, MixtureParameters parameters)
{
    // A reply joins if it leaves less than this share of what the worst member does.
    private const double Hurting = 1 - 1e-9;

    private readonly FractionalReply _separator = new(market, pulls);
    private int _renewals;

    public List<MixedReply> Members { get; } = [];

    public long Work => _separator.Work;

    public void Begin(IEnumerable<(int[] Sites, Lanes[] Others, double Weight)> members)
    {
        _renewals = 0;
        Members.Clear();
        Members.AddRange(
            members.Select(member => new MixedReply(member.Sites, member.Others) { Weight = member.Weight })
        );
    }

    /// <summary>The proof needs weights that total 1, whatever the steps have made of them.</summary>
    public void Normalise()
    {
        var total = Members.Sum(member => member.Weight);
        var isSound = double.IsNormal(total) && Members.TrueForAll(member => member.Weight >= 0);
        Members.ForEach(member => member.Weight = isSound ? member.Weight / total : 1.0 / Members.Count);
    }

    /// <summary>
    /// Toward the replies that leave the plan least, by their foreseen values, and back to a total of 1.
    /// </summary>
    public void MoveWeights(double step)
    {
        var least = Members.Min(member => member.Value);
        foreach (var member in Members)
        {
            var excess = member.Value - least;
            member.Weight -= step * (2 * excess - (member.LastExcess ?? excess));
            member.LastExcess = excess;
        }

        var shift = double.NegativeInfinity;
        var sum = 0.0;
        foreach (var (n, weight) in Members.Select(member => member.Weight).OrderDescending().Index())
        {
            sum += weight;
            shift = Math.Max(shift, (sum - 1) / (n + 1));
        }

        Members.ForEach(member => member.Weight = Math.Max(0, member.Weight - shift));
    }

    /// <summary>Drops idle replies, and adds any that hurts the fractional plan more than those that it has.</summary>
    public void Renew(FractionalPlan plan, MixtureRows rows)
    {
        _separator.Load(plan, rows);
        var values = Members.ToDictionary(member => member, member => _separator.Revenue(member.Others));
        var idle = Members.Where(member => member.Weight == 0).OrderBy(member => values[member]);
        Members.RemoveAll(idle.Skip(parameters.SpareReplies).ToHashSet().Contains);

        var (worst, worstValue) = values.MinBy(member => member.Value);
        Reply[] pooled = [.. market.Game.Pool.Take(parameters.PoolTries)];
        Admit(pooled.MinBy(reply => _separator.Revenue(pulls.Others(reply))) ?? pooled[0], worstValue);

        // The worst member may be a local optimum of the competitor's, and then the search needs another start.
        if (!Admit(market.Game.Of(_separator.Improve(worst.Sites)), worstValue))
        {
            var other = pooled[_renewals % pooled.Length];
            Admit(market.Game.Of(_separator.Improve(other.Sites)), worstValue);
            _renewals++;
        }
    }

    private bool Admit(Reply reply, double worstValue)
    {
        var others = pulls.Others(reply);
        var isNew = !Members.Exists(member => member.Sites.SequenceEqual(reply.Sites));
        if (!isNew || _separator.Revenue(others) >= Hurting * worstValue)
        {
            return false;
        }

        Members.Add(new MixedReply(reply.Sites, others));
        market.Game.Report(reply);
        return true;
    }
}
