namespace Cohilp.Model.Support;

/// <summary>The largest input that is accepted. docs/formats.md states these.</summary>
public static class Limits
{
    public const int Levels = 4;
    public const int Customers = 250_000;
    public const int Sites = 20_000;
    public const int Competitors = 50_000;
    public const long MatrixCells = 25_000_000;

    /// <summary>A matrix that is worked out from roads, and so needs no file. A cell takes 8 bytes.</summary>
    public const long RoadCells = 500_000_000;

    /// <summary>The features of a layer of roads.</summary>
    public const int RoadLines = 2_000_000;

    public const int Designs = 50;

    /// <summary>The ways to build at all sites together. Counts of stores have 16 bits in places.</summary>
    public const int Blueprints = 60_000;

    /// <summary>Their names, in the whole market.</summary>
    public const int Attributes = 500;

    /// <summary>The sum of one owner's values times their weights, without their signs.</summary>
    public const double AttributeEffect = 25;

    public const int Futures = 1000;

    public const int Years = 100;

    /// <summary>Customers, times services, times futures, times the periods between years in which stores open.</summary>
    public const long Demands = 5_000_000;

    public const int Rules = 10_000;

    /// <summary>The rules times the sites that each looks at.</summary>
    internal const long RuleTerms = 10_000_000;

    /// <summary>Pairs of sites that are closer together than the spacing.</summary>
    internal const int ClosePairs = 1_000_000;

    /// <summary>Under choice.together: demands times the stores of ours that each may weigh. One takes 24 bytes.</summary>
    internal const long JointPlaces = 20_000_000;

    /// <summary>Keeps squares, sums and quotients of the data far from overflow.</summary>
    public const double Magnitude = 1e30;
}
