using System.ComponentModel;

namespace Cohilp.Model;

/// <summary>
/// How customers divide their demand. The defaults are the thesis's: the nearest store of each chain.
/// </summary>
/// <param name="Ours">How many of our nearest facilities a customer weighs: from 1, or <see cref="All"/>.</param>
/// <param name="Theirs">How many of the competitor's.</param>
/// <param name="Outside">The pull of buying elsewhere, or not at all.</param>
/// <param name="AttractivenessExponent">Pull grows as this power of attractiveness, in both chains.</param>
public sealed record ChoiceRule(int Ours = 1, int Theirs = 1, double Outside = 0, double AttractivenessExponent = 1)
{
    /// <summary>The count that stands for every facility within reach.</summary>
    public const int All = int.MaxValue;

    /// <summary>The thesis's rule. It states no counts, so they become <see cref="All"/> wherever <see cref="Together"/> is given.</summary>
    public ChoiceRule()
        : this(Ours: 1)
    {
        StatedOurs = null;
        StatedTheirs = null;
    }

    /// <summary>
    /// The Huff model: every customer weighs every store. With exponential decay it is the multinomial logit.
    /// </summary>
    public static ChoiceRule Huff { get; } = new(All, All);

    /// <summary>How many of our nearest facilities a customer weighs: from 1, or <see cref="All"/>.</summary>
    public int Ours
    {
        get => StatedOurs ?? UsualCount;
        init => StatedOurs = value;
    }

    /// <summary>How many of the competitor's.</summary>
    public int Theirs
    {
        get => StatedTheirs ?? UsualCount;
        init => StatedTheirs = value;
    }

    /// <summary>Of the stores that those two leave, a customer weighs only the nearest so many, whoever owns them. Null for all.</summary>
    public int? Together { get; init; }

    /// <summary>No store beyond this distance is weighed. Null for no limit.</summary>
    public double? MaxDistance { get; init; }

    /// <summary>How many of our stores are weighed, or null if that was left unsaid.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int? StatedOurs { get; init; } = Ours;

    /// <summary>How many of the competitor's stores are weighed, or null if that was left unsaid.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int? StatedTheirs { get; init; } = Theirs;

    private int UsualCount => Together is null ? 1 : All;

    private (int, int, double, double, int?, double?) Values =>
        (Ours, Theirs, Outside, AttractivenessExponent, Together, MaxDistance);

    /// <summary>Whether they are the same rule, however that was stated.</summary>
    public bool Equals(ChoiceRule? other) => other is not null && Values.Equals(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => Values.GetHashCode();

    /// <summary>The rule of one customer.</summary>
    public ChoiceRule For(Customer customer) =>
        this with
        {
            StatedOurs = customer.Choice.Ours ?? StatedOurs,
            StatedTheirs = customer.Choice.Theirs ?? StatedTheirs,
            Outside = customer.Choice.Outside ?? Outside,
            Together = customer.Choice.Together ?? Together,
            MaxDistance = customer.Choice.MaxDistance ?? MaxDistance,
        };
}

/// <summary>
/// Where one customer departs from the market's <see cref="ChoiceRule"/>. Null keeps the market's value.
/// </summary>
/// <param name="Ours">How many of our facilities it weighs.</param>
/// <param name="Theirs">How many of the competitor's.</param>
/// <param name="Outside">Its pull of buying elsewhere.</param>
public readonly record struct CustomerChoice(int? Ours = null, int? Theirs = null, double? Outside = null)
{
    /// <summary>How many stores it weighs of both chains together.</summary>
    public int? Together { get; init; }

    /// <summary>The farthest that it goes.</summary>
    public double? MaxDistance { get; init; }
}
