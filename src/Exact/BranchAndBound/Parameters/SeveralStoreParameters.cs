namespace Cohilp.Exact.BranchAndBound.Parameters;

/// <summary>Which columns the primal-dual steps work with.</summary>
internal sealed record WorkingSetParameters
{
    /// <summary>Beside those in use, it has so many of the best closed columns.</summary>
    public int LeastSpare { get; init; } = 10;

    /// <summary>And this many more for each one in use.</summary>
    public double SparePerOpen { get; init; } = 0.5;

    /// <summary>
    /// A column stays for so many rounds after its last use. Otherwise the multipliers forget it at once, it is priced in
    /// again, and the bound goes round in a circle.
    /// </summary>
    public int RoundsRemembered { get; init; } = 10;
}

/// <summary>What steers the bound by lifted tangents.</summary>
internal sealed record TangentParameters
{
    public NodeParameters Nodes { get; init; } = new() { PayingProgress = 0.2 };

    /// <summary>Which columns the steps work with.</summary>
    public WorkingSetParameters WorkingSet { get; init; } = new();

    /// <summary>While shared sizes are still open, trying a column both ways says too little to pay.</summary>
    public NodeParameters NodesWithSharedSizes { get; init; } =
        new()
        {
            PayingProgress = 0.2,
            SizeErrorToSplit = 0.5,
            StrongCandidates = 0,
            StrongCandidatesAtRoot = 0,
        };

    /// <summary>They cost about as much as a pricing of all columns.</summary>
    public int StepsPerRound { get; init; } = 8;

    /// <summary>A higher balance moves the plan faster, and the multipliers more slowly.</summary>
    public float Balance { get; init; } = 3;

    /// <summary>
    /// The multipliers' steps are divided by this share of their worst-case crowding. It may be below 1, since most working
    /// columns stay closed. At 0.25 the multipliers no longer converge.
    /// </summary>
    public float Damping { get; init; } = 0.6f;

    /// <summary>
    /// This takes the place of <see cref="Damping"/> where a critical pull gives each column two multipliers. Below about 1.2
    /// they no longer converge.
    /// </summary>
    public float DampingWhereLimited { get; init; } = 2;
}

/// <summary>What steers the bound by each customer's best set.</summary>
internal sealed record SetParameters
{
    /// <summary>A power of two that multipliers are rounded to multiples of, so that a certificate stays small; null for none.</summary>
    public double? MultiplierGrain { get; init; }

    /// <summary>It is used where a plan has so many stores for each that a customer weighs. With fewer, tangents are as tight.</summary>
    public int LeastStoresPerWeighed { get; init; } = 6;

    /// <summary>It converges slowly, but far, so a node stays longer. Nodes are too dear to try a column both ways.</summary>
    public NodeParameters Nodes { get; init; } =
        new()
        {
            PayingProgress = 0.07,
            PayingAtRoot = 0.03,
            SwingingRounds = 4,
            StrongCandidates = 0,
            StrongCandidatesAtRoot = 0,
        };

    /// <summary>They cost about as much as the search for every customer's best set.</summary>
    public int StepsPerRound { get; init; } = 15;

    /// <summary>The step of a customer's mixture of sets, for a gain of its whole demand. The other steps follow from it, and
    /// are the shorter the more stores customers weigh.</summary>
    public float Balance { get; init; } = 12;

    /// <summary>An item is in several sets that move. Above about 0.3 the multipliers no longer settle.</summary>
    public float DualStep { get; init; } = 0.25f;

    /// <summary>
    /// A column that does not pay may raise its multipliers by this share of its loss. That spares the bound the sets not
    /// met yet, and leaves the rest of the loss to fix the column by.
    /// </summary>
    public double SpentLoss { get; init; } = 0.5;

    /// <summary>A swap joins a customer's working list if it beats the best set there by this share of demand.</summary>
    public double LeastGain { get; init; } = 0.001;

    /// <summary>Swaps are tried in the sets that have at least this weight.</summary>
    public double LeastWeight { get; init; } = 0.1;

    /// <summary>An unused set this far behind leaves the list.</summary>
    public double Stale { get; init; } = 0.001;

    /// <summary>Items without a multiplier beyond those that a set needs, which the steps can reach before the next pricing.</summary>
    public int SpareItems { get; init; } = 3;
}

/// <summary>What steers the bound by a mixture of replies.</summary>
internal sealed record MixtureParameters
{
    /// <summary>New replies keep arriving, so a node stays longer.</summary>
    public NodeParameters Nodes { get; init; } = new() { PayingProgress = 0.05 };

    /// <summary>Which columns the steps work with.</summary>
    public WorkingSetParameters WorkingSet { get; init; } = new();

    /// <summary>Steers the customers' multipliers, which oscillate with the weights at a balance of 2, and lag at 50.</summary>
    public TangentParameters Tangents { get; init; } = new() { Balance = 15 };

    /// <summary>The weights' step, as a share of the longest that would be stable alone. Longer ones make the bound swing.</summary>
    public double Pace { get; init; } = 0.15;

    /// <summary>A round's steps do this many times the work of a pricing of all columns.</summary>
    public double StepsPerPricing { get; init; } = 3;

    public (int Least, int Most) Steps { get; init; } = (20, 100);

    /// <summary>Replies without weight that stay, since they often come back.</summary>
    public int SpareReplies { get; init; } = 3;

    /// <summary>How many of the pool's newest replies each round tries.</summary>
    public int PoolTries { get; init; } = 8;
}
