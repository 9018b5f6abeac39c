namespace Cohilp.Model.Constraints;

/// <summary>
/// What closing today's stores costs. That is linear in a plan: all of it is due at first, and a store or one of its
/// replacements saves its own part by being open.
/// </summary>
public sealed class ClosingCosts
{
    private readonly Succession[] _costly;
    private readonly double[] _saved;

    internal ClosingCosts(Instance instance, SiteOptions sites)
    {
        _costly = Array.FindAll(sites.Successions, succession =>
            instance.Sites[succession.Store] is { MayClose: true, ClosingCost: > 0 }
        );
        _saved = new double[sites.Columns.Sites];
        foreach (var (store, successors) in _costly)
        {
            Array.ForEach(successors, site => _saved[site] = instance.Sites[store].ClosingCost);
        }
    }

    /// <summary>What a store at a site saves.</summary>
    public double SavedBy(int site) => _saved[site];

    internal double Of(ReadOnlySpan<int> layout)
    {
        var cost = 0.0;
        foreach (var succession in _costly)
        {
            cost += succession.IsClosedIn(layout) ? _saved[succession.Store] : 0;
        }

        return cost;
    }

    /// <summary>What is due if no more than a domain's decided columns open.</summary>
    public double Of(Domain domain) => _costly.Length == 0 ? 0 : Of(domain.Layout());
}
