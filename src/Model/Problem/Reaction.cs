namespace Cohilp.Model;

/// <summary>
/// The competitor sees our plan, and then opens the stores that leave us the least revenue, at any distinct sites.
/// </summary>
/// <param name="Stores">The most that it opens.</param>
/// <param name="Level">Their level, counted from 1.</param>
/// <param name="Attractiveness">Their attractiveness. Their appeal is 1.</param>
public sealed record Reaction(int Stores, int Level, double Attractiveness);
