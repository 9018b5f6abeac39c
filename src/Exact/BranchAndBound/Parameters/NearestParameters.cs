namespace Cohilp.Exact.BranchAndBound.Parameters;

/// <summary>What steers the bound for the nearest rule.</summary>
internal sealed record NearestParameters
{
    /// <summary>Its nodes are cheap and its roots many, so it splits early, and rounds each node.</summary>
    public NodeParameters Nodes { get; init; } =
        new()
        {
            PayingProgress = 0.5,
            PayingAtRoot = 0.5,
            IdleRoundsAtRoot = 1,
            SwingingRounds = 0,
            SizeErrorToStop = 1.2,
            StrongCandidates = 0,
            StrongCandidatesAtRoot = 0,
            DepthsPerRounding = 1,
            WorkPerColumn = 0,
        };

    /// <summary>
    /// A box is split once its width explains all but this share of the gap, divided by the levels. Narrowing a box doubles
    /// the nodes once for each level, so more levels wait longer for the columns.
    /// </summary>
    public double UnexplainedGap { get; init; } = 0.5;

    /// <summary>A round's table costs about as much to build as ten steps take.</summary>
    public int StepsPerRound { get; init; } = 13;

    /// <summary>A change spreads from store to store, so a plan of many needs more steps. Cut short, they leave nodes to be split.</summary>
    public double StepsPerStore { get; init; } = 0.05;

    /// <summary>A round whose bound is about to reach the cutoff may take this many times its steps, to spare a split.</summary>
    public int MostExtension { get; init; } = 4;

    /// <summary>Multipliers start at this share of demand, where no column pays and the bound is tame.</summary>
    public double FirstShare { get; init; } = 0.9;

    /// <summary>The part of the longest stable primal step that is taken.</summary>
    public double PrimalStepShare { get; init; } = 0.7;

    /// <summary>The range of the dual steps against the primal ones. Outside it one half of the method starves the other.</summary>
    public (double Least, double Most) Balance { get; init; } = (0.001, 0.3);

    /// <summary>Closest-assignment cuts are looked for once the gap is below this share of all demand.</summary>
    public double CutsWithin { get; init; } = 0.03;

    /// <summary>Looking for them costs about as much as a step, so it is done every so many.</summary>
    public int CutsEvery { get; init; } = 4;

    /// <summary>More cuts in a row slow its steps more than they tighten it.</summary>
    public int MostCutsInRow { get; init; } = 16;

    /// <summary>A smaller violation is not worth a cut.</summary>
    public double LeastViolation { get; init; } = 0.05;

    /// <summary>The most vectors in all lists of nearest sites: about 400 MB.</summary>
    public long ListedVectors { get; init; } = 6_000_000;
}

/// <summary>What steers the first bounds, which need no table.</summary>
internal sealed record MatrixFreeParameters
{
    /// <summary>Hundreds of boxes need a rough bound before any is worth a fine one, so it splits them early.</summary>
    public NodeParameters Nodes { get; init; } =
        new NearestParameters().Nodes with
        {
            PayingProgress = 0.03,
            PayingAtRoot = 0.03,
            SizeErrorToStop = 0.1,
            SizeErrorToSplit = 0.1,
        };

    /// <summary>
    /// A market with more rows times sites than this starts without tables. Most roots are far from the best size, and one
    /// pass discards them for less than their tables would cost. Below it, a whole proof takes milliseconds either way.
    /// </summary>
    public long Above { get; init; } = 5_000;

    /// <summary>A node turns to a table once that needs fewer entries than this. At ten times as many, proofs take twice as long.</summary>
    public long CheapTable { get; init; } = 30_000;

    /// <summary>Only a table has the nearest rule, so a node that has stalled turns to one of up to this many.</summary>
    public long DearTable { get; init; } = 2_000_000;

    /// <summary>Nothing useful is proved until every root has been visited, so they are at most about so many.</summary>
    public int MostRoots { get; init; } = 120;

    /// <summary>The widths to try for them, as the ratio of an interval's ends. The first overstates profit by a twentieth.</summary>
    public double[] RootRatios { get; init; } = [2.8, 4];

    /// <summary>From nothing, multipliers start at this share of demand.</summary>
    public float FirstShare { get; init; } = 0.6f;

    /// <summary>The steps of a root, and the first one's length. What holds a bound up is the columns left out, so few do.</summary>
    public (int Steps, double First) Cold { get; init; } = (10, 1.5);

    /// <summary>Those of a node that has its parent's multipliers.</summary>
    public (int Steps, double First) Warm { get; init; } = (8, 0.15);

    public double LastStep { get; init; } = 0.07;

    /// <summary>The product of the dual and the primal step. Much more makes them swing.</summary>
    public double Pace { get; init; } = 1.3;

    /// <summary>The working set gets so many evenly spread columns for each store, and as many of those that pay.</summary>
    public int ColumnsPerStore { get; init; } = 12;

    /// <summary>A child starts from the columns that are more open than this.</summary>
    public double KeptShare { get; init; } = 0.02;

    /// <summary>
    /// Parts of a Newton step by which multipliers are raised. The first are short, since neighbours' rises add up, and the
    /// last overshoots, since revenues are convex in them.
    /// </summary>
    public double[] Raises { get; init; } = [0.7, 0.7, 1.1];
}
