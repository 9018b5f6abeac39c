using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model;

// The one member of an instance that needs its constraints, which are built on the rest of it.
public sealed partial class Instance
{
    /// <summary>
    /// Why no plan is allowed, with the numbers that clash. It is null if one is allowed, and also if a search of two
    /// seconds cannot tell. A solver goes on for as long as it is given.
    /// </summary>
    public string? FindClash()
    {
        var search = Feasibility.Brief(Market.RulesOf(this));
        return search.Smallest() is null && !search.WasStopped ? search.Clash : null;
    }
}
