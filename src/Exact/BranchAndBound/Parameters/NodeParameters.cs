namespace Cohilp.Exact.BranchAndBound.Parameters;

/// <summary>
/// How the tree treats the nodes of one relaxation. A node is bounded in <i>rounds</i>, and every share here is one of its
/// gap to the incumbent.
/// </summary>
internal sealed record NodeParameters
{
    /// <summary>A round that closes less than this is a node's last, since a split then gains more for its work.</summary>
    public required double PayingProgress { get; init; }

    /// <summary>Every node inherits a single root's bound, so there a round pays if it closes this little.</summary>
    public double PayingAtRoot { get; init; } = 0.003;

    /// <summary>The root ends after so many rounds in a row that do not pay.</summary>
    public int IdleRoundsAtRoot { get; init; } = 4;

    /// <summary>A child's bound first swings above its parent's, which for so many rounds is no reason to give up.</summary>
    public int SwingingRounds { get; init; } = 8;

    /// <summary>Rounds end once the width of the sizes' region adds this much, since no multipliers can take that off.</summary>
    public double SizeErrorToStop { get; init; } = double.PositiveInfinity;

    /// <summary>Where it adds this much, the region is split and not a column.</summary>
    public double SizeErrorToSplit { get; init; } = 0.3;

    /// <summary>Columns without pseudocosts that are tried both ways before a split. Each costs two nodes.</summary>
    public int StrongCandidates { get; init; } = 3;

    /// <summary>The root's split shapes the whole tree.</summary>
    public int StrongCandidatesAtRoot { get; init; } = 8;

    /// <summary>Scoring a rounded plan can cost as much as a node, and a child's plan is much like its parent's.</summary>
    public int DepthsPerRounding { get; init; } = 4;

    /// <summary>The share of the gap that inexact pricing may add.</summary>
    public double PricingTolerance { get; init; } = 0.01;

    /// <summary>For that, the gap counts as at most this share of all demand.</summary>
    public double WidestGap { get; init; } = 0.05;

    /// <summary>A step of the plan counts as this much work for each column, unless the dual counts that itself.</summary>
    public long WorkPerColumn { get; init; } = 25;
}
