namespace Cohilp.Model.Constraints;

/// <summary>Covers every edge of a graph by maximal cliques, greedily: each grows from an edge that is still bare.</summary>
internal sealed class CliqueCover
{
    // By vertex, its neighbours in order, and whether the edge to each is covered.
    private readonly List<int>[] _neighbours;
    private readonly bool[][] _isCovered;
    private readonly bool[] _isMarked;

    public CliqueCover(int vertices, IEnumerable<(int, int)> edges)
    {
        _neighbours = [.. Enumerable.Range(0, vertices).Select(_ => new List<int>())];
        foreach (var (one, other) in edges)
        {
            _neighbours[one].Add(other);
            _neighbours[other].Add(one);
        }

        Array.ForEach(_neighbours, list => list.Sort());
        _isCovered = Array.ConvertAll(_neighbours, list => new bool[list.Count]);
        _isMarked = new bool[vertices];
    }

    public IEnumerable<List<int>> Find()
    {
        for (var vertex = 0; vertex < _neighbours.Length; vertex++)
        {
            while (_isCovered[vertex].Contains(false))
            {
                var clique = Grow(vertex);
                Cover(clique);
                yield return clique;
            }
        }
    }

    // Neighbours across a bare edge come first, so that each clique covers many.
    private List<int> Grow(int vertex)
    {
        List<int> clique = [vertex];
        var candidates = _neighbours[vertex]
            .Index()
            .OrderBy(edge => _isCovered[vertex][edge.Index])
            .Select(edge => edge.Item)
            .ToList();
        while (candidates.Count > 0)
        {
            var joined = candidates[0];
            clique.Add(joined);
            Mark(_neighbours[joined], true);
            candidates.RemoveAll(candidate => !_isMarked[candidate]);
            Mark(_neighbours[joined], false);
        }

        return clique;
    }

    private void Cover(List<int> clique)
    {
        Mark(clique, true);
        foreach (var member in clique)
        {
            var neighbours = _neighbours[member];
            for (var edge = 0; edge < neighbours.Count; edge++)
            {
                _isCovered[member][edge] |= _isMarked[neighbours[edge]];
            }
        }

        Mark(clique, false);
    }

    private void Mark(List<int> vertices, bool isMarked)
    {
        foreach (var vertex in vertices)
        {
            _isMarked[vertex] = isMarked;
        }
    }
}
