using Cohilp.Core.Constraints;
using Cohilp.Core.Markets;

namespace Cohilp.Model;

// The one member of an instance that needs its constraints, which are built on the rest of it.
public sealed partial class Instance
{
    /// <summary>Why no plan is allowed, with the numbers that clash; null if one is.</summary>
    public string? FindClash()
    {
        var search = new Feasibility(Market.RulesOf(this));
        return search.Smallest() is null ? search.Clash : null;
    }
}
