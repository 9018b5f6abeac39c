using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model;

/// <summary>A site opened at a level.</summary>
/// <param name="Site">The site's id.</param>
/// <param name="Level">The level, counted from 1.</param>
public readonly record struct Facility(string Site, int Level)
{
    /// <summary>
    /// Its own attractiveness, or null to leave that to the site, the plan's list by level or the evaluator.
    /// </summary>
    public double? Attractiveness { get; init; }

    /// <summary>The name of its design. It may be left out where the store takes none, or its site allows only one.</summary>
    public string? Design { get; init; }

    /// <summary>Under a horizon, the year in which a new store opens. Null stands for the first.</summary>
    public int? Opens { get; init; }

    /// <summary>A column of a market, as a plan names it.</summary>
    internal static Facility At(Market market, Column column) =>
        new(market.Instance.Sites[column.Site].Id, column.Level + 1)
        {
            Design = market.Instance.Sites[column.Site].Design,
            Opens = market.OpeningYear(column.Site),
        };
}

/// <summary>What to open. An evaluator checks it against an instance and scores it.</summary>
public sealed class Plan
{
    /// <summary>Creates a plan.</summary>
    /// <param name="facilities">The open facilities, including sites that are open already. May be empty.</param>
    /// <param name="attractiveness">
    /// One value for each level, or null. The evaluator finds the best for whatever is left out.
    /// </param>
    public Plan(IEnumerable<Facility> facilities, IEnumerable<double?>? attractiveness = null)
    {
        Facilities = [.. facilities];
        Attractiveness = attractiveness?.ToImmutableArray();
    }

    /// <summary>The open facilities.</summary>
    public ImmutableArray<Facility> Facilities { get; }

    /// <summary>The attractiveness of each level, or null if it is left to the evaluator.</summary>
    public ImmutableArray<double?>? Attractiveness { get; }
}
