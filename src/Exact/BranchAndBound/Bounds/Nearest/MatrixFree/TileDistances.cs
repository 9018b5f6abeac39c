using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>Distances from tiles of customers to sites, in single precision. Safe to share between threads.</summary>
internal abstract class TileDistances
{
    /// <summary>What a distance of 1 stands for.</summary>
    public abstract double Unit { get; }

    /// <summary>The most by which a distance can be too long.</summary>
    public abstract double Error { get; }

    public abstract int SiteCount { get; }

    public abstract ISiteFinder CreateFinder();
}

/// <summary>Finds which of some sites are in reach of a tile. They are numbered in order. One for each thread.</summary>
internal interface ISiteFinder
{
    long Work { get; }

    void Load(int[] sites);

    /// <summary>Prepares for a run of tiles, given how far each of their customers must look.</summary>
    void Focus(int firstTile, ReadOnlySpan<Floats> reaches);

    /// <summary>At least the numbers of those in reach of a tile of the run. They hold until the next call.</summary>
    ReadOnlySpan<int> Near(int tile);

    void Distances(int tile, ReadOnlySpan<int> numbers, Span<Floats> distances);
}
