namespace Cohilp.Model.Moves;

/// <summary>What steers a descent. None of it changes what a move is worth.</summary>
public sealed record DescentParameters
{
    internal static DescentParameters Default { get; } = new();

    /// <summary>With few stores in a large market every site is near every change, and a sample of so many has to do.</summary>
    public int MostActiveSites { get; init; } = 400;

    /// <summary>Where not all sites can be tried, this many for each store leave a good place near each.</summary>
    public double SitesPerStore { get; init; } = 40;

    /// <summary>Under Huff choice pull reaches everywhere, but so many sites around a change hold nearly all new gains.</summary>
    public int SitesAroundChange { get; init; } = 48;

    /// <summary>A smaller relative change of attractiveness rarely makes a far move worth while.</summary>
    public double NotableChange { get; init; } = 0.05;

    /// <summary>Under Huff choice, so many of a site's swaps are priced exactly. The best is nearly always among them.</summary>
    internal int ExactSwaps { get; init; } = 3;

    /// <summary>The greedy plan adds the best of so many sites, which is among the best tenth five times in six.</summary>
    public int GreedySample { get; init; } = 16;

    /// <summary>A store typically spends about a sixth of its catchment's demand on attractiveness.</summary>
    internal double DemandPerSpending { get; init; } = 6;
}
