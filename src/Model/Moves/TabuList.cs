namespace Cohilp.Model.Moves;

/// <summary>
/// The sites that a forced move has just changed. They stay as they are while the rest of the plan adapts.
/// </summary>
public sealed class TabuList
{
    private readonly List<int> _sites = [];

    public IReadOnlyList<int> Sites => _sites;

    public bool Forbids(Move move) => _sites.Contains(move.Open) || _sites.Contains(move.Close);

    public void Add(Move move)
    {
        if (move.Open >= 0)
        {
            _sites.Add(move.Open);
        }

        if (move.Close >= 0)
        {
            _sites.Add(move.Close);
        }
    }

    public void Clear() => _sites.Clear();
}
