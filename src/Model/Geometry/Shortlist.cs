namespace Cohilp.Model.Geometry;

/// <summary>
/// The places that could be nearest to some customer in a run of neighbouring blocks. A short run chooses among
/// what the longer run around it has kept, so that no block has to look at thousands of places.
/// </summary>
internal sealed class Shortlist
{
    // Fewer places than this are not worth ruling out.
    private const int Many = 200;
    private const int ShortestRun = 16;
    private const int RunsPerLongerRun = 16;
    private const int LongestRun = 4096;

    private readonly Places _all;
    private readonly CustomerBlocks _blocks;
    private readonly int _blocksPerRun;
    private readonly Shortlist? _longer;
    private (int First, int End) _run;
    private int[]? _numbers;

    public Shortlist(Places all, CustomerBlocks blocks, int blocksPerRun = ShortestRun)
    {
        _blocks = blocks;
        _all = all;
        _blocksPerRun = blocksPerRun;
        Places = all;
        if (all.Count > Many && blocksPerRun < LongestRun)
        {
            _longer = new Shortlist(all, blocks, RunsPerLongerRun * blocksPerRun);
        }
    }

    /// <summary>The places that are kept, in their order.</summary>
    public Places Places { get; private set; }

    /// <summary>A kept place's number among all places.</summary>
    public int NumberOf(int kept) => _numbers?[kept] ?? kept;

    public void MoveTo(int block)
    {
        if (_all.Count <= Many || (block >= _run.First && block < _run.End))
        {
            return;
        }

        _run = _blocks.RunAround(block, _blocksPerRun);
        _longer?.MoveTo(block);
        var source = _longer?.Places ?? _all;
        if (source.PossiblyNearest(_run.First, _run.End) is { } kept)
        {
            Places = source.Subset(kept);
            _numbers = _longer is null ? kept : Array.ConvertAll(kept, _longer.NumberOf);
        }
    }
}
