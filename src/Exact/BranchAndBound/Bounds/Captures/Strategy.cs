namespace Cohilp.Exact.BranchAndBound.Bounds.Captures;

/// <summary>
/// A reply that depends on our plan: wherever we have taken one of its sites, it opens at a second site instead. It is never
/// changed.
/// </summary>
/// <param name="Sites">In order.</param>
/// <param name="Seconds">One for each of those.</param>
/// <param name="Winning">By demand, how many of its nearest sites could win it for us against this strategy.</param>
internal sealed record Strategy(int[] Sites, int[] Seconds, int[] Winning)
{
    public static Strategy Of(CaptureOrder order, int[] sites, int[] seconds)
    {
        var winning = Array.ConvertAll(order.Sites, listed => listed.Length);
        foreach (var (site, second) in sites.Zip(seconds))
        {
            var (nearer, noFarther) = (order.Nearer[site], order.NoFarther[site]);
            for (var demand = 0; demand < winning.Length; demand++)
            {
                // Our store at the reply's own site loses if the second site is nearer, but any other at that distance wins.
                var losesThere =
                    order.Nearer[second][demand] < nearer[demand] && noFarther[demand] == nearer[demand] + 1;
                winning[demand] = Math.Min(winning[demand], losesThere ? nearer[demand] : noFarther[demand]);
            }
        }

        return new Strategy(sites, seconds, winning);
    }
}
