namespace Cohilp.Serve.Scenarios;

internal enum ChangeKind
{
    Open,
    Close,
    Resize,
    Move,
    AddRival,
    RemoveRival,

    /// <summary>Takes a solver's plan.</summary>
    Adopt,
}

/// <summary>A store of a solver's plan, with its size unless its level shares one.</summary>
internal sealed record PlannedStore(string Site, int Level, double? Size);

/// <summary>One step of a <see cref="WhatIf"/>.</summary>
internal sealed record Change(ChangeKind Kind)
{
    /// <summary>The site or the competitor.</summary>
    public string? Id { get; init; }

    public double? X { get; init; }

    public double? Y { get; init; }

    public int? Level { get; init; }

    public double? Size { get; init; }

    public PlannedStore[]? Stores { get; init; }

    /// <summary>By level.</summary>
    public double?[]? SharedSizes { get; init; }

    public static Change Adopting(Plan plan) =>
        new(ChangeKind.Adopt)
        {
            Stores =
            [
                .. plan.Facilities.Select(store => new PlannedStore(store.Site, store.Level, store.Attractiveness)),
            ],
            SharedSizes = plan.Attractiveness?.ToArray(),
        };

    public WhatIf ApplyTo(WhatIf before) =>
        this switch
        {
            { Kind: ChangeKind.Open, X: { } x, Y: { } y } => before.OpenAt(new Point(x, y), Level, Size),
            { Kind: ChangeKind.Open, Id: { } site } => before.Open(site, Level, Size),
            { Kind: ChangeKind.Close, Id: { } site } => before.Close(site),
            { Kind: ChangeKind.Resize, Id: { } site, Size: { } size } => before.Resize(site, size),
            { Kind: ChangeKind.Move, Id: { } site, X: { } x, Y: { } y } => before.Move(site, new Point(x, y)),
            { Kind: ChangeKind.AddRival, X: { } x, Y: { } y, Size: { } size } => before.AddRivalAt(
                new Point(x, y),
                size,
                Level
            ),
            { Kind: ChangeKind.AddRival, Id: { } site, Size: { } size } => before.AddRival(site, size, Level),
            { Kind: ChangeKind.RemoveRival, Id: { } rival } => before.RemoveRival(rival),
            { Kind: ChangeKind.Adopt, Stores: { } stores } when !stores.Any(store => store is null) => before.Adopt(
                new Plan(
                    stores.Select(store => new Facility(store.Site, store.Level) { Attractiveness = store.Size }),
                    SharedSizes
                )
            ),
            _ => throw new InputException($"the change {Spelling.Of(Kind)} lacks its place or its size"),
        };
}

/// <summary>All that a user has done to a market. The page holds it and sends it whole, so the server keeps nothing of a tab.</summary>
/// <param name="Changes">In order, from today's stores on.</param>
/// <param name="Limits">Settings such as <c>maxNew</c>.</param>
/// <param name="Pinned">Sites that must have a store.</param>
/// <param name="Banned">Sites that must have none.</param>
internal sealed record Scenario(Change[] Changes, Dictionary<string, string> Limits, string[] Pinned, string[] Banned)
{
    private const int MostSteps = 2000;

    private static readonly string[] LimitKeys = ["maxNew", "budget", "spacing", "maxLoss"];

    /// <exception cref="InputException">A limit or a change does not fit the market.</exception>
    public WhatIf On(Instance market)
    {
        if (Changes.Length + Pinned.Length + Banned.Length > MostSteps)
        {
            throw new InputException(Invariant($"a scenario is past the limit of {MostSteps:N0} changes"));
        }

        // The serialiser lets null into a list, whatever its type.
        object?[] entries = [.. Changes, .. Limits.Values, .. Pinned, .. Banned];
        if (entries.Contains(null) || Limits.Keys.Except(LimitKeys).Any())
        {
            throw new InputException(
                $"a scenario has no empty entries, and no limits but {string.Join(", ", LimitKeys)}"
            );
        }

        var changed = Changes.Aggregate(new WhatIf(InstanceSettings.Apply(market, Limits)), (before, change) =>
            change.ApplyTo(before)
        );
        changed = Pinned.Aggregate(changed, (before, site) => before.Require(site, isOpen: true));
        return Banned.Aggregate(changed, (before, site) => before.Require(site, isOpen: false));
    }

    public Scenario Adopting(Plan plan) => this with { Changes = [.. Changes, Change.Adopting(plan)] };
}
