using Cohilp.Model;

namespace Cohilp.Cli.Serve.Scenarios;

internal enum StepKind
{
    Open,
    Close,
    Resize,
    Move,
    Redesign,
    Schedule,
    Pin,
    Ban,
    AddRival,
    RemoveRival,
    Limit,
}

/// <summary>
/// One change to a market, in terms that outlast an edit of its files. So it has names and coordinates, and never the
/// number of a row, a level or a grid's cell.
/// </summary>
internal sealed record Step(StepKind Kind)
{
    /// <summary>The id of a site or a competitor, what an earlier step has made <see cref="As"/>, or a limit's key.</summary>
    public string? Name { get; init; }

    /// <summary>How later steps name a store that this one puts at coordinates.</summary>
    public string? As { get; init; }

    public double? X { get; init; }

    public double? Y { get; init; }

    /// <summary>A level's name.</summary>
    public string? Level { get; init; }

    /// <summary>A design's name.</summary>
    public string? Design { get; init; }

    /// <summary>The year in which a store opens. Null is the first that its site allows.</summary>
    public int? Year { get; init; }

    /// <summary>A store's attractiveness, or a limit's value. Null is the site's own or the best size, and no limit.</summary>
    public double? Size { get; init; }

    /// <summary>The next solve may undo such a step, but no other.</summary>
    public bool BySolver { get; init; }

    public Point? Place() => this is { X: { } x, Y: { } y } ? new Point(x, y) : null;
}

/// <summary>All that a user has done to a market. The page holds it and sends it whole, so the server keeps nothing of a tab.</summary>
/// <param name="Steps">In order, from today's stores on.</param>
internal sealed record Scenario(Step[] Steps)
{
    private const int MostSteps = 5000;

    /// <exception cref="InputException">It is too long, or has an empty step.</exception>
    public Scenario Checked() =>
        Steps.Length > MostSteps
            ? throw new InputException(Invariant($"a scenario is past the limit of {MostSteps:N0} steps"))
        : Array.Exists(Steps, step => step is null) ? throw new InputException("a scenario has no empty steps")
        : this;
}
