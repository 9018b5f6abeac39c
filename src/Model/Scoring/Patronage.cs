namespace Cohilp.Model;

/// <summary>Where one customer goes for one service.</summary>
/// <param name="Site">Our store that takes the most, as an index into the instance's sites; null for none.</param>
/// <param name="Competitor">
/// The competitor's store that does, as an index into <see cref="Instance.Competitors"/>; null for none.
/// </param>
/// <param name="Share">The part of the demand that all our stores win.</param>
public readonly record struct Patronage(int? Site, int? Competitor, double Share)
{
    /// <summary>From indices that are -1 for none.</summary>
    internal static Patronage Of(int site, int competitor, double share) =>
        new(site < 0 ? null : site, competitor < 0 ? null : competitor, share);
}
