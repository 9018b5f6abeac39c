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

    /// <summary>
    /// The Huff model: every customer weighs every store. With exponential decay it is the multinomial logit.
    /// </summary>
    public static ChoiceRule Huff { get; } = new(All, All);
}

/// <summary>
/// Where one customer departs from the market's <see cref="ChoiceRule"/>. Null keeps the market's value.
/// </summary>
/// <param name="Ours">How many of our facilities it weighs.</param>
/// <param name="Theirs">How many of the competitor's.</param>
/// <param name="Outside">Its pull of buying elsewhere.</param>
public readonly record struct CustomerChoice(int? Ours = null, int? Theirs = null, double? Outside = null);
