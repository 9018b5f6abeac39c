using System.ComponentModel;

namespace Cohilp.Model;

/// <summary>A place where the chain may open one facility.</summary>
/// <param name="Id">Text, unique among sites.</param>
/// <param name="Location">May be null only with a distance matrix.</param>
public sealed record Site(string Id, Point? Location)
{
    /// <summary>This site's fixed cost at each level, or null for the levels' own.</summary>
    public ImmutableArray<double>? FixedCost { get; init; }

    /// <summary>This site's attractiveness cost at each level, or null for the levels' own.</summary>
    public ImmutableArray<double>? AttractivenessCost { get; init; }

    /// <summary>The levels allowed here, counted from 1, or null for all.</summary>
    public ImmutableArray<int>? Levels { get; init; }

    /// <summary>
    /// The level at which the site is open today. It is charged like any other, and is in every plan unless it may close or
    /// is replaced.
    /// </summary>
    public int? Open { get; init; }

    /// <summary>The size of a store whose size is known. It holds at any level, outside the level's limits.</summary>
    public double? Attractiveness { get; init; }

    /// <summary>
    /// A positive factor on its pull, for parking, visibility and the like. In an instance, a replacement that is given
    /// none has that of the store it replaces. Where neither states one, a store has its level's <see cref="Level.Appeal"/>.
    /// </summary>
    public double Appeal
    {
        get => StatedAppeal ?? InheritedAppeal;
        init => StatedAppeal = value;
    }

    /// <summary>The appeal, or null if it was left unsaid.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double? StatedAppeal { get; init; }

    internal double InheritedAppeal { get; init; } = 1;

    /// <summary>This site's investment at each level, or null for the levels' own.</summary>
    public ImmutableArray<double>? Investment { get; init; }

    /// <summary>Whether this store of today may be left out of a plan.</summary>
    public bool MayClose { get; init; }

    /// <summary>What closing it costs. Nothing is due if it is replaced.</summary>
    public double ClosingCost { get; init; }

    /// <summary>
    /// The id of the store of today that opening this candidate removes. At the same place that is a resize or a change of
    /// level, and elsewhere a move.
    /// </summary>
    public string? Replaces { get; init; }

    /// <summary>The groups that it belongs to, such as its district, for a <see cref="StoreRule"/> to name.</summary>
    public ImmutableArray<string> Groups { get; init; } = [];

    /// <summary>A value by name. These come before those of its design, of the store that it replaces, and of its level.</summary>
    public ImmutableDictionary<string, double> Attributes { get; init; } = [];

    /// <summary>The names of the designs allowed here, or null for all.</summary>
    public ImmutableArray<string>? Designs { get; init; }

    /// <summary>The years in which a new store may open here, counted from 1, or null for those of all phases.</summary>
    public ImmutableArray<int>? Years { get; init; }

    /// <summary>The design of one of the <see cref="Blueprints"/>.</summary>
    internal string? Design { get; init; }

    /// <summary>The year in which the store of one of the <see cref="Blueprints"/> opens.</summary>
    internal int Opens { get; init; } = 1;

    internal bool Allows(int level) => Open is { } open ? open == level : Levels?.Contains(level) ?? true;
}
