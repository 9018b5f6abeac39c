using Cohilp.Model.Constraints;

namespace Cohilp.Model.Markets;

/// <summary>
/// The attractiveness that each facility may have, called its <i>size</i> here. Its <i>strength</i> is the size raised
/// to the attractiveness exponent, and pull is in proportion to that.
/// </summary>
public sealed class SizeRules
{
    // A power below 1 is infinitely steep at 0. This stands for that slope, and leaves room for a pull and a demand beside it.
    private const double SteepestRise = 1e150;

    private readonly Instance _instance;

    // By segment, its attractiveness exponent. It is null where all have the same.
    private readonly double[]? _exponents;

    internal SizeRules(Instance instance, Segment[] segments)
    {
        _instance = instance;
        var exponents = Array.ConvertAll(segments, segment => instance.AttractivenessExponentIn(segment.Future));
        Exponent = exponents.Max();
        _exponents = exponents.Min() < Exponent ? exponents : null;
        AllAreFixed = instance
            .Levels.Index()
            .All(level =>
                level.Item.MinAttractiveness == level.Item.MaxAttractiveness
                || instance.Sites.All(site => site.Attractiveness is not null || !site.Allows(level.Index + 1))
            );
    }

    /// <summary>The largest that any segment has.</summary>
    public double Exponent { get; }

    /// <summary>Whether a store's strength differs between futures.</summary>
    public bool ExponentsDiffer => _exponents is not null;

    /// <summary>Whether no plan has a size to choose.</summary>
    public bool AllAreFixed { get; }

    /// <summary>Whether the stores of a level share one size, but for those that state their own.</summary>
    public bool AreShared => _instance.Sizing == Sizing.PerLevel;

    /// <summary>Whether a site has the one size that its level's facilities share.</summary>
    public bool IsShared(int site) => AreShared && _instance.Sites[site].Attractiveness is null;

    /// <summary>The least size of a level's stores, but for those that state their own.</summary>
    public double LeastOf(int level) => _instance.Levels[level].MinAttractiveness;

    /// <summary>Their greatest size, which may be infinite.</summary>
    public double MostOf(int level) => _instance.Levels[level].MaxAttractiveness;

    /// <summary>The nearest size to a value that a level allows.</summary>
    public double Clamp(int level, double size) => Math.Clamp(size, LeastOf(level), MostOf(level));

    public double Least(int site, int level) => _instance.Sites[site].Attractiveness ?? LeastOf(level);

    /// <summary>May be infinite.</summary>
    public double Most(int site, int level) => _instance.Sites[site].Attractiveness ?? MostOf(level);

    public bool IsFixed(int site, int level) => Least(site, level) == Most(site, level);

    public double Strength(double size) => Exponent == 1 ? size : Math.Pow(size, Exponent);

    public double SizeOf(double strength) => Exponent == 1 ? strength : Math.Pow(strength, 1 / Exponent);

    public double ExponentOn(int row) => _exponents?[row % _exponents.Length] ?? Exponent;

    /// <summary>Half of how fast a row's <see cref="RowStrength.RiseOn"/> falls with the usual strength, as a share of itself.</summary>
    internal double HalfCurvature(int row, double strength) =>
        ExponentOn(row) < Exponent ? (1 - ExponentOn(row) / Exponent) / (2 * strength) : 0;

    public RowStrength OfSize(double size) =>
        new(Strength(size), _exponents is null ? null : BySegment(_exponents, size));

    public RowStrength OfStrength(double strength) =>
        new(strength, _exponents is null ? null : BySegment(_exponents, SizeOf(strength)));

    /// <summary>Each open site's size, where those that state none take their level's.</summary>
    public double[] BySite(ReadOnlySpan<int> layout, ReadOnlySpan<double> byLevel)
    {
        var sizes = new double[layout.Length];
        for (var site = 0; site < layout.Length; site++)
        {
            if (layout[site] != Layouts.Closed)
            {
                sizes[site] = _instance.Sites[site].Attractiveness ?? byLevel[layout[site]];
            }
        }

        return sizes;
    }

    /// <summary>Each level's shared size; null where no facility shares one.</summary>
    public double?[] ByLevel(ReadOnlySpan<int> layout, ReadOnlySpan<double> bySite)
    {
        var shared = new double?[_instance.Levels.Length];
        for (var site = 0; site < layout.Length; site++)
        {
            if (layout[site] != Layouts.Closed && IsShared(site))
            {
                shared[layout[site]] = bySite[site];
            }
        }

        return shared;
    }

    private (double Value, double Rise)[] BySegment(double[] exponents, double size) =>
        Array.ConvertAll(exponents, own =>
            (Math.Pow(size, own), Math.Min(SteepestRise, own / Exponent * Math.Pow(size, own - Exponent)))
        );
}
