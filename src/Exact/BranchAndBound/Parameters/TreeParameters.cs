using Cohilp.Model.Replies;

namespace Cohilp.Exact.BranchAndBound.Parameters;

/// <summary>
/// What steers the tree. No value here or in its parts can make a bound invalid. <i>Work</i> counts vectors handled: a
/// clock that runs the same on every machine, on which a second is some hundreds of millions.
/// </summary>
internal sealed record TreeParameters
{
    /// <summary>A cut moves this far toward each new one. Alone, the newest would send the plan to where it is weakest.</summary>
    public double ShareOfNewCut { get; init; } = 0.3;

    /// <summary>Enough to keep several cores busy, and few enough that a round rarely visits what the last would have cut.</summary>
    public int DivesPerRound { get; init; } = 16;

    /// <summary>A millisecond or two, against which starting a round costs nothing.</summary>
    public long WorkPerDive { get; init; } = 1_000_000;

    /// <summary>A node that takes longer goes back to the queue, since another may have the highest bound by then.</summary>
    public long WorkPerVisit { get; init; } = 10_000_000;

    /// <summary>Past this size of the queue, dives finish their subtrees, which keeps it from growing.</summary>
    public long MostQueueBytes { get; init; } = 1L << 29;

    /// <summary>Most small markets are proved within this much work, sooner than their plans are counted.</summary>
    public long WorkBeforeCounting { get; init; } = 20_000_000;

    /// <summary>A tree gives way to enumeration once it has done as much work as that takes, up to this much.</summary>
    public double MostEnumerationWork { get; init; } = 2e10;

    /// <summary>The proof of a plan's worst reply gets no more work at first, since most plans are soon beaten.</summary>
    public long WorkPerReply { get; init; } = ReplyFinder.BriefWork;

    /// <summary>It is taken up again while it leaves open this share of the whole gap.</summary>
    public double ShareOfReplyInGap { get; init; } = 0.1;

    public BranchingParameters Branching { get; init; } = new();

    public HeuristicParameters Heuristics { get; init; } = new();

    public DecompositionParameters Decomposition { get; init; } = new();

    public NearestParameters Nearest { get; init; } = new();

    public MatrixFreeParameters MatrixFree { get; init; } = new();

    public TangentParameters Tangents { get; init; } = new();

    public SetParameters Sets { get; init; } = new();

    public MixtureParameters Mixture { get; init; } = new();

    public CaptureParameters Captures { get; init; } = new();

    /// <summary>The same with a table at every node, since a certificate has no step for a bound without one.</summary>
    public TreeParameters ForCertificate() =>
        this with
        {
            MatrixFree = MatrixFree with { Above = long.MaxValue },
            Sets = Sets with { MultiplierGrain = 1.0 / (1 << 16) },
        };
}

/// <summary>What steers the choice of a split.</summary>
internal sealed record BranchingParameters
{
    /// <summary>A column that is less open than this would only repeat its parent when closed.</summary>
    public double LeastOpen { get; init; } = 0.1;

    /// <summary>A column that is wholly open ranks as if it lacked this much, and so behind any that is in real doubt.</summary>
    public double LeastDoubt { get; init; } = 0.01;

    /// <summary>Opening a column also simplifies its customers, so even one that is wholly open counts as moving this far.</summary>
    public double LeastDistance { get; init; } = 0.1;

    /// <summary>A child that gains nothing counts as gaining this share of the gap, so that the other one still matters.</summary>
    public double LeastGain { get; init; } = 0.01;

    /// <summary>Gains shift as the search goes deeper, so a pseudocost is the mean of about so many.</summary>
    public int Memory { get; init; } = 20;
}

/// <summary>How much work the search for plans gets, as shares of the tree's own.</summary>
internal sealed record HeuristicParameters
{
    /// <summary>A rounded plan is seldom a local optimum, so descents from those pay from the start.</summary>
    public double FirstShareOfDescents { get; init; } = 0.15;

    public double FirstShareOfWalks { get; init; } = 0.05;

    /// <summary>A few seconds. Most proofs are done by then, and need no plans but their own.</summary>
    public long WorkBeforeWalks { get; init; } = 1_000_000_000;

    /// <summary>A share stays above this, so that it can come back when the tree stalls.</summary>
    public double LeastShare { get; init; } = 0.02;

    /// <summary>A round that leaves the bound as it was has still cleared nodes, which is worth this share of the gap.</summary>
    public double UnseenProgress { get; init; } = 0.02;
}
